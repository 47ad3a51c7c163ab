//! A job for the original system: the packets into which its monitor cards divide it.

use std::ops::Range;

use emu704::bcd;

use super::cards::COLUMNS;
use super::deck::Deck;
use super::monitor::Changes;
use super::pasted::next_column;
use super::report::{Report, describe, warning};
use crate::source::Span;

/// The functions that read cards.
const READERS: [&str; 3] = ["READ", "STARTREAD", "ADVANCE"];

/// The doublets from one monitor card to the next.
#[derive(Clone, Debug)]
pub(crate) struct Packet {
    pub(crate) changes: Changes,
    /// Its monitor card.
    pub(crate) heading: Span,
    /// The cards after its `STOP`, in the 704's characters. Empty if nothing in the job reads cards.
    pub(crate) data: Vec<String>,
    /// The offset of the first bracket or atom in it that could not be read.
    pub(super) unreadable: Option<u32>,
    /// The first error in its text, if that has been made a warning.
    pub(crate) slip: Option<Span>,
}

/// The packets of `deck`, which was made of `text`.
pub(super) fn packets(deck: &Deck, text: &str, report: &mut Report) -> Vec<Packet> {
    if let Some(card) = deck.after_finish.clone() {
        let label = "this card, and all after it, are passed over";
        report.add(warning("the job has ended at its `FIN` card", report.span(card), label));
    }
    let reads = super::item::words(&deck.text)
        .any(|word| READERS.iter().any(|reader| reader.eq_ignore_ascii_case(word)));
    let mut packets = Vec::new();
    for packet in &deck.packets {
        let written = packet.data.iter().rposition(|card| !card.is_empty());
        let lines = &packet.data[..written.map_or(0, |last| last + 1)];
        let mut data = Vec::new();
        if reads {
            for line in lines {
                data.extend(punch(text, line.clone(), report));
            }
        } else if let Some(first) = lines.iter().find(|card| !card.is_empty()) {
            let span = report.span(first.clone());
            report.add(
                warning("nothing reads the cards after `STOP`", span, "in a job, these are data")
                    .with_note("if they are doublets, put a `TEST` card before them"),
            );
        }
        let heading = report.span(packet.heading.clone());
        packets.push(Packet {
            changes: packet.changes,
            heading,
            data,
            unreadable: None,
            slip: None,
        });
    }
    packets
}

/// For each packet, the offsets in the file that belong to it.
pub(crate) fn extents(packets: &[Packet]) -> Vec<Range<u32>> {
    let starts = || packets.iter().skip(1).map(|packet| packet.heading.start);
    [0].into_iter().chain(starts()).zip(starts().chain([u32::MAX])).map(|(a, b)| a..b).collect()
}

/// The cards for one line of data: more than one if it is long.
fn punch(text: &str, line: Range<usize>, report: &mut Report) -> Vec<String> {
    let mut columns = Vec::new();
    for (offset, character) in text[line.clone()].char_indices().take_while(|&(_, c)| c != ';') {
        let capital = character.to_ascii_uppercase();
        if bcd::encode(capital).is_some() {
            columns.push(capital);
            continue;
        }
        columns.resize(next_column(columns.len(), character), ' ');
        if character != '\t' {
            let span = report.span(line.start + offset..line.start + offset + 1);
            let message = format!("{} cannot be punched on a card", describe(character));
            report.add(warning(message, span, "read as a blank"));
        }
    }
    // Only a card that is just full lets an atom run on to the next.
    if columns.len() != COLUMNS && columns.len() % COLUMNS == 0 {
        columns.push(' ');
    }
    columns.chunks(COLUMNS).map(String::from_iter).collect()
}
