//! The paper's 15,000 cells are free wherever the interpreter is, and a session keeps what it has
//! when it moves to a deck with more of the library.

use crate::support::Scratch;

/// With the definition and the interpreter's own cells, this many come close to 15,000.
const KEPT: &str = "14850";

const DEFINITION: &str =
    "(DEFUN CELLS (N L) (COND ((ZEROP N) L) (T (CELLS (SUB1 N) (CONS NIL L)))))";

fn keeping() -> String {
    format!("{DEFINITION}\n(LENGTH (CELLS {KEPT} NIL))\n")
}

/// The paper parts the elements of a list by commas.
fn in_dialect(text: &str, dialect: &str) -> String {
    if dialect == "paper" { text.replace(' ', ", ") } else { text.to_owned() }
}

#[test]
fn each_prompt_has_15000_cells() {
    for dialect in ["paper", "lisp15", "roots"] {
        let entries = in_dialect(&keeping(), dialect);
        let run = Scratch::new().run_with_input(&["repl", "--dialect", dialect], &entries);
        assert_eq!((run.stdout.trim(), &*run.stderr), (KEPT, ""), "{dialect}");
    }
}

#[test]
fn so_has_a_program_that_is_interpreted() {
    let run = Scratch::with("a.lisp", keeping()).run(&["run", "a.lisp", "--interpret"]);
    assert_eq!(run.succeeds().trim(), KEPT);
}

#[test]
fn what_an_interpreted_prog_or_block_held_is_garbage_once_it_is_left() {
    let calls = [
        "(prog ((l (cells 14000 nil))) (when l (return (length l))))",
        "(length (block out (return-from out (cells 14000 nil)) nil))",
    ];
    for call in calls {
        let program = format!("{DEFINITION}\n(list {call} (length (cells 14000 nil)))");
        let run = Scratch::with("a.lisp", &program).run(&["run", "a.lisp", "--interpret"]);
        assert_eq!(run.succeeds().trim(), "(14000 14000)", "{call}");
    }
}

#[test]
fn so_has_a_program_that_evaluates_what_it_reads() {
    for (dialect, evaluate) in [("lisp15", "(EVAL (READ) NIL)\n"), ("roots", "(EVAL (READ))\n")] {
        let scratch = Scratch::with("a.lisp", evaluate.repeat(3));
        scratch.write("cards", &(keeping() + "(MAX 1 2 3)"));
        let run = scratch.run(&["run", "a.lisp", "--dialect", dialect, "--input", "cards"]);
        assert_eq!(run.succeeds(), format!("CELLS\n{KEPT}\n3\n"), "{dialect}");
    }
}

#[test]
fn a_session_keeps_all_that_it_has_when_the_library_is_brought_in() {
    let file = "(defun digits () '(1 2 3))
                (defun counter (n) (lambda () (setq n (+ n 1))))";
    let state = "(list (funcall next) (eq l (digits)) l (funcall most 1.5 2.5 0) old (gensym) \
                 (last l) (catch l) (eq ring (cdr ring)))";
    let entries = format!(
        "(defvar next (counter 5000)) (defvar l (rplaca (digits) 'one)) (defvar most #'max)
         (defvar old (gensym)) (defvar ring (let ((cell (list 1))) (rplacd cell cell)))
         (defun last (l) 'my-last) (defun catch (l) 'my-catch) {DEFINITION}
         (defvar hoard (cells 14000 nil)) (evenp 2) (length hoard) (setq hoard nil)
         (defvar begun (prin1 'even?)) (evenp 2) {state} \"text\" {state}"
    );
    let run = Scratch::with("a.lisp", file).run_with_input(&["repl", "a.lisp"], &entries);
    let state = |count, gensym| {
        format!("({count} T (ONE 2 3) 2.5 G00001 G0000{gensym} MY-LAST MY-CATCH T)")
    };
    let (first, second) = (state(5001, 2), state(5002, 3));
    assert_eq!(run.stdout, format!("14000\nNIL\nEVEN?T\n{first}\n\"text\"\n{second}\n"));
    assert_eq!(run.stderr.matches("leave no room").count(), 1, "{}", run.stderr);
}

#[test]
fn so_does_a_session_in_lisp15() {
    let entries = "ARRAY (((A (3 4) LIST)))\n(A (QUOTE SET) (QUOTE X) 2 3)\nFLAG ((COUNT) MINE)\n\
                   (CSETQ BIG 123456)\n(LITER (A 2 3))\n\
                   (LIST BIG (NULL (PROP (QUOTE COUNT) (QUOTE MINE) NIL)))";
    let run = Scratch::new().run_with_input(&["repl", "--dialect", "lisp15"], entries);
    let output = run.succeeds();
    assert!(output.ends_with("T\n(123456 NIL)\n"), "{output}");
}

#[test]
fn a_name_of_the_library_takes_no_room_until_it_is_called() {
    let entries = "(defvar words '(do some sort of string)) (defun tally (count) count)
         (let (l) (dotimes (i 14600 (length l)) (push nil l)))
         (progn (print 'once) (setq words (cons 'more words)) (funcall (car '(evenp)) 2)) words
         (list (read) (funcall (read) (read)))\n first \n string-upcase \"second\"\n (error \"~{~a~^ or ~}\" '(this that))
         (defun say (x) (format nil \"~r\" x)) (let (l) (dotimes (i 7000) (push nil l)) 0)
         (say 3)";
    let run = Scratch::new().run_with_input(&["repl", "--dialect", "roots"], entries);
    let words = "(MORE DO SOME SORT OF STRING)";
    assert_eq!(run.stdout, format!("14600\nONCE\nT\n{words}\n(FIRST \"SECOND\")\n0\n\"three\"\n"));
    assert!(run.stderr.starts_with("error: THIS or THAT\n"), "{}", run.stderr);
}

#[test]
fn a_property_after_the_print_name_is_kept_when_its_symbol_is_in_the_new_deck() {
    let entries = "ATTRIB (CLEARBUFF (COLOUR RED))\nLITER (A)\nGET (CLEARBUFF COLOUR)\n";
    let run = Scratch::new().run_with_input(&["repl", "--dialect", "lisp15"], entries);
    assert_eq!(run.succeeds(), "(COLOUR RED)\nT\nRED\n");
}
