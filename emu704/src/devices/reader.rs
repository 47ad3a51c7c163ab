//! The 711 card reader, at 250 cards a minute.

use std::collections::VecDeque;

use super::device::{
    Access, Copied, Device, Failure, Micros, Pace, RowImage, RowTiming, WhenEmpty,
};
use crate::media::{Card, DeckEntry};

const TIMING: RowTiming =
    RowTiming { before_first_row: 50_000, between_rows: 8_000, whole_record: 240_000 };

/// The card reader and its hopper.
#[derive(Clone, Default)]
pub struct Reader {
    /// What happens when the program asks for a card and the hopper is empty.
    pub when_empty: WhenEmpty,
    hopper: VecDeque<DeckEntry>,
    /// The card being read; none at an end of file.
    rows: Option<RowImage>,
    cards_read: u64,
}

impl Reader {
    /// Adds cards, or ends of file, behind those already in the hopper.
    pub fn feed(&mut self, deck: impl IntoIterator<Item = impl Into<DeckEntry>>) {
        self.hopper.extend(deck.into_iter().map(Into::into));
    }

    /// What the next select will find.
    pub fn peek(&self) -> Option<&DeckEntry> {
        self.hopper.front()
    }

    /// Takes out whatever has not been read.
    pub fn take_unread(&mut self) -> Vec<DeckEntry> {
        self.hopper.drain(..).collect()
    }

    /// The number of cards that have left the hopper to be read.
    pub fn cards_read(&self) -> u64 {
        self.cards_read
    }
}

impl Device for Reader {
    fn select(&mut self, _: Access) -> Result<(), Failure> {
        self.rows = match self.hopper.pop_front() {
            Some(DeckEntry::Card(card)) => Some(Card::words(&card)),
            None if self.when_empty == WhenEmpty::Wait => return Err(Failure::Empty),
            None | Some(DeckEntry::EndOfFile) => None,
        };
        self.cards_read += u64::from(self.rows.is_some());
        Ok(())
    }

    fn copy(&mut self, index: usize, _: u64) -> Result<Copied, Failure> {
        let Some(rows) = &self.rows else { return Ok(Copied::EndOfFile) };
        Ok(rows.get(index).map_or(Copied::EndOfRecord, |&word| Copied::In(word)))
    }

    fn pace(&self, index: usize) -> Pace {
        TIMING.pace(index)
    }

    fn record_time(&self) -> Micros {
        TIMING.whole_record
    }
}
