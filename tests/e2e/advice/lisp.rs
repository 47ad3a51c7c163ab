//! Advice on the text of a program. To add a case, add a line to `lisp.txt`.

use lisp704_compiler::{Dialect, Level, Sources, syntax};

use super::table::rows;

/// One program is quicker than many, but it must fit in core.
const MOST_IN_ONE_PROGRAM: usize = 32;

struct Case {
    manner: &'static str,
    faulty: &'static str,
    advice: &'static str,
    followed: &'static str,
    prints: &'static str,
}

fn cases() -> Vec<Case> {
    let case = |[manner, faulty, advice, followed, prints]: [&'static str; 5]| Case {
        manner,
        faulty,
        advice,
        followed,
        prints,
    };
    rows(include_str!("lisp.txt")).map(case).collect()
}

fn run(manner: &str, text: &str) -> lisp704::Report {
    let mut options = lisp704::Options::default();
    options.compiler.level = Level::O0;
    options.compiler.dialect = match manner {
        "roots" => Some(Dialect::Roots),
        "lisp15" | "deck" => Some(Dialect::Lisp15),
        "paper" | "mx" => Some(Dialect::Paper),
        _ => None,
    };
    options.input = "(FIRST CARD)\nSECOND".into();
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
    for manner in ["roots", "lisp15", "deck", "paper", "mx", "any"] {
        let own: Vec<&Case> = cases.iter().filter(|case| case.manner == manner).collect();
        for together in own.chunks(if manner == "any" { 1 } else { MOST_IN_ONE_PROGRAM }) {
            let program = String::from_iter(together.iter().map(|it| format!("{}\n", it.followed)));
            let report = run(manner, &program);
            assert!(report.errors.is_empty(), "{manner}: {}", report.errors.concat());
            let warned = report.warnings.concat();
            assert!(!together.iter().any(|case| warned.contains(case.advice)), "{warned}");
            let expected = together.iter().flat_map(|case| case.prints.split_whitespace());
            assert_eq!(Vec::from_iter(report.output.split_whitespace()), Vec::from_iter(expected));
        }
    }
}

#[test]
fn the_page_on_data_lists_each_use_of_the_sharp_sign() {
    let page = include_str!("../../../docs/reference/data.md").to_lowercase();
    let is_read = |text: String| {
        let mut sources = Sources::new();
        let file = sources.add("a.lisp".into(), text);
        !syntax::read(&sources, file, Some(Dialect::Roots)).has_errors()
    };
    let endings = ["1", "a b", "1)", "(a)", " |#"];
    let marks = ('!'..='~')
        .filter(|mark| endings.iter().any(|end| is_read(format!("(list #{mark}{end})"))));
    let marks = String::from_iter(marks).to_lowercase();
    assert!(marks.contains('x'), "{marks}");
    for mark in marks.chars() {
        assert!(page.contains(&format!("`#{mark}")), "#{mark}");
    }
}
