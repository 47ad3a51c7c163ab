//! What every device must be able to do.

use super::{Fault, Unit};
use crate::media::Card;

/// A time on the real machine, in microseconds.
pub(crate) type Micros = u64;

/// What a reading unit does when it is selected and has nothing left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WhenEmpty {
    /// The run stops with [`Stop::Waiting`](crate::Stop::Waiting).
    #[default]
    Wait,
    /// The program gets an end of file, every time.
    EndOfFile,
}

pub(super) trait Device {
    /// Starts a record.
    fn select(&mut self, access: Access) -> Result<(), Failure>;

    /// Moves the record's word number `index`; a writing device takes `outgoing`.
    fn copy(&mut self, index: usize, outgoing: u64) -> Result<Copied, Failure>;

    /// Ends the record.
    fn release(&mut self) {}

    /// The timing of word number `index`.
    fn pace(&self, index: usize) -> Pace;

    /// The least time that the record takes, however few of its words are copied.
    fn record_time(&self) -> Micros {
        0
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Access {
    pub writing: bool,
    pub bcd: bool,
}

/// What a `CPY` did.
#[derive(Clone, Copy)]
pub(crate) enum Copied {
    In(u64),
    Out,
    EndOfRecord,
    EndOfFile,
}

/// The timing of a word, counted from the one before it, or from the select.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// When the device is ready for it.
    pub interval: Micros,
    /// How long the program may compute before it asks for it.
    pub allowance: Micros,
}

impl Pace {
    pub const NO_DEADLINE: Micros = Micros::MAX;
}

/// The timing of a machine that takes a card, or a line, row by row.
pub(super) struct RowTiming {
    pub before_first_row: Micros,
    pub between_rows: Micros,
    pub whole_record: Micros,
}

impl RowTiming {
    const BETWEEN_HALVES: Micros = 300;
    /// How long after its deadline a word is moved.
    const MARGIN: Micros = 240;

    pub fn pace(&self, index: usize) -> Pace {
        let allowance = match index {
            0 => self.before_first_row,
            _ if index % 2 == 1 => Self::BETWEEN_HALVES,
            _ => self.between_rows,
        };
        Pace { interval: allowance + Self::MARGIN, allowance }
    }
}

/// The rows of a card or a line, in the order in which they are copied.
pub(super) type RowImage = [u64; Card::WORDS];

/// Why a device, which does not know its own number, cannot go on.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    Empty,
    NotMounted,
    RecordFull,
    MediumFull,
}

impl Failure {
    pub fn of(self, unit: Unit) -> Fault {
        match self {
            Failure::Empty => Fault::NothingToLoad(unit),
            Failure::NotMounted => Fault::NotMounted(unit),
            Failure::RecordFull => Fault::RecordFull(unit),
            Failure::MediumFull => Fault::MediumFull(unit),
        }
    }
}

/// Why an instruction for the devices was not executed.
pub(crate) enum Refusal {
    Empty(Unit),
    Fault(Fault),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Refusal {
        Refusal::Fault(fault)
    }
}
