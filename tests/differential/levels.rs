//! Compares the two levels with each other, on what the reference evaluator knows nothing of:
//! closures that are altered, and how much storage stays alive.
//!
//! A random program may call `ALTER` and `HEAVY`, which do next to nothing. Here the first replaces
//! the code of a closure, the second makes a long list, and each item ends with a collection.

use lisp704_compiler::syntax::print;
use lisp704_compiler::{Dialect, Inputs, Sources, compile};
use lisp704_runtime::{Event, Fault, Session};

use crate::program::Program;
use crate::run::{MAX_CYCLES, TooSlow, Way, within_time_limit};

const IN_EARNEST: [(&str, &str); 2] = [
    ("(DEFUN ALTER ", "(G) (COND ((ATOM G) G) (T (RPLACA G NIL))))"),
    ("(DEFUN HEAVY ", "(N) (COND ((ZEROP N) NIL) (T (CONS NIL (HEAVY (SUB1 N))))))"),
];

/// Less than one heavy list. Either level may keep a few cells in the runtime's own words.
const SLACK: usize = 80;

/// How `-O1` does worse than `-O0`, if it does.
pub fn difference(program: &Program) -> Result<Option<String>, TooSlow> {
    let Some(text) = in_earnest(program).filter(|_| !program.is_lenient) else { return Ok(None) };
    let observe = |way| {
        let text = text.clone();
        within_time_limit(move || observe(text, way))
    };
    let (plain, optimised) = (observe(Way::Plain)?, observe(Way::Optimised)?);
    Ok(is_worse(&optimised, &plain)
        .then(|| format!("as\n{text}\n-O0: {plain:#?}\n-O1: {optimised:#?}")))
}

fn is_worse(optimised: &Observation, plain: &Observation) -> bool {
    let mut pairs = plain.live_cells.iter().zip(&optimised.live_cells);
    let agree = plain.lines == optimised.lines && pairs.all(|(few, many)| *many <= few + SLACK);
    !agree && !plain.ran_short
}

fn in_earnest(program: &Program) -> Option<String> {
    let forms: Vec<String> = program.forms.iter().map(|form| print(form, Dialect::Roots)).collect();
    let replacement = |form: &str| IN_EARNEST.into_iter().find(|(head, _)| form.starts_with(head));
    forms.iter().find_map(|form| replacement(form))?;
    // At `-O0` the cells of `HEAVY` hold its last list until it is called again.
    let flush = if forms.iter().any(|form| form.starts_with(IN_EARNEST[1].0)) {
        "(HEAVY 1)"
    } else {
        "NIL"
    };
    let rewritten = forms.iter().map(|form| match replacement(form) {
        Some((head, rest)) => format!("{head}{rest}"),
        None if form.starts_with("(DEF") || form.starts_with("(SETQ") => form.clone(),
        None => format!("(PROG2 (PROG2 (PRINT {form}) (PRINT {flush})) (PROG2 (RECLAIM) 'KEPT))"),
    });
    Some(Program::from_forms(program.dialect, &rewritten.collect::<Vec<_>>().join("\n")).text())
}

#[derive(Debug, Default)]
struct Observation {
    /// What it printed, and each error.
    lines: Vec<String>,
    /// After each item that ran to its end.
    live_cells: Vec<usize>,
    /// It ran out of storage or of push-down list.
    ran_short: bool,
}

fn observe(text: String, way: Way) -> Observation {
    let mut sources = Sources::new();
    let inputs = Inputs { files: vec![sources.add("program".into(), text)], ..Inputs::default() };
    let mut seen = Observation::default();
    let Some(compiled) = compile(&mut sources, &inputs, &way.options().compiler, &mut vec![])
    else {
        seen.lines.push("it does not compile".into());
        return seen;
    };
    let mut session = Session::new(&compiled.deck.assembly).unwrap();
    loop {
        match session.run_until(MAX_CYCLES) {
            Event::Output(line) if line == "KEPT" => {
                let free = session.core().free_cells();
                seen.live_cells.push(session.map().free_storage.len().saturating_sub(free));
            }
            Event::Output(line) => seen.lines.push(line),
            Event::Error(error) => {
                seen.ran_short |=
                    matches!(error.fault, Fault::Storage | Fault::PushDownList | Fault::Boxes);
                seen.lines.push(format!("{:?}", error.fault));
            }
            Event::ErrorMessage(_) | Event::Diagnostic(_) => {}
            end => {
                seen.lines.push(format!("{end:?}"));
                return seen;
            }
        }
    }
}

/// A global variable plays the part of a stale pointer that the optimiser has left.
#[test]
fn one_heavy_list_that_is_kept_alive_is_noticed() {
    let observe = |item: &str, way| {
        let forms = format!("(DEFUN HEAVY (N) (LIST N)) (DEFPARAMETER G1 NIL) {item} (ATOM G1)");
        let text = in_earnest(&Program::from_forms(Dialect::Roots, &forms)).unwrap();
        observe(text, way)
    };
    let plain = observe("(ATOM (SETQ G1 (LIST (ATOM (HEAVY 100)))))", Way::Plain);
    let tidy = observe("(ATOM (SETQ G1 (LIST (ATOM (HEAVY 100)))))", Way::Optimised);
    let leaky = observe("(ATOM (SETQ G1 (LIST (HEAVY 100))))", Way::Optimised);
    assert_eq!(leaky.lines, plain.lines);
    assert!(!is_worse(&tidy, &plain), "{tidy:?} {plain:?}");
    assert!(is_worse(&leaky, &plain), "{leaky:?} {plain:?}");
}
