//! Makes one self-contained deck of a program and the part of the runtime that it needs.
//!
//! ```text
//! sections, manifest --modules--> runtime --memory--> sizes --deck--> text --> words
//! ```

mod deck;
mod hand_written;
mod lending;
mod manifest;
mod memory;
mod modules;
mod names;
mod sections;
mod shares;
mod sites;

use std::fmt;

use codespan_reporting::diagnostic::{Diagnostic, Severity};
use emu704::Assembly;

pub use deck::FirstLines;
pub use hand_written::{Interface, interface};
pub use manifest::Manifest;
pub use memory::{Sizes, TooLarge};
pub use sections::{Notation, Sections, Settings};

use hand_written::HandWritten;
use lending::Lending;
use modules::Selection;

/// Links and assembles a program.
pub fn link(sections: &Sections, settings: &Settings) -> Result<Deck, LinkError> {
    link_with(sections, &Manifest::read(sections), settings)
}

/// As [`link`], for a caller that knows what its cards hold.
pub fn link_with(
    sections: &Sections,
    manifest: &Manifest,
    settings: &Settings,
) -> Result<Deck, LinkError> {
    let hand_written =
        hand_written::read_all(&sections.hand_written).map_err(LinkError::HandWritten)?;
    let plan = |lending: Lending, routines: &[&str]| {
        let runtime = Selection::for_program(manifest, &hand_written, settings, lending, routines);
        memory::plan(manifest, sections.items.len(), &hand_written, &runtime, settings)
            .map(|sizes| (runtime, sizes))
    };
    let fixed = plan(Lending::None, &[]).map_err(LinkError::TooLarge)?;
    // Sizes that are given are exact, and a routine in machine language may hold on to IR1.
    let may_move = settings.free.is_none() && settings.pdl.is_none() && hand_written.is_empty();
    let moving = Lending::MOVING
        .into_iter()
        .filter(|&it| may_move && it.suits(&fixed.1))
        .filter(|it| manifest.may_be_altered || !it.alters_code())
        .filter_map(|it| plan(it, &it.routines(&fixed.1)).ok())
        .find(|(runtime, sizes)| runtime.lending.suits(sizes));
    let (runtime, sizes) = moving.unwrap_or(fixed);
    debug_assert!(!runtime.defines("SLIDE") || sites::can_be_found(&sections.code));
    let (text, first_lines) = deck::write(sections, &hand_written, &runtime, settings, &sizes);
    let assembly = emu704::assemble(&text);
    let warnings = check(&text, &assembly, &hand_written, &first_lines)?;
    Ok(Deck { text, first_lines, assembly, sizes, warnings })
}

/// A linked program.
#[derive(Clone, Debug)]
pub struct Deck {
    /// The cards, one to a line.
    pub text: String,
    /// Where each section stands in the text.
    pub first_lines: FirstLines,
    /// The words, the symbols, and the address of each line.
    pub assembly: Assembly,
    /// How the core is shared out.
    pub sizes: Sizes,
    /// The assembler's warnings about hand-written routines, located as in [`LinkError`].
    pub warnings: Vec<Diagnostic<usize>>,
}

/// Why there is no deck.
#[derive(Clone, Debug)]
pub enum LinkError {
    /// The program and the storage asked for do not fit in core.
    TooLarge(TooLarge),
    /// Errors whose file is an index into [`Sections::hand_written`].
    HandWritten(Vec<Diagnostic<usize>>),
    /// The compiler's own cards do not assemble. This is the first complaint, with its card.
    Internal(String),
}

impl fmt::Display for LinkError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LinkError::TooLarge(too_large) => too_large.fmt(formatter),
            LinkError::HandWritten(errors) => {
                let messages: Vec<&str> = errors.iter().map(|error| &*error.message).collect();
                write!(formatter, "in a hand-written routine: {}", messages.join("; "))
            }
            LinkError::Internal(complaint) => {
                write!(formatter, "the compiled program does not assemble: {complaint}")
            }
        }
    }
}

impl std::error::Error for LinkError {}

/// Lays the assembler's complaints at the door of whoever wrote the card.
fn check(
    text: &str,
    assembly: &Assembly,
    hand_written: &[HandWritten],
    first_lines: &FirstLines,
) -> Result<Vec<Diagnostic<usize>>, LinkError> {
    if hand_written.is_empty() && !assembly.has_errors() {
        return Ok(Vec::new());
    }
    let diagnostics = assembly.diagnostics(0);
    let relocate = |diagnostic| {
        hand_written::relocate(diagnostic, text, hand_written, &first_lines.hand_written)
    };
    let theirs: Vec<_> = diagnostics.iter().filter_map(relocate).collect();
    let is_error = |diagnostic: &&Diagnostic<usize>| diagnostic.severity >= Severity::Error;
    if theirs.iter().any(|diagnostic| is_error(&diagnostic)) {
        return Err(LinkError::HandWritten(theirs));
    }
    let Some(ours) = diagnostics.iter().find(is_error) else { return Ok(theirs) };
    let offset = ours.labels.first().map_or(0, |label| label.range.start);
    let card = text[hand_written::line_start(text, offset)..].lines().next().unwrap_or_default();
    Err(LinkError::Internal(format!("{}, in `{card}`", ours.message)))
}
