//! The debugger's advice. To add a case, add a line to `debugger.txt`.

use super::table::rows;
use crate::support::{Scratch, in_parallel};

const PROGRAM: &str = "(defun f (n) (list n))
(defun g (x) (car x))
(defun down (l) (if l (down (cdr l)) 'bottom))
(defun less (x) (1- x))
(defun one (x spare)
  (let ((k (less 6)))
    (list x k)))
(f 3) (down '(a b)) (one 1 4) (g 'a) 'last";

#[test]
fn commands_that_follow_the_advice_work() {
    let scratch = Scratch::with("a.lisp", PROGRAM);
    let debug = |session: &str| {
        let (options, commands): (Vec<_>, Vec<_>) =
            session.split("; ").partition(|each| each.starts_with('-'));
        scratch.run_with_input(&[&["debug", "a.lisp"], &options[..]].concat(), commands.join("\n"))
    };
    let cases = Vec::from_iter(rows(include_str!("debugger.txt")));
    in_parallel(
        &cases,
        |case| case[0].to_owned(),
        |&[faulty, advice, followed, shown]| {
            let told = debug(faulty);
            assert!(told.mentions(advice), "{faulty} lacks «{advice}»: {told:?}");
            let run = debug(followed);
            assert!(run.stdout.contains(shown) && !run.mentions(advice), "{followed}: {run:?}");
        },
    );
}

/// What `-O0` keeps is shown by the last lines of the table.
#[cfg(unix)]
#[test]
fn only_an_optimised_program_is_greeted_with_the_advice_not_to_optimise() {
    let scratch = Scratch::with("a.lisp", "1");
    for (level, is_advised) in [("-O1", true), ("-O0", false)] {
        let mut command = scratch.command(&["debug", "a.lisp", level]);
        command.env("TERM", "xterm");
        let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
        // The line editor sends this when it starts to listen.
        let greeting = terminal.exp_string("\x1b[?2004h").unwrap();
        assert!(greeting.contains("`run` starts it, and `help` lists the commands"));
        assert_eq!(greeting.contains("With -O0 it would keep more"), is_advised, "{greeting}");
    }
}

#[test]
fn an_argument_that_is_returned_at_once_is_kept() {
    let scratch = Scratch::with("a.lisp", "(defun same (x) x) (same 3)");
    let run = scratch.run_with_input(&["debug", "a.lisp", "-O0"], "break same\nrun");
    assert!(run.stdout.contains("same (x = 3)"), "{run:?}");
}
