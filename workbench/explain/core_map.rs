//! What each of the 32,768 words is being used for, at one moment.

use std::ops::Range;

use emu704::Machine;
use emu704::word::{self, CORE_WORDS};
use lisp704_runtime::{Core, MemoryMap};

pub struct CoreMap {
    uses: Vec<Use>,
}

/// `page/core.js` knows each by its letter.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Use {
    Free = b'f',
    Taken = b't',
    Marked = b'm',
    Garbage = b'g',
    Constants = b'c',
    Boxes = b'b',
    Program = b'p',
    Runtime = b'r',
    Pushed = b'd',
    Unpushed = b'u',
    Symbols = b's',
    Nothing = b'n',
}

impl CoreMap {
    /// The core when no cell is marked, with so many words on the push-down list.
    pub fn of(machine: &Machine, memory: &MemoryMap, depth: u16) -> Self {
        let (core, list) = (Core::new(machine, memory), &memory.push_down_list);
        let mut map = Self { uses: vec![Use::Nothing; CORE_WORDS] };
        map.fill(0..list.start, Use::Runtime);
        map.fill(memory.free_storage.clone(), Use::Taken);
        map.fill(core.gap(), Use::Free);
        core.free_list().for_each(|address| map.fill(address..address + 1, Use::Free));
        map.fill(memory.constant_cells.clone(), Use::Constants);
        map.fill(memory.integers.start..memory.program.start, Use::Constants);
        map.fill(memory.integer_boxes.clone(), Use::Boxes);
        map.fill(memory.float_boxes.clone(), Use::Boxes);
        map.fill(memory.program.clone(), Use::Program);
        map.fill(list.clone(), Use::Unpushed);
        map.fill(list.start..list.end.min(list.start + depth), Use::Pushed);
        map.fill(memory.new_symbols.start..memory.symbols.end, Use::Symbols);
        map
    }

    /// The same core once the collector has made the cells that it can reach negative.
    pub fn after_marking(&self, machine: &Machine) -> Self {
        let uses = self.uses.iter().zip(machine.core()).map(|(&before, &word)| match before {
            Use::Taken if word::is_negative(word) => Use::Marked,
            Use::Taken => Use::Garbage,
            other => other,
        });
        Self { uses: uses.collect() }
    }

    /// Each run of like words as its letter, and its length if that is not 1: `r100t5ft2`.
    pub fn runs(&self) -> String {
        let run = |words: &[Use]| match (char::from(words[0] as u8), words.len()) {
            (letter, 1) => letter.to_string(),
            (letter, length) => format!("{letter}{length}"),
        };
        self.uses.chunk_by(PartialEq::eq).map(run).collect()
    }

    fn fill(&mut self, addresses: Range<u16>, with: Use) {
        if let Some(words) = self.uses.get_mut(addresses.start.into()..addresses.end.into()) {
            words.fill(with);
        }
    }
}
