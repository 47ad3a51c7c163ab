//! What was read from one text, and what is known of the parts that could not be read.

use std::collections::HashSet;
use std::ops::Range;

use codespan_reporting::diagnostic::Severity;

use super::item::{Item, Notation, words};
use super::job::{Packet, extents};
use super::pasted::upper_case;
use super::report::Report;
use crate::dialect::Dialect;
use crate::source::{Diagnostic, Span};

/// What was read from one file or entry.
#[derive(Clone, Debug)]
pub struct Unit {
    /// The dialect: the one given, or else the one that the text names or shows.
    pub dialect: Dialect,
    /// The notation that the text is in.
    pub notation: Notation,
    /// The items that could be read, in order.
    pub items: Vec<Item>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The runs of letters and digits in the text that could not be read.
    pub(super) lost_words: HashSet<String>,
    /// Empty unless the text is a job.
    pub(crate) packets: Vec<Packet>,
    /// Whether the dialect was neither given nor stated in the text.
    pub(crate) is_guessed: bool,
}

impl Unit {
    /// Whether any diagnostic is an error, in which case items may be missing.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity >= Severity::Error)
    }

    /// Makes warnings of the errors in a job. As in LISP 1.5, a packet ends where it cannot be read.
    pub(crate) fn excuse_errors(&mut self) {
        // After a flood of errors, the rest of the text has not been looked at.
        if self.diagnostics.iter().any(|diagnostic| diagnostic.labels.is_empty()) {
            return;
        }
        for (extent, packet) in extents(&self.packets).into_iter().zip(&mut self.packets) {
            for error in self.diagnostics.iter_mut().filter(|it| it.severity == Severity::Error) {
                let Range { start, end } = error.labels[0].range;
                let span = Span { start: start as u32, end: end as u32, ..packet.heading };
                if extent.contains(&span.start) {
                    packet.slip.get_or_insert(span);
                    error.severity = Severity::Warning;
                }
                if packet.unreadable == Some(span.start) {
                    error.notes.push("the rest of this packet is passed over".to_owned());
                    self.items
                        .retain(|item| !(span.start..extent.end).contains(&item.span().start));
                }
            }
        }
    }

    /// Whether the items that could not be read may have defined, set or bound this name.
    pub(crate) fn may_have_lost(&self, name: &str) -> bool {
        words(name).all(|word| self.lost_words.contains(word))
    }
}

/// The words of `outline` that lie in none of the `items`, if there has been an error.
pub(super) fn lost_words(outline: &str, items: &[Item], report: &Report) -> HashSet<String> {
    if !report.has_errors() {
        return HashSet::new();
    }
    let is_lost = |offset: usize| {
        let start = report.span(offset..offset).start;
        let next = items.partition_point(|item| item.span().end <= start);
        items.get(next).is_none_or(|item| start < item.span().start)
    };
    let kept = outline.char_indices().map(|(offset, c)| if is_lost(offset) { c } else { ' ' });
    words(&upper_case(&kept.collect::<String>())).map(str::to_owned).collect()
}
