//! The whole machine: processor, core and devices, and the console from which they are run.

mod input_output;
mod load_from;
mod run;
mod stop;

use std::time::Duration;

pub use load_from::LoadFrom;
pub use stop::Stop;

use crate::devices::{Devices, Micros};
use crate::processor::{Accumulator, Indicators, Processor};
use crate::{CoreSize, word};

/// The time of one cycle, in microseconds.
pub const CYCLE_MICROSECONDS: u64 = 12;

/// An IBM 704. Addresses wrap at the size of its core, and words are cut to 36 bits.
///
/// ```
/// use emu704::{Machine, Op, Stop};
///
/// let mut machine = Machine::new();
/// machine.load((100..).zip([
///     Op::Cla.word() | 104,
///     Op::Add.word() | 104,
///     Op::Sto.word() | 105,
///     Op::Hpr.word(),
///     21,
/// ]));
/// machine.set_location(100);
///
/// assert_eq!(machine.run(1000), Stop::Halted { location: 103 });
/// assert_eq!(machine.word(105), 42);
/// assert_eq!((machine.instructions(), machine.cycles()), (4, 8));
/// ```
#[derive(Clone)]
pub struct Machine {
    processor: Processor,
    devices: Devices,
    /// The time spent waiting for devices.
    waited: Micros,
}

impl Machine {
    /// A machine of 32,768 words, with everything zero, every switch up, no cards and no tapes.
    pub fn new() -> Machine {
        Machine::with_core(CoreSize::K32)
    }

    /// As [`Machine::new`], with this much core.
    pub fn with_core(size: CoreSize) -> Machine {
        Machine { processor: Processor::new(size), devices: Devices::default(), waited: 0 }
    }

    /// Stores each word at its address.
    pub fn load(&mut self, words: impl IntoIterator<Item = (u16, u64)>) {
        for (address, word) in words {
            self.set_word(address, word);
        }
    }

    /// All of core. Beyond the end of a small core the words are zero.
    pub fn core(&self) -> &[u64; word::CORE_WORDS] {
        &self.processor.core
    }

    /// The word at an address.
    #[inline]
    pub fn word(&self, address: u16) -> u64 {
        self.processor.core[usize::from(self.wrap(address))]
    }

    /// Stores one word.
    pub fn set_word(&mut self, address: u16, word: u64) {
        self.processor.core[usize::from(self.wrap(address))] = word & word::MASK;
    }

    /// The instruction counter: where the next instruction will be taken from.
    #[inline]
    pub fn location(&self) -> u16 {
        self.processor.registers.location
    }

    /// Sets the instruction counter.
    pub fn set_location(&mut self, location: u16) {
        self.processor.registers.location = self.wrap(location);
    }

    /// The accumulator.
    pub fn ac(&self) -> Accumulator {
        self.processor.registers.ac
    }

    /// Sets the accumulator.
    pub fn set_ac(&mut self, ac: Accumulator) {
        self.processor.registers.ac = ac;
    }

    /// The multiplier-quotient register.
    pub fn mq(&self) -> u64 {
        self.processor.registers.mq
    }

    /// Sets the multiplier-quotient register.
    pub fn set_mq(&mut self, mq: u64) {
        self.processor.registers.mq = mq & word::MASK;
    }

    /// Index register 1, 2 or 4; for any other tag, the OR of those that it names.
    pub fn index(&self, tag: u8) -> u16 {
        self.processor.registers.index(tag)
    }

    /// Sets the index registers that the tag names.
    pub fn set_index(&mut self, tag: u8, value: u16) {
        self.processor.registers.set_index(tag, self.wrap(value));
    }

    /// The address that an instruction would use now: its own, less the index if it is indexable.
    pub fn effective_address(&self, instruction: u64) -> u16 {
        self.processor.address_used_by(instruction)
    }

    /// The indicators and sense lights.
    pub fn indicators(&self) -> Indicators {
        self.processor.registers.indicators
    }

    /// Sets the indicators and sense lights.
    pub fn set_indicators(&mut self, indicators: Indicators) {
        self.processor.registers.indicators = indicators;
    }

    /// Sense switches 1 to 6; true is down.
    pub fn switches(&self) -> [bool; 6] {
        self.processor.registers.switches
    }

    /// Sets sense switches 1 to 6.
    pub fn set_switches(&mut self, switches: [bool; 6]) {
        self.processor.registers.switches = switches;
    }

    /// The reader, printer, punch, tapes and drums.
    pub fn devices(&self) -> &Devices {
        &self.devices
    }

    /// The devices, to give them input or take their output.
    pub fn devices_mut(&mut self) -> &mut Devices {
        self.devices.catch_up(self.now());
        &mut self.devices
    }

    /// The instructions executed so far.
    #[inline]
    pub fn instructions(&self) -> u64 {
        self.processor.instructions
    }

    /// The cycles that they took, leaving out waits for devices.
    #[inline]
    pub fn cycles(&self) -> u64 {
        self.processor.cycles
    }

    /// How long a real 704 would have taken, waits for devices included.
    pub fn elapsed(&self) -> Duration {
        Duration::from_micros(self.now())
    }

    #[inline]
    fn wrap(&self, address: u16) -> u16 {
        self.processor.size.wrap(address)
    }

    fn now(&self) -> Micros {
        self.cycles() * CYCLE_MICROSECONDS + self.waited
    }
}

impl Default for Machine {
    fn default() -> Machine {
        Machine::new()
    }
}
