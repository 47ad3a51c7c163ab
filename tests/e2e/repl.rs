//! `lisp704 repl`, through a pipe and through a terminal.

use crate::support::Scratch;

#[test]
fn state_is_kept_between_entries_and_across_errors() {
    let entries = "(defvar n 1)\n(defun even? (x)\n  (= 0 (rem x 2)))\n(car 'a)\n(car (1 2)))\n\
                   (setq n (1+ n)) (even? n)\n(cadddddr '(1 2 3 4 5 0.1))";
    let run = Scratch::new().run_with_input(&["repl"], entries);
    assert_eq!((&*run.stdout, run.status), ("2\nT\n0.1\n", Some(0)));
    assert_eq!(run.stderr.matches("error: ").count(), 2, "{}", run.stderr);
}

#[test]
fn the_first_entry_decides_the_dialect() {
    let entries = "plus[x; y] = [atom[x] → x;\n  T → y]\nlist[plus[(A); B]; 1 + 2 = 4]\n";
    assert_eq!(Scratch::new().run_with_input(&["repl"], entries).succeeds(), "(B, F)\n");
    let entries = "CONS (A B)\nDEFLIST (((Q (LAMBDA (L A) L))) FEXPR)\nQ (X Y)\n";
    assert_eq!(Scratch::new().run_with_input(&["repl"], entries).succeeds(), "(A . B)\n(X Y)\n");
}

#[test]
fn a_definition_at_the_prompt_reaches_compiled_callers() {
    let scratch = Scratch::with("a.lisp", "(defun one () 1) (defun two () (+ (one) (one))) (two)");
    let entries = "(defun one () 10)\n(two)\n(trace one)\n(untrace two)\n(two)\n";
    let run = scratch.run_with_input(&["repl", "a.lisp"], entries);
    assert_eq!(run.stdout, "2\n20\n20\n");
    assert_eq!(run.stderr, "(ONE)\nONE = 10\n".repeat(2));
}

#[test]
fn a_definition_at_the_prompt_replaces_the_librarys() {
    let scratch = Scratch::with("a.lisp", "(defun size (l) (length l))");
    let entries = "(size '(a))\n(defun length (l) 'mine)\n(size '(a))\n";
    assert_eq!(scratch.run_with_input(&["repl", "a.lisp", "-O0"], entries).succeeds(), "1\nMINE\n");
}

#[test]
fn read_takes_the_lines_that_follow() {
    let entries = "(list (read))\n(a\n b) left over\n(+ 1 2)\n(read)";
    let run = Scratch::new().run_with_input(&["repl", "-O0"], entries);
    assert_eq!((&*run.stdout, run.status), ("((A B))\n3\n", Some(0)));
}

#[test]
fn tail_calls_and_endless_recursion_both_come_back() {
    let entries = "(defun down (n) (if (= n 0) 'done (let ((m (1- n))) (funcall 'down m))))\n\
                   (defun deep (n) (1+ (deep n)))\n(deep 1)\n(down 10000)\n";
    let run = Scratch::new().run_with_input(&["repl"], entries);
    assert_eq!(run.stdout, "DONE\n");
    assert!(run.stderr.contains("--pdl"), "{}", run.stderr);
}

#[test]
fn a_parameter_captures_a_global_that_setq_made_with_one_warning() {
    let entries = "(setq n 1)\n(defun with (n) (show))\n(defun show () n)\n(with 5)\n(with 6)\n\
                   ((lambda (eval) (eval 'a 'b)) '(lambda (x y) (cons y x)))";
    let run = Scratch::new().run_with_input(&["repl"], entries);
    assert_eq!(run.stdout, "1\n5\n6\n(B . A)\n");
    assert_eq!(run.stderr.matches("captures the global variable `N`").count(), 1, "{}", run.stderr);
}

#[cfg(unix)]
#[test]
fn a_terminal_has_editing_history_and_ctrl_c() {
    const UP: &str = "\x1b[A";
    const LEFT: &str = "\x1b[D";
    let scratch = Scratch::new();
    let open = || {
        let mut command = scratch.command(&["repl"]);
        command.env("TERM", "xterm").env("LISP704_HISTORY", scratch.path("history"));
        rexpect::session::spawn_command(command, Some(60_000)).unwrap()
    };
    // Keys that are typed before the line editor is listening are lost.
    let listening = "\x1b[?2004h";
    let type_in = |terminal: &mut rexpect::session::PtySession, keys: &str, answer: &str| {
        terminal.exp_string(listening).unwrap();
        terminal.send(keys).unwrap();
        terminal.flush().unwrap();
        terminal.exp_string(answer).unwrap();
    };

    let mut terminal = open();
    type_in(&mut terminal, "(setq kept\r  (* 6 7))\r", "42\r\n");
    type_in(&mut terminal, &format!("(+ kept 10){LEFT}0\r"), "142\r\n");
    type_in(&mut terminal, "(never finished\x03", "never");
    type_in(&mut terminal, "(prog () (print 'spinning) a (setq n kept) (go a))\r", "SPINNING\r\n");
    terminal.send_control('c').unwrap();
    terminal.exp_string("interrupted").unwrap();
    type_in(&mut terminal, "(list kept n)\r", "(42 42)\r\n");
    type_in(&mut terminal, "(* 111 3)\r", "333\r\n");
    type_in(&mut terminal, "\x04", "");
    terminal.exp_eof().unwrap();

    let mut terminal = open();
    type_in(&mut terminal, &format!("{UP}\r"), "333\r\n");
}
