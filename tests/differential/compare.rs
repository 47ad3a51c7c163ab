//! Runs a program in every way that `lisp704` can, and compares each run with the evaluator.

use std::collections::HashSet;

use lisp704::{Report, Status};

use crate::generator::generate;
use crate::levels;
use crate::reference::Outcome;
use crate::run::{Runs, TooSlow, Way};
use crate::shrink::shrink;

/// Checks the program of `seed`. A disagreement is reported with the program cut down.
pub fn check(seed: u64, interprets: bool) -> Result<(), String> {
    let (program, expected) = generate(seed);
    // Storage is scarce in every fourth run of each dialect.
    let is_scarce = (seed / 3).is_multiple_of(4);
    let mut runs = Runs::of(&program, is_scarce);
    for comparison in COMPARISONS.iter().filter(|&each| interprets || *each != INTERPRETED) {
        let mut found = match comparison.disagreement(&mut runs, &expected) {
            Ok(None) => continue,
            Ok(Some(found)) => found,
            Err(TooSlow) => {
                return Err(format!(
                    "seed {seed} is too slow in {comparison:?}:\n{}",
                    program.text()
                ));
            }
        };
        // A cut may bring out a different fault with the same symptom.
        let whole = format!("{}\n{}", program.text(), found.description);
        let complaints = kinds_of_complaint(&mut runs);
        let shrunk = shrink(program.clone(), |smaller| {
            let mut runs = Runs::of(smaller, is_scarce);
            let again = smaller.evaluate().ok();
            let again =
                again.and_then(|expected| comparison.disagreement(&mut runs, &expected).ok()?);
            // A cut that makes the program ill-formed brings a new kind of complaint.
            again
                .filter(|again| again.symptom == found.symptom)
                .filter(|_| kinds_of_complaint(&mut runs).is_subset(&complaints))
                .map(|again| found = again)
                .is_some()
        });
        let storage = if is_scarce { ", with little storage" } else { "" };
        let manner = if shrunk.is_lenient { ", with --lenient" } else { "" };
        return Err(format!(
            "seed {seed}{storage}{manner}:\n{}\n{}\nbefore it was cut down:\n{whole}",
            shrunk.text(),
            found.description
        ));
    }
    Ok(())
}

#[derive(Debug, PartialEq)]
enum Comparison {
    /// Run in this way, the output and the status are the evaluator's.
    WithEvaluator(Way),
    /// Both levels of optimisation report the same errors.
    OfErrors,
    /// Both take altered closures alike, and `-O1` keeps no more alive.
    OfLevels,
}

const INTERPRETED: Comparison = Comparison::WithEvaluator(Way::Interpreted);
const COMPARISONS: [Comparison; 5] = [
    Comparison::WithEvaluator(Way::Plain),
    Comparison::WithEvaluator(Way::Optimised),
    INTERPRETED,
    Comparison::OfErrors,
    Comparison::OfLevels,
];

struct Disagreement {
    /// The status, whether the evaluator met an error, and any message that refused the program.
    symptom: Option<(Status, bool, Option<String>)>,
    description: String,
}

impl Comparison {
    fn disagreement(
        &self,
        runs: &mut Runs,
        expected: &Outcome,
    ) -> Result<Option<Disagreement>, TooSlow> {
        let (found, description) = match *self {
            Self::WithEvaluator(way) => {
                let found = runs.report(way)?;
                let status = if expected.errors == 0 { Status::Done } else { Status::RunTime };
                if found.output == expected.output && found.status == status {
                    return Ok(None);
                }
                let description = format!(
                    "expected {status:?} and:\n{}\n{way:?} gave {:?} and:\n{}{}",
                    expected.output,
                    found.status,
                    found.output,
                    found.errors.concat(),
                );
                (found, description)
            }
            Self::OfErrors => {
                let (plain, optimised) = (runs.report(Way::Plain)?, runs.report(Way::Optimised)?);
                if errors(&plain).eq(errors(&optimised)) {
                    return Ok(None);
                }
                let [plain, said] = [&plain, &optimised].map(|report| report.errors.concat());
                (optimised, format!("-O0 said:\n{plain}\n-O1 said:\n{said}"))
            }
            Self::OfLevels => {
                let difference = levels::difference(runs.program)?;
                return Ok(
                    difference.map(|description| Disagreement { symptom: None, description })
                );
            }
        };
        let cause = errors(&found).next().filter(|_| found.status == Status::Source);
        Ok(Some(Disagreement {
            symptom: Some((found.status, expected.errors > 0, cause.map(str::to_owned))),
            description,
        }))
    }
}

/// The message and the place of each error.
fn errors(report: &Report) -> impl Iterator<Item = &str> {
    let lines = report.errors.iter().flat_map(|error| error.lines());
    lines.filter(|line| line.starts_with("error") || line.contains("┌─"))
}

/// The errors and warnings at `-O0`, without the names and values that they quote.
fn kinds_of_complaint(runs: &mut Runs) -> HashSet<String> {
    let Ok(report) = runs.report(Way::Plain) else { return HashSet::new() };
    let kind = |message: &String| {
        let headline = message.lines().next()?.split(" in `").next()?;
        Some(headline.split('`').step_by(2).collect())
    };
    report.errors.iter().chain(&report.warnings).filter_map(kind).collect()
}

#[test]
fn a_cut_may_move_an_error_but_not_bring_in_another() {
    let kinds = |forms| {
        let program = crate::program::Program::from_forms(lisp704_compiler::Dialect::Roots, forms);
        kinds_of_complaint(&mut Runs::of(&program, false))
    };
    let whole = kinds("(DEFUN F (X) (CAR X)) (F 'A)");
    assert_eq!(kinds("(CAR 1)"), whole);
    assert!(!kinds("(CAR)").is_subset(&whole) && !kinds("(FUNCALL 'A)").is_subset(&whole));
}
