//! The assembler's advice. To add a case, add a line to `sap.txt`.

use super::table::{in_columns, rows};
use crate::support::{Run, Scratch};

/// Runs the cards, and then leaves the AC in the word at octal 77.
fn run(scratch: &Scratch, cards: &str) -> Run {
    let deck = format!("ORG 100; {cards}; STO 63; HTR 0; FIVE: DEC 5; SIX: DEC 6; T: PZE; END 100");
    scratch.write("a.sap", in_columns(&deck));
    scratch.run(&["run", "a.sap", "--dump", "77-77", "--max-cycles", "1000"])
}

#[test]
fn cards_that_follow_the_advice_assemble_cleanly_and_work() {
    let scratch = Scratch::new();
    for [faulty, advice, followed, accumulator] in rows(include_str!("sap.txt")) {
        let told = run(&scratch, faulty).stderr;
        assert!(told.contains(advice), "{faulty} lacks «{advice}»:\n{told}");
        let dump = run(&scratch, followed).succeeds();
        let word = dump.split_whitespace().last().unwrap_or_default();
        assert_eq!(word.trim_start_matches('0'), accumulator, "{followed}");
    }
}
