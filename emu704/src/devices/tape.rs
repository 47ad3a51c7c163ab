//! A 727 tape drive: 200 frames an inch, 75 inches a second. Lengths are counted in frames.

use super::device::{Access, Copied, Device, Failure, Micros, Pace, WhenEmpty};
use crate::media::{Record, TapeMode};

const WORD_TIME: Micros = 400;
const READING_ALLOWANCE: Micros = 288;
const WRITING_ALLOWANCE: Micros = 336;
const GAP_TIME: Micros = 10_000;
/// Rewinding goes at 500 inches a second.
const REWIND_TIME_PER_FRAME: Micros = 10;

const GAP: u64 = 150;
const REEL: u64 = 2400 * 12 * 200;
/// A program that ignores `ETT` may go on, but not until the host's memory is full.
const LONGEST_TAPE: u64 = 10 * REEL;

/// One tape drive, empty until a tape is mounted.
#[derive(Clone, Default)]
pub struct TapeDrive {
    /// What happens when the program reads beyond the last record.
    pub when_empty: WhenEmpty,
    records: Option<Vec<Record>>,
    /// The records before the head, and their length with gaps.
    position: usize,
    distance: u64,
    written: bool,
    ready_at: Micros,
    passing: Passing,
    /// The first bad word of the record being read, until it has passed.
    bad_word: Option<usize>,
    has_misread: bool,
}

/// What is going by the head.
#[derive(Clone, Default)]
enum Passing {
    #[default]
    FileMark,
    Input(Vec<u64>),
    Output(Vec<u64>, TapeMode),
}

#[derive(Clone, Copy)]
pub(crate) enum TapeMotion {
    Backspace,
    WriteFileMark,
    Rewind,
}

impl TapeDrive {
    /// Mounts a tape with these records, rewound. No records make a blank tape.
    pub fn mount(&mut self, records: Vec<Record>) {
        *self =
            TapeDrive { records: Some(records), when_empty: self.when_empty, ..Self::default() };
    }

    /// Adds records at the end of the tape, mounting one if need be.
    pub fn append(&mut self, records: impl IntoIterator<Item = Record>) {
        self.records.get_or_insert_default().extend(records);
    }

    /// All the records of the tape.
    pub fn records(&self) -> &[Record] {
        self.records.as_deref().unwrap_or_default()
    }

    /// Cuts off the records that have passed the head, and gives them: on an output tape, those
    /// written since the last call. A record is finished by the next select or by a stop.
    #[doc(hidden)]
    pub fn take_passed(&mut self) -> Vec<Record> {
        let passed = std::mem::take(&mut self.position);
        self.distance = 0;
        self.records.as_mut().map_or(Vec::new(), |records| records.drain(..passed).collect())
    }

    /// Whether the program has written on this tape since it was mounted.
    pub fn is_written(&self) -> bool {
        self.written
    }

    /// The number of records that lie before the head.
    pub fn position(&self) -> usize {
        self.position
    }

    pub(super) fn take_misreading(&mut self) -> bool {
        std::mem::take(&mut self.has_misread)
    }

    pub(super) fn ready_at(&self) -> Micros {
        self.ready_at
    }

    pub(super) fn is_at_end_of_reel(&self) -> bool {
        self.distance >= REEL
    }

    /// The drive does these by itself, and is busy meanwhile.
    pub(super) fn start_motion(&mut self, motion: TapeMotion, now: Micros) -> Result<(), Failure> {
        let records = self.records.as_ref().ok_or(Failure::NotMounted)?;
        let time = match motion {
            TapeMotion::Rewind => {
                self.position = 0;
                std::mem::take(&mut self.distance) * REWIND_TIME_PER_FRAME
            }
            TapeMotion::Backspace if self.position == 0 => 0,
            TapeMotion::Backspace => {
                self.position -= 1;
                let length = length(&records[self.position]);
                self.distance -= length;
                length * WORD_TIME / 6
            }
            TapeMotion::WriteFileMark => {
                self.check_room(0)?;
                self.write(Record::FileMark);
                GAP_TIME
            }
        };
        self.ready_at = now + time;
        Ok(())
    }

    /// Whatever lay beyond a new record is lost.
    fn write(&mut self, record: Record) {
        let records = self.records.get_or_insert_default();
        records.truncate(self.position);
        self.position += 1;
        self.distance += length(&record);
        self.written = true;
        records.push(record);
    }

    fn check_room(&self, words: usize) -> Result<(), Failure> {
        if self.distance + 6 * words as u64 > LONGEST_TAPE {
            Err(Failure::MediumFull)
        } else {
            Ok(())
        }
    }
}

impl Device for TapeDrive {
    fn select(&mut self, access: Access) -> Result<(), Failure> {
        let records = self.records.as_ref().ok_or(Failure::NotMounted)?;
        let mode = if access.bcd { TapeMode::Bcd } else { TapeMode::Binary };
        if access.writing {
            self.passing = Passing::Output(Vec::new(), mode);
            return Ok(());
        }
        self.passing = Passing::FileMark;
        let Some(record) = records.get(self.position) else {
            return if self.when_empty == WhenEmpty::Wait { Err(Failure::Empty) } else { Ok(()) };
        };
        self.position += 1;
        self.distance += length(record);
        if *record != Record::FileMark {
            self.passing = Passing::Input(record.words(mode));
        }
        self.bad_word = record.first_bad_word(mode);
        Ok(())
    }

    fn copy(&mut self, index: usize, outgoing: u64) -> Result<Copied, Failure> {
        if matches!(self.passing, Passing::Output(..)) {
            self.check_room(index)?;
        }
        self.has_misread |= self.bad_word.take_if(|bad| *bad == index).is_some();
        Ok(match &mut self.passing {
            Passing::FileMark => Copied::EndOfFile,
            Passing::Input(words) => {
                words.get(index).map_or(Copied::EndOfRecord, |&word| Copied::In(word))
            }
            Passing::Output(words, _) => {
                words.push(outgoing);
                Copied::Out
            }
        })
    }

    /// The rest of a record being read passes the head. A select to write with no `CPY` leaves
    /// only blank tape.
    fn release(&mut self) {
        self.has_misread |= self.bad_word.take().is_some();
        if let Passing::Output(words, mode) = std::mem::take(&mut self.passing)
            && !words.is_empty()
        {
            self.write(Record::from_words(&words, mode));
        }
    }

    fn pace(&self, index: usize) -> Pace {
        match (index, &self.passing) {
            (0, _) => Pace { interval: GAP_TIME + WORD_TIME, allowance: GAP_TIME },
            (_, Passing::Output(..)) => Pace { interval: WORD_TIME, allowance: WRITING_ALLOWANCE },
            _ => Pace { interval: WORD_TIME, allowance: READING_ALLOWANCE },
        }
    }

    fn record_time(&self) -> Micros {
        match &self.passing {
            Passing::Input(words) => GAP_TIME + words.len() as Micros * WORD_TIME,
            Passing::FileMark | Passing::Output(..) => GAP_TIME,
        }
    }
}

fn length(record: &Record) -> u64 {
    GAP + record.frames().len() as u64
}
