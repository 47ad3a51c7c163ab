//! Checks a collection: finds what is live before it, by other means, and compares afterwards.

use std::fmt;
use std::ops::Range;

use emu704::Op;
use emu704::word::{self, CORE_WORDS, complement};

use super::Core;

/// The first thing found wrong with the core, before or after a collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damage {
    /// The word at fault.
    pub address: u16,
    /// What is wrong with it.
    pub problem: &'static str,
}

impl fmt::Display for Damage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the word at {:05o} {}", self.address, self.problem)
    }
}

impl std::error::Error for Damage {}

/// The core as a collection begins, and which of its words can be reached.
#[derive(Clone)]
pub struct Census {
    words: Vec<u64>,
    is_live: Vec<bool>,
    live_boxes: Vec<u16>,
}

impl Census {
    /// Fails if the program can reach what is free, as it can after hiding a pointer from the
    /// collection before.
    pub fn take(core: Core) -> Result<Census, Damage> {
        let (map, words) = (core.map, core.machine.core().to_vec());
        let mut census = Census { words, is_live: vec![false; CORE_WORDS], live_boxes: Vec::new() };
        let (gap, mut pending) = (core.gap(), roots(core));
        while let Some(value) = pending.pop() {
            let (address, word) = (complement(value), core.fetch(value));
            if std::mem::replace(&mut census.is_live[usize::from(address)], true) {
                continue;
            }
            if map.free_storage.contains(&address) {
                ensure(!gap.contains(&address), address, "can be reached, but is a free cell")?;
                ensure(word & (word::PREFIX | word::TAG) == 0, address, "is live, but is no cell")?;
                pending.extend(halves(word));
            } else if map.new_symbols.contains(&address) {
                ensure(word != 0, address, "can be reached, but is a free symbol")?;
                pending.push(word::decrement(word));
            } else if let Some(is_given) = box_is_given_out(core, address) {
                ensure(is_given, address, "can be reached, but is a free box")?;
                census.live_boxes.push(address);
            }
        }
        for address in core.free_list() {
            ensure(!census.is_live(address), address, "can be reached, but is a free cell")?;
        }
        if !map.inner.is_mutable {
            census.check_constants(core)?;
        }
        Ok(census)
    }

    pub fn compare(self, core: Core) -> Result<(), Damage> {
        let map = core.map;
        self.check_free_storage(core)?;
        for address in map.new_symbols.clone() {
            match self.is_live(address) {
                true => self.check_unchanged(core, address..address + 1)?,
                false => ensure(core.machine.word(address) == 0, address, "is a lost symbol")?,
            }
        }
        for &address in &self.live_boxes {
            ensure(box_is_marked(core, address), address, "is a live box, but is not marked")?;
        }
        let marks =
            map.inner.mark_bits.clone().map(|address| core.machine.word(address).count_ones());
        let is_exact = marks.sum::<u32>() as usize == self.live_boxes.len();
        ensure(is_exact, map.inner.mark_bits.start, "starts a table that marks dead boxes")?;
        let rest = [
            map.cells().start..map.free_storage.start,
            map.free_storage.end..map.runtime.start,
            map.base_registers.start..map.new_symbols.start,
            map.symbols.clone(),
        ];
        let marks = &map.inner.mark_bits;
        rest.into_iter().try_for_each(|Range { start, end }| {
            self.check_unchanged(core, start..end.min(marks.start))?;
            self.check_unchanged(core, start.max(marks.end)..end)
        })
    }

    /// Each cell must be exactly one of three things: live, on the free list, or in the gap.
    fn check_free_storage(&self, core: Core) -> Result<(), Damage> {
        let (storage, gap) = (&core.map.free_storage, core.gap());
        let mut is_listed = vec![false; CORE_WORDS];
        for address in core.free_list() {
            let is_free = storage.contains(&address) && !self.is_live(address);
            ensure(is_free, address, "is in use, but is on the free-storage list")?;
            let is_repeated = std::mem::replace(&mut is_listed[usize::from(address)], true);
            ensure(!is_repeated && !gap.contains(&address), address, "is free twice over")?;
            let is_link = core.machine.word(address) & word::PREFIX == 0;
            ensure(is_link, address, "is a free cell with a prefix")?;
        }
        let in_gap = self.is_live.get(span(&gap)).unwrap_or_default();
        if in_gap.contains(&true) {
            let address = gap.clone().find(|&address| self.is_live(address)).unwrap_or(gap.start);
            return Err(Damage { address, problem: "is in use, but is in the gap" });
        }
        for address in (storage.start..gap.start).chain(gap.end..storage.end) {
            match self.is_live(address) {
                true => self.check_unchanged(core, address..address + 1)?,
                false => ensure(is_listed[usize::from(address)], address, "is a lost cell")?,
            }
        }
        Ok(())
    }

    /// The collector does not look at constants that the compiler has promised are never altered.
    fn check_constants(&self, core: Core) -> Result<(), Damage> {
        let map = core.map;
        for address in map.constant_cells.clone().chain(map.symbols.clone()) {
            for half in halves(self.words[usize::from(address)]).map(complement) {
                let ranges =
                    [&map.free_storage, &map.integer_boxes, &map.float_boxes, &map.new_symbols];
                let is_constant = ranges.iter().all(|range| !range.contains(&half));
                ensure(is_constant, address, "is a constant, but points at what can be reclaimed")?;
            }
        }
        Ok(())
    }

    fn check_unchanged(&self, core: Core, range: Range<u16>) -> Result<(), Damage> {
        if self.words.get(span(&range)) == core.machine.core().get(span(&range)) {
            return Ok(());
        }
        let is_changed =
            |&address: &u16| self.words[usize::from(address)] != core.machine.word(address);
        let address = range.clone().find(is_changed).unwrap_or(range.start);
        Err(Damage { address, problem: "is in use, but was changed by the collector" })
    }

    fn is_live(&self, address: u16) -> bool {
        self.is_live[usize::from(address)]
    }
}

fn roots(core: Core) -> Vec<u16> {
    let (map, machine) = (core.map, core.machine);
    let ir1 = core.decrement(map.inner.collector_ir1);
    let mut places: Vec<u16> = map.base_registers.clone().collect();
    if map.inner.is_mutable {
        places.extend(map.constant_cells.clone().chain(map.symbols.clone()));
    }
    let call = complement(core.decrement(map.inner.extra_roots_link));
    let after_call = (call + 1..map.runtime.end).map(|address| machine.word(address));
    let nops = after_call.take_while(|&word| word & !(word::TAG | word::ADDRESS) == Op::Nop.word());
    places.extend(
        nops.map(|nop| word::address(nop).wrapping_sub(if word::tag(nop) == 1 { ir1 } else { 0 })),
    );
    places.extend(live_words_of_push_down_list(core, ir1));

    let mut roots: Vec<u16> =
        places.into_iter().flat_map(|place| halves(machine.word(place))).collect();
    let cdr = |value| word::decrement(core.fetch(value));
    let has_properties =
        |&symbol: &u16| word::tag(core.fetch(symbol)) == 0 && cdr(cdr(cdr(symbol))) != 0;
    roots.extend(map.new_symbols.clone().map(complement).filter(has_properties));
    roots
}

fn live_words_of_push_down_list(core: Core, ir1: u16) -> Vec<u16> {
    const SLOTS_TO_A_MASK: u16 = 15;
    let list = &core.map.push_down_list;
    let (mut live, mut top) = (Vec::new(), list.end.saturating_sub(ir1));
    while list.contains(&top) {
        let word = core.machine.word(top);
        if word::prefix(word) != 1 {
            live.push(top);
            top -= 1;
            continue;
        }
        let size = word::decrement(word).clamp(1, top);
        top -= size;
        let is_in_mask = |slot: &u16| {
            let mask = word::address(word).wrapping_sub(1 + slot / SLOTS_TO_A_MASK);
            core.decrement(mask) >> (slot % SLOTS_TO_A_MASK) & 1 == 1
        };
        live.extend((0..size - 1).filter(is_in_mask).map(|slot| top + 1 + slot));
    }
    live
}

/// `None` if the address is not that of a box. Boxes are given out from the highest down.
fn box_is_given_out(core: Core, address: u16) -> Option<bool> {
    let ranges = [&core.map.integer_boxes, &core.map.float_boxes];
    let kind = ranges.iter().position(|range| range.contains(&address))?;
    let last = complement(core.decrement(core.map.inner.last_boxes?[kind]));
    Some(address >= last || box_is_marked(core, address))
}

fn box_is_marked(core: Core, address: u16) -> bool {
    let (value, first) = (complement(address), complement(core.map.integers.start));
    let marks = core.machine.word(core.map.inner.mark_bits.start + first / 32 - value / 32);
    marks >> (31 - value % 32) & 1 == 1
}

fn halves(word: u64) -> [u16; 2] {
    [word::address(word), word::decrement(word)]
}

fn span(range: &Range<u16>) -> Range<usize> {
    range.start.into()..range.end.into()
}

fn ensure(holds: bool, address: u16, problem: &'static str) -> Result<(), Damage> {
    if holds { Ok(()) } else { Err(Damage { address, problem }) }
}
