//! Richard Gabriel's benchmarks, as CLISP keeps them. They are not part of this project, so the test
//! is skipped unless `LISP704_GABRIEL` names the folder `benchmarks/` of CLISP's source.
//!
//! With `--nocapture` it prints the cycles and seconds for docs/gabriel.md. The answers are SBCL's.

use std::io::Write;
use std::path::PathBuf;

use crate::support::{Scratch, in_parallel};

const DERIVATIVE: &str = "(* (* A X) (+ (// 0 A) (// 1 X)))";

/// Each benchmark, a form that runs it, and the last line that is then printed.
const BENCHMARKS: [(&str, &str, &str); 13] = [
    ("tak", "(tak 18 12 6)", "7"),
    ("takl", "(mas-bench)", "(7 6 5 4 3 2 1)"),
    ("stak", "(stak 18 12 6)", "7"),
    ("ctak", "(ctak 18 12 6)", "7"),
    ("takr", "(tak0 18 12 6)", "7"),
    ("deriv", "(progn (deriv-run) (deriv '(* a x)))", DERIVATIVE),
    ("dderiv", "(progn (dderiv-run) (dderiv '(* a x)))", DERIVATIVE),
    (
        "div2",
        "(progn (test-div2-iterative) (test-div2-recursive) (length (recursive-div2 **l**)))",
        "100",
    ),
    ("destru", "(destructive 600 50)", "NIL"),
    ("browse", "(browse)", "NIL"),
    (
        "triang",
        "(let (triang-answer triang-final) (triang-try 22 1) (list (length triang-answer) triang-final))",
        "(775 (13))",
    ),
    ("puzzle", "(progn (puzzle-start) (terpri))", "Success in 2005 trials.\nNIL"),
    (
        "frpoly",
        "(progn (pexptsq frpoly-r 10) (ptimes frpoly-r frpoly-r))",
        "(Z 2 1 1 (Y 1 2 0 (X 1 2 0 2)) 0 (Y 2 1 1 (X 1 2 0 2) 0 (X 2 1 1 2 0 1)))",
    ),
];

/// The 704's cycle takes 12 microseconds.
const CYCLES_IN_A_SECOND: f64 = 1e6 / 12.0;

#[test]
fn the_benchmarks_give_sbcls_answers() {
    let Some(folder) = std::env::var_os("LISP704_GABRIEL").map(PathBuf::from) else {
        return std::io::stderr().write_all(b"skipped: LISP704_GABRIEL is not set\n").unwrap();
    };
    for (name, form) in [("traverse", "(init-traverse)"), ("boyer", "(boyer-setup) (boyer-test)")] {
        let file = folder.join(name).with_extension("lisp");
        let run = Scratch::new().run(&["run", file.to_str().unwrap(), "-e", form]);
        run.fails(3, "free storage is exhausted");
    }
    let row = |&(name, form, answer): &(&str, &str, &str)| {
        let file = folder.join(name).with_extension("lisp");
        let run = Scratch::new().run(&["run", file.to_str().unwrap(), "-e", form, "--stats=json"]);
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        assert!(format!("\n{}", run.stdout).ends_with(&format!("\n{answer}\n")), "{}", run.stdout);
        let stats: serde_json::Value =
            serde_json::from_str(run.stderr.lines().last().unwrap()).unwrap();
        let cycles = stats["cycles"].as_f64().unwrap();
        format!("| `{name}` | {:.1} | {:.0} |", cycles / 1e6, cycles / CYCLES_IN_A_SECOND)
    };
    println!("{}", in_parallel(&BENCHMARKS, |benchmark| benchmark.0.to_owned(), row).join("\n"));
}
