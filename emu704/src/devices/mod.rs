//! The card reader, punch, printer, tapes and drums.
//!
//! The 704 has no channels. One unit is selected at a time, for one record, and the program
//! moves each word with a `CPY`, which waits until the unit is ready for it.

mod device;
mod display;
mod drum;
mod fault;
mod paper;
mod printer;
mod punch;
mod reader;
mod selection;
mod tape;

pub use device::WhenEmpty;
pub(crate) use device::{Access, Copied, Micros, Refusal};
pub use drum::Drum;
pub use fault::{Fault, Unit};
pub use paper::Paper;
pub use printer::{PrintedLine, Printer};
pub use punch::Punch;
pub use reader::Reader;
pub use tape::TapeDrive;
pub(crate) use tape::TapeMotion;

/// Everything attached to a [`Machine`](crate::Machine).
///
/// ```
/// use emu704::{Machine, Op, media::Card};
///
/// // Read a card into 100 to 123, and print it.
/// let copy_24_words = |at: u64| [
///     Op::Lxa.word() | 0o100000 | 99,
///     Op::Cpy.word() | 0o100000 | 124,
///     Op::Tix.word() | 0o1_100000 | (at + 1),
/// ];
/// let mut machine = Machine::new();
/// machine.load([(0, Op::Rcd.word()), (4, Op::Wpr.word()), (99, 24)]);
/// machine.load((1..).zip(copy_24_words(1)).chain((5..).zip(copy_24_words(5))));
///
/// machine.devices_mut().reader.feed([Card::from_text("HELLO, WORLD").unwrap()]);
/// machine.run(1000);
/// assert_eq!(machine.devices_mut().printer.take_lines()[0].text, "HELLO, WORLD");
/// ```
#[derive(Clone, Default)]
pub struct Devices {
    /// The card reader.
    pub reader: Reader,
    /// The card punch.
    pub punch: Punch,
    /// The on-line printer.
    pub printer: Printer,
    /// Tapes 1 to 10, so tape `n` is at `n - 1`.
    pub tapes: [TapeDrive; 10],
    /// Drums 1 to 8, so drum `n` is at `n - 1`.
    pub drums: [Drum; 8],
    /// Whether to stop when a `CPY` comes too late for a real device, or the MQ is used between
    /// two words of a tape record. Otherwise the device waits for the program.
    pub check_deadlines: bool,
    display: display::Display,
    selection: Option<selection::Selection>,
    /// When the last record will have gone by.
    busy_until: Micros,
    last_tape: Option<u8>,
}
