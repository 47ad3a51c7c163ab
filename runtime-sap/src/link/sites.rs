//! Lists the words of the runtime that `SLIDE` must mend when it moves `(ATOM)`.
//!
//! `SLIDE` knows the program's own by their looks. That will not do for the runtime, which has data
//! that might look the same.

use std::fmt::Write;

use emu704::{SapCard, SapCards};

/// The name of each table, and the symbols whose uses it lists.
const TABLES: [(&str, &[&str]); 3] =
    [("UATOM", &["VATOM"]), ("UPDL", &["PDL"]), ("UBITS", &["BITS", "(BITS)"])];

/// The one use of `PDL` that is not in an address. `SLIDE` sees to it.
const POINTER: &str = "VPDL";

/// The cards of the tables for these files of the runtime.
pub fn tables<'a>(files: impl Iterator<Item = &'a str>) -> String {
    let mut rows: [String; TABLES.len()] = Default::default();
    for file in files {
        // Most cards have no label, so a word is named by the last label and its distance from that.
        let (cards, mut label, mut offset) = (SapCards::of_fragment(file), "", 0);
        for card in cards.iter().filter(|card| card.op().is_some() || is_data(*card)) {
            if !card.label().is_empty() {
                (label, offset) = (card.label(), 0);
            }
            let uses = card.uses();
            for ((_, symbols), row) in TABLES.iter().zip(&mut rows) {
                if uses.iter().any(|it| symbols.contains(&it.name)) && card.label() != POINTER {
                    writeln!(row, "       PZE {label}+{offset}").expect("a string grows");
                }
            }
            let words = || SapCards::of_fragment(&file[card.place()]).words();
            offset += if card.op().is_some() { 1 } else { words() };
        }
    }
    let table = |((name, symbols), row): (&(&str, &[&str]), String)| {
        let head = format!("{name:6} BSS 0            THE WORDS THAT USE {}\n", symbols[0]);
        head + &row + "       PZE              THERE ARE NO MORE\n"
    };
    String::from("       REM\n") + &String::from_iter(TABLES.iter().zip(rows).map(table))
}

fn is_data(card: SapCard) -> bool {
    matches!(card.operation(), "BCD" | "OCT" | "DEC" | "BSS")
}

/// Whether `SLIDE` would find in these cards of a program all that it must mend, and nothing else.
pub fn can_be_found(code: &str) -> bool {
    SapCards::of_fragment(code).iter().all(|card| {
        let mentions = |symbol| card.uses().iter().any(|it| it.name == symbol);
        let is_type_a = matches!(card.operation(), "TXH" | "TXL" | "TXI" | "TIX" | "TNX");
        let is_test =
            matches!(card.operation(), "TXH" | "TXL") && card.field().ends_with(",-(ATOM)");
        let is_slot =
            !is_type_a && card.op().is_some() && card.field().split(',').nth(1) == Some("1");
        mentions("(ATOM)") == is_test && mentions("PDL") == is_slot
    })
}
