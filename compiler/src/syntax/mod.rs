//! Text to S-expressions, from any of the three notations.
//!
//! | Step | Module |
//! |---|---|
//! | Fold the look-alikes that pasting brings | `pasted` |
//! | Tell the notation and the dialect | `shape` |
//! | Blank out what was meant for the monitor, and find a job's packets | `deck`, `cards`, `monitor`, `job` |
//! | Blank out comments, and the forms that `#+` and `#-` leave out | `comments`, `features` |
//! | Refuse what is too long, or is no program | `hopeless` |
//! | Cut into logical lines whose brackets balance | `lines`, `brackets` |
//! | Parse each line with pest, and build its S-expressions | `lists`, `doublets`, `mexpr`, `memo` |
//! | Make the atoms and constants | `number`, `literals`, `constructions` |
//! | Say what is wrong | `report`, `foreign`, `mexpr_errors`, `mexpr_slips` |
//!
//! The result is a `unit` of `item`s, made of `sexpr`s. Until a line is parsed, the steps look at
//! the *outline*: the text with its comments blanked and its strings filled with `_`, so that every
//! bracket in it is a real one.
//!
//! `print` and `pretty` go the other way. `trusted` is a short way for the library's own text.

mod brackets;
mod cards;
mod comments;
mod constructions;
mod deck;
mod doublets;
mod features;
mod foreign;
mod hopeless;
mod item;
mod job;
mod limits;
mod lines;
mod lists;
mod literals;
mod memo;
mod mexpr;
mod mexpr_errors;
mod mexpr_slips;
mod monitor;
mod number;
mod pasted;
mod pretty;
mod print;
mod report;
mod sexpr;
mod shape;
pub(crate) mod trusted;
mod unit;

use crate::dialect::Dialect;
use crate::source::{Diagnostic, Sources};
use comments::{Comments, Stripped};
use limits::with_stack_for;
use report::Report;
use shape::Shape;

pub use item::{Item, Notation};
pub(crate) use job::{Packet, extents};
#[doc(hidden)]
pub use limits::MAX_TOKENS;
pub use limits::{MAX_NESTING, MAX_SOURCE_BYTES};
pub(crate) use monitor::Changes;
pub use number::{float_value, float_word};
pub use pasted::{fold_card_text, fold_typed_text};
pub use pretty::pretty;
pub use print::{print, print_float};
pub(crate) use sexpr::call;
pub use sexpr::{Kind, Literal, Sexpr};
pub use unit::Unit;

/// Reads a file of `sources`. Without a `dialect`, its first line or its shape decides.
pub fn read(sources: &Sources, file: usize, dialect: Option<Dialect>) -> Unit {
    read_as(sources, file, |text, report| shape::of_file(text, dialect, report))
}

/// Reads a file in this notation and dialect, whatever it looks like. Unless a dialect was `given`,
/// a first line that names an unknown one is still an error.
pub(crate) fn read_in(
    sources: &Sources,
    file: usize,
    (notation, dialect): (Notation, Dialect),
    given: Option<Dialect>,
) -> Unit {
    read_as(sources, file, |text, report| {
        shape::stated_dialect(text, given, report);
        Shape::new(notation, dialect)
    })
}

/// The dialect that the lists in a text of M-expressions point to, if they point to one.
pub(crate) fn dialect_of_lists(sources: &Sources, file: usize) -> Option<Dialect> {
    let source = sources.get(file).ok()?.source();
    shape::of_lists(&pasted::fold(source.get(..MAX_SOURCE_BYTES).unwrap_or(source), file).0)
}

/// Reads a `-e` expression or a REPL entry for a program in `dialect` and `notation`.
/// The entry may be in another notation; the program's settles only what is ambiguous.
pub fn read_entry(sources: &Sources, file: usize, dialect: Dialect, notation: Notation) -> Unit {
    read_as(sources, file, |text, _| shape::of_entry(text, dialect, notation))
}

/// Whether a REPL should hand `text` to [`read_entry`] now, rather than ask for another line.
/// Text that no further line could mend is complete.
pub fn is_complete(text: &str, dialect: Dialect, notation: Notation) -> bool {
    let (text, _) = pasted::fold(text, 0);
    let notation = shape::of_entry(&text, dialect, notation).notation;
    let stripped = strip(&text, notation);
    let lacks_arguments = notation == Notation::Deck && shape::lacks_arguments(&stripped.outline);
    stripped.unclosed.is_none() && !lacks_arguments && !lines::runs_on(&stripped.outline, notation)
}

impl Notation {
    fn comments(self) -> Comments {
        match self {
            Self::Forms | Self::Deck => Comments::SExpression,
            Self::MExpressions => Comments::MExpression,
        }
    }
}

fn read_as(sources: &Sources, file: usize, tell: impl Fn(&str, &mut Report) -> Shape) -> Unit {
    let source = sources.get(file).map_or("", |file| file.source());
    let is_too_large = source.len() > MAX_SOURCE_BYTES;
    let (text, origins) = pasted::fold(if is_too_large { "" } else { source }, file);
    let mut report = Report::new(origins);
    if sources.get(file).is_err() {
        report.add(Diagnostic::error().with_message(format!("there is no file number {file}")));
    }
    if is_too_large {
        let name = sources.get(file).map_or("", |file| file.name());
        let message = format!("{name} is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
        let note = "the 704 has 32,768 words, which a much smaller program would fill";
        report.add(Diagnostic::error().with_message(message).with_note(note));
    }
    let shape = tell(&text, &mut report);
    let mut stripped = strip(&text, shape.notation);
    let mut packets = match shape.notation {
        Notation::Deck => job::packets(&deck::strip(&text), &text, &mut report),
        Notation::Forms | Notation::MExpressions => Vec::new(),
    };
    let is_memo = shape.notation == Notation::MExpressions && memo::is_memo(&stripped.outline);
    if is_memo {
        memo::respell(&mut stripped.text, &mut stripped.outline);
    }
    let mut sexprs = read_sexprs(&stripped, shape, &mut report);
    if is_memo {
        sexprs = sexprs.iter().map(memo::with_tests).collect();
    }
    let items = match shape.notation {
        Notation::Deck => pair_by_packet(sexprs, &mut packets, &mut report),
        Notation::Forms | Notation::MExpressions => sexprs.into_iter().map(Item::Form).collect(),
    };
    let lost_words = unit::lost_words(&stripped.outline, &items, &report);
    let Shape { dialect, notation, is_guessed, .. } = shape;
    Unit { dialect, notation, items, diagnostics: report.finish(), lost_words, packets, is_guessed }
}

/// No doublet reaches from one packet of a job into the next.
fn pair_by_packet(
    mut sexprs: Vec<Sexpr>,
    packets: &mut [Packet],
    report: &mut Report,
) -> Vec<Item> {
    let faults = report.places_of_errors();
    let mut items = Vec::new();
    for (index, extent) in job::extents(packets).into_iter().enumerate() {
        let members = sexprs.drain(..sexprs.partition_point(|it| it.span.start < extent.end));
        let unreadable = faults.iter().copied().filter(|fault| extent.contains(fault)).min();
        let is_whole = unreadable.is_none() && !report.is_full();
        items.extend(doublets::pair(members.collect(), is_whole, report));
        if let Some(packet) = packets.get_mut(index) {
            packet.unreadable = unreadable;
        }
    }
    items
}

fn strip(text: &str, notation: Notation) -> Stripped {
    match notation {
        Notation::Deck => comments::strip(&deck::strip(text).text, notation.comments()),
        Notation::Forms | Notation::MExpressions => comments::strip(text, notation.comments()),
    }
}

fn read_sexprs(stripped: &Stripped, shape: Shape, report: &mut Report) -> Vec<Sexpr> {
    if let Some((opening, what)) = stripped.unclosed.clone() {
        // It has swallowed closing brackets, so any other error would be a guess.
        let span = report.span(opening);
        report.add(report::error(format!("this {what} never ends"), span, "it starts here"));
        return Vec::new();
    }
    if let Some(refusal) = hopeless::other_notation(&stripped.outline, shape.notation, report) {
        report.add(refusal);
        return Vec::new();
    }
    let lines = lines::split(&stripped.outline, shape.notation, report);
    if let Some(refusal) = hopeless::refusal(&stripped.outline, shape.notation, report) {
        // Unbalanced brackets, which may be its cause, say enough.
        if !report.has_errors() {
            report.add(refusal);
        }
        return Vec::new();
    }
    let mut sexprs = Vec::new();
    for line in lines {
        if report.is_full() {
            break;
        }
        let read = with_stack_for(line.depth, || match shape.notation {
            Notation::MExpressions => {
                mexpr::read(&stripped.text, line.range, shape, report).map(|form| vec![form])
            }
            _ => lists::read(&stripped.text, line.range, 0, shape, report),
        });
        match read {
            Ok(read) => sexprs.extend(read),
            Err(diagnostic) => report.add(diagnostic),
        }
    }
    sexprs
}
