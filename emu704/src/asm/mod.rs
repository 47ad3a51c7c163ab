//! The SHARE Assembly Program's language, as the original UASAP reads it.
//!
//! ```text
//! text --read--> cards --first_pass--> symbols --second_pass--> words, listing rows --output-->
//! ```
//!
//! Both passes keep a location counter, and move it by UASAP's own rules, odd ones included: a
//! program of the 1950s must come out word for word as it did then. Where a rule gives what
//! nobody could have meant, the word is still UASAP's and a warning says so.

mod assembly;
mod cards;
mod data;
mod decimal;
mod explain;
mod expression;
mod first_pass;
mod float;
mod operation;
mod output;
mod passes;
mod problem;
mod read;
mod second_pass;
mod symbols;

use codespan_reporting::diagnostic::Diagnostic;

pub use assembly::{Assembly, Placement};
pub use cards::{Mention, SapCard, SapCards};
pub use output::NoRoomForLoader;
pub use passes::assemble;

impl Assembly {
    /// The errors and warnings in source order, with labels that point into the text that was
    /// assembled, which the caller knows as `file`.
    pub fn diagnostics<FileId: Copy>(&self, file: FileId) -> Vec<Diagnostic<FileId>> {
        explain::diagnostics(self, file)
    }

    /// The listing, as UASAP wrote it for the off-line printer: column 1 moves the paper.
    pub fn listing(&self) -> String {
        output::listing(self)
    }

    /// The cards that UASAP would punch, in the forms that the source asks for, with no loader.
    pub fn punched_cards(&self) -> Vec<crate::media::Card> {
        output::punched_cards(self)
    }

    /// Cards that load the program and start it when Load Cards is pressed.
    pub fn self_loading_deck(&self) -> Result<Vec<crate::media::Card>, NoRoomForLoader> {
        output::self_loading_deck(&self.words, self.start)
    }

    /// Commands for SIMH's `i704` that deposit the program and start it.
    pub fn simh_commands(&self) -> String {
        output::simh_commands(&self.words, self.start)
    }
}

/// Words as text, one `AAAAA WWWWWWWWWWWW` line each, in octal.
///
/// ```
/// assert_eq!(emu704::format_words([(100, 10)]), "00144 000000000012\n");
/// ```
pub fn format_words(words: impl IntoIterator<Item = (u16, u64)>) -> String {
    words.into_iter().map(|(address, word)| format!("{address:05o} {word:012o}\n")).collect()
}
