//! The debugger's advice. To add a case, add a line to `debugger.txt`.

use super::table::rows;
use crate::support::Scratch;

const PROGRAM: &str = "(defun f (n) (list n))
(defun g (x) (car x))
(f 3) (g 'a) 'last";

#[test]
fn commands_that_follow_the_advice_work() {
    let scratch = Scratch::with("a.lisp", PROGRAM);
    let debug = |commands: &str| {
        scratch.run_with_input(&["debug", "a.lisp", "-O0"], commands.replace("; ", "\n"))
    };
    for [faulty, advice, followed, shown] in rows(include_str!("debugger.txt")) {
        let told = debug(faulty).stderr;
        assert!(told.contains(advice), "{faulty} lacks «{advice}»:\n{told}");
        let run = debug(followed);
        assert!(run.stdout.contains(shown) && !run.stderr.contains(advice), "{followed}: {run:?}");
    }
}
