//! Advice in a message is tested by following it. To add a case, add a line to `advice.txt`.

use lisp704_compiler::{Dialect, Level};

use crate::support::Scratch;

struct Case {
    manner: &'static str,
    faulty: &'static str,
    advice: &'static str,
    followed: &'static str,
    prints: &'static str,
}

fn cases() -> Vec<Case> {
    let lines = include_str!("advice.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let case = |line: &'static str| match line.split('¦').map(str::trim).collect::<Vec<_>>()[..] {
        [manner, faulty, advice, followed, prints] => {
            Case { manner, faulty, advice, followed, prints }
        }
        _ => panic!("this line has not five fields: {line}"),
    };
    lines.map(case).collect()
}

fn run(manner: &str, text: &str) -> lisp704::Report {
    let mut options = lisp704::Options::default();
    options.compiler.level = Level::O0;
    options.compiler.dialect = Some(match manner {
        "roots" => Dialect::Roots,
        "lisp15" | "deck" => Dialect::Lisp15,
        _ => Dialect::Paper,
    });
    options.name = if manner == "mx" { "a.mx" } else { "a.lisp" }.into();
    lisp704::run(&text.replace("\\n", "\n"), &options)
}

#[test]
fn each_slip_gets_its_advice() {
    let unadvised = cases().into_iter().filter_map(|case| {
        let report = run(case.manner, case.faulty);
        let told = [report.errors, report.warnings].concat().concat();
        (!told.contains(case.advice))
            .then(|| format!("{} lacks «{}»:\n{told}", case.faulty, case.advice))
    });
    let unadvised: Vec<String> = unadvised.collect();
    assert!(unadvised.is_empty(), "{}", unadvised.join("\n"));
}

#[test]
fn a_program_that_follows_the_advice_works() {
    let cases = cases();
    for manner in ["roots", "lisp15", "deck", "paper", "mx"] {
        let own = || cases.iter().filter(|case| case.manner == manner);
        let report =
            run(manner, &own().map(|case| format!("{}\n", case.followed)).collect::<String>());
        assert!(report.errors.is_empty(), "{manner}: {}", report.errors.concat());
        let expected: Vec<&str> = own().flat_map(|case| case.prints.split_whitespace()).collect();
        assert_eq!(report.output.split_whitespace().collect::<Vec<_>>(), expected, "{manner}");
    }
}

#[test]
fn an_option_that_a_message_names_mends_the_fault() {
    let deep = "(defun deep (n) (if (= n 0) 0 (1+ (deep (1- n))))) (deep 200)";
    let long = "(defun long (n) (if (= n 0) nil (cons n (long (1- n))))) (length (long 900))";
    let scratch = Scratch::with("a.lisp", "(car '(a))");
    scratch.write("cards", "(A)");
    let cases: [(&[&str], &str, &[&str]); 8] = [
        (
            &["run", "-e", deep, "-O0", "--pdl", "100"],
            "`--pdl` gives more",
            &["run", "-e", deep, "-O0", "--pdl", "1000"],
        ),
        (
            &["run", "-e", long, "--free", "600"],
            "`--free` sets their number",
            &["run", "-e", long, "--free", "2000"],
        ),
        (&["run", "-e", "(read)"], "`--input FILE`", &["run", "-e", "(read)", "--input", "cards"]),
        (
            &["run", "a.lisp", "--max-cycles", "9"],
            "`--max-cycles`",
            &["run", "a.lisp", "--max-cycles", "90000"],
        ),
        (
            &["compile", "a.lisp", "-o", "a.lisp"],
            "name another file",
            &["compile", "a.lisp", "-o", "b.sap"],
        ),
        (&["compile", "b.sap"], "`lisp704 run` runs one", &["run", "b.sap"]),
        (&["debug", "-"], "name a file in place of `-`", &["debug", "a.lisp"]),
        (
            &["compile", "a.lisp", "--no-runtime", "--emit", "words"],
            "`--no-runtime` goes with `--emit sap`",
            &["compile", "a.lisp", "--no-runtime", "--emit", "sap"],
        ),
    ];
    for (faulty, advice, followed) in cases {
        let run = scratch.run(faulty);
        assert!(run.status != Some(0) && run.stderr.contains(advice), "{faulty:?}: {}", run.stderr);
        scratch.run(followed).succeeds();
    }
}
