//! A record of a tape, seen as frames, as words, or as text.

use super::{ImageError, Place, frame};
use crate::bcd;

/// Stands in text for a code or a column that is none of the 704's 48 characters.
pub const UNPRINTABLE: char = '?';

/// What lies between two gaps of a tape.
///
/// ```
/// use emu704::media::{Record, TapeMode};
///
/// let record = Record::from_text("0ABJ S").unwrap();
/// assert_eq!(record.frames(), [0x0A, 0x71, 0x72, 0x21, 0x50, 0x12]);
/// assert_eq!(record.words(TapeMode::Bcd), [0o0021_2241_6062]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    /// Data.
    Data {
        /// Six bits each, with the parity bit above them.
        frames: Vec<u8>,
        /// Whether the image says that the original could not be read properly.
        damaged: bool,
    },
    /// The end of a file.
    FileMark,
}

/// The two ways of putting words on tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeMode {
    /// Text: even parity, and the codes translated for the off-line machines.
    Bcd,
    /// Odd parity, and no translation.
    Binary,
}

/// A frame with no bits set could not be seen, so in BCD the digit zero takes this code.
const TAPE_ZERO: u8 = 0o12;

impl Record {
    /// The record that writing these words makes.
    pub fn from_words(words: &[u64], mode: TapeMode) -> Record {
        let frames = words.iter().flat_map(|&word| bcd::unpack(word)).map(|code| mode.frame(code));
        Record::Data { frames: frames.collect(), damaged: false }
    }

    /// A BCD record of this text, filled with blanks to a whole number of words, at least one.
    /// The error is the index, from 0, of the first character that is not one of the 704's 48.
    pub fn from_text(text: &str) -> Result<Record, usize> {
        let codes = text.chars().enumerate().map(|(index, found)| bcd::encode(found).ok_or(index));
        let mut codes = codes.collect::<Result<Vec<u8>, usize>>()?;
        codes.resize(codes.len().max(1).next_multiple_of(6), bcd::BLANK);
        let frames = codes.into_iter().map(|code| TapeMode::Bcd.frame(code)).collect();
        Ok(Record::Data { frames, damaged: false })
    }

    /// The record whose frames stand at `offset` in a file.
    pub(super) fn from_frames(
        frames: &[u8],
        damaged: bool,
        place: Place,
        offset: usize,
    ) -> Result<Record, ImageError> {
        if let Some(index) = frames.iter().position(|byte| byte & frame::FIRST != 0) {
            let problem = "a frame has eight bits, and the 704's tapes have seven tracks";
            return Err(ImageError::new(place, offset + index, problem));
        }
        Ok(Record::Data { frames: frames.to_vec(), damaged })
    }

    /// The frames; a file mark has none.
    pub fn frames(&self) -> &[u8] {
        match self {
            Record::Data { frames, .. } => frames,
            Record::FileMark => &[],
        }
    }

    /// The words that reading gives. A short last word is filled with zeros.
    pub fn words(&self, mode: TapeMode) -> Vec<u64> {
        let word = |frames: &[u8]| {
            let codes =
                frames.iter().fold(0, |word, &frame| word << 6 | u64::from(mode.code(frame)));
            codes << (6 * (6 - frames.len()))
        };
        self.frames().chunks(6).map(word).collect()
    }

    /// The text of a BCD record, trailing blanks included, with `?` for a code that has no
    /// character. A file mark or a binary record has none.
    pub fn text(&self) -> Option<String> {
        let character = |&frame| bcd::decode(TapeMode::Bcd.code(frame)).unwrap_or(UNPRINTABLE);
        let is_text = *self != Record::FileMark && self.has_parity_of(TapeMode::Bcd);
        is_text.then(|| self.frames().iter().map(character).collect())
    }

    /// Whether reading it in this mode leaves the tape check off.
    #[doc(hidden)]
    pub fn reads_cleanly(&self, mode: TapeMode) -> bool {
        self.first_bad_word(mode).is_none()
    }

    /// The word at which the tape check comes on. Damage that no frame shows counts at the end.
    pub(crate) fn first_bad_word(&self, mode: TapeMode) -> Option<usize> {
        let is_damaged = matches!(self, Record::Data { damaged: true, .. });
        let last_frame = is_damaged.then(|| self.frames().len().saturating_sub(1));
        self.first_bad_frame(mode).or(last_frame).map(|frame| frame / 6)
    }

    pub(super) fn has_parity_of(&self, mode: TapeMode) -> bool {
        self.first_bad_frame(mode).is_none()
    }

    fn first_bad_frame(&self, mode: TapeMode) -> Option<usize> {
        let is_odd = mode == TapeMode::Binary;
        self.frames().iter().position(|&frame| frame::has_odd_parity(frame) != is_odd)
    }
}

impl TapeMode {
    fn frame(self, code: u8) -> u8 {
        match (self, code) {
            (TapeMode::Binary, _) => frame::with_odd_parity(code),
            (TapeMode::Bcd, 0) => frame::with_even_parity(TAPE_ZERO),
            (TapeMode::Bcd, _) => frame::with_even_parity(exchange_zones(code)),
        }
    }

    pub(super) fn code(self, frame: u8) -> u8 {
        match (self, frame & frame::DATA) {
            (TapeMode::Binary, data) => data,
            (TapeMode::Bcd, TAPE_ZERO) => 0,
            (TapeMode::Bcd, data) => exchange_zones(data),
        }
    }
}

/// The codes 20 to 37 of core are 60 to 77 on tape, and the other way round.
fn exchange_zones(code: u8) -> u8 {
    code ^ (code & 0o20) << 1
}
