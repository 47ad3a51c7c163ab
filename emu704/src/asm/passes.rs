//! Calls the reader and the two passes, in order.

use super::assembly::Assembly;
use super::problem::Problems;
use super::read::{self, Extent, Text};
use super::{first_pass, second_pass};

/// Assembles SAP source text. Any text gives an [`Assembly`]; ask it whether there were errors.
///
/// ```
/// let assembly = emu704::assemble(concat!(
///     "       ORG 100\n",
///     "START  CLA TEN\n",
///     "       HTR START\n",
///     "TEN    DEC 10\n",
///     "       END START\n",
/// ));
/// assert!(!assembly.has_errors());
/// assert_eq!(assembly.start(), 100);
/// assert_eq!(assembly.symbol("TEN"), Some(102));
/// assert_eq!(assembly.words()[0], (100, 0o0500_0000_0146));
/// ```
pub fn assemble(source: &str) -> Assembly {
    let text = Text::new(source);
    let mut problems = Problems::default();
    let mut deck = read::cards(&text, Extent::Deck, &mut problems);
    let mut symbols = first_pass::define_symbols(&text, &mut deck.cards, &mut problems);
    let made = second_pass::make_words(&text, &deck, &mut symbols, &mut problems);
    Assembly {
        words: made.punch.core_image(),
        start: made.start,
        placements: made.placements,
        punch: made.punch,
        rows: made.rows,
        cards_read_again: made.cards_read_again,
        closing_spacing: made.closing_spacing,
        cards: deck.cards,
        text,
        symbols,
        problems,
    }
}
