//! Reads LISP values out of core. Any words at all can be read: rubbish gives rubbish, not a panic.

use std::ops::Range;

use emu704::word::{self, complement};
use emu704::{Machine, bcd};

use super::MemoryMap;
use crate::spelling;

/// A view of a machine's core as LISP data. A value is 15 bits: the complement of an address.
#[derive(Clone, Copy)]
pub struct Core<'a> {
    pub(super) machine: &'a Machine,
    pub(super) map: &'a MemoryMap,
}

/// What a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `NIL`.
    Nil,
    /// A cell that is not a closure.
    Cell,
    /// A cell whose `CAR` is code.
    Closure,
    /// An integer, or a word of a print name.
    Integer(i64),
    /// A floating-point word.
    Float(u64),
    /// The address of an instruction or of a word of the push-down list.
    Code(u16),
    /// A symbol other than `NIL`, or else an [object](Core::object).
    Symbol,
    /// It points below the cells, so it is no value.
    Rubbish,
}

impl<'a> Core<'a> {
    /// A view of a machine that holds the deck of this map.
    pub fn new(machine: &'a Machine, map: &'a MemoryMap) -> Self {
        Core { machine, map }
    }

    /// Classifies a value.
    pub fn kind(&self, value: u16) -> Kind {
        let (address, map) = (complement(value), self.map);
        let word = self.machine.word(address);
        let is_code = |address| (map.program.start..map.new_symbols.start).contains(&address);
        match address {
            0 => Kind::Nil,
            _ if address < map.cells().start => Kind::Rubbish,
            _ if address < map.integers.start => match is_code(complement(word::address(word))) {
                true => Kind::Closure,
                false => Kind::Cell,
            },
            _ if map.integers.contains(&address) => Kind::Integer(word::to_integer(word)),
            _ if map.floats.contains(&address) => Kind::Float(word),
            _ if is_code(address) => Kind::Code(address),
            _ => Kind::Symbol,
        }
    }

    /// The `CAR` and `CDR` of a cell or closure.
    pub fn halves(&self, value: u16) -> Option<(u16, u16)> {
        let word = self.fetch(value);
        matches!(self.kind(value), Kind::Cell | Kind::Closure)
            .then(|| (word::address(word), word::decrement(word)))
    }

    /// The association list of a symbol, `NIL` included.
    pub fn association_list(&self, value: u16) -> Option<u16> {
        match self.kind(value) {
            Kind::Nil => Some(self.decrement(self.map.inner.nil)),
            Kind::Symbol if self.object_parts(value).is_none() => {
                Some(word::decrement(self.fetch(value)))
            }
            _ => None,
        }
    }

    /// The print name of a symbol.
    pub fn name(&self, value: u16) -> Option<String> {
        let pname = complement(self.map.inner.pname);
        let mut elements = self.elements(self.association_list(value)?).peekable();
        while let Some(element) = elements.next() {
            let next = elements.peek().copied();
            if let Some(words) =
                next.filter(|&next| element == pname && self.halves(next).is_some())
            {
                let codes = self.elements(words).flat_map(|each| bcd::unpack(self.fetch(each)));
                return Some(spelling::text(codes));
            }
        }
        None
    }

    /// Whether `GENSYM` made this symbol, so that `READ` cannot find it.
    #[doc(hidden)]
    pub fn is_uninterned(&self, symbol: u16) -> bool {
        word::tag(self.fetch(symbol)) == 1
    }

    /// The cells that can be had without collecting. While a loop that builds a list is running,
    /// those that it has taken are still counted.
    pub fn free_cells(&self) -> usize {
        self.free_list().count() + self.gap().len()
    }

    /// The words on the push-down list, unless the runtime may have put IR1 to another use.
    pub fn push_down_depth(&self) -> Option<usize> {
        let (map, location) = (self.map, self.machine.location());
        let landmarks =
            [map.collection_begins, map.collection_has_marked, map.collection_has_swept];
        let ir1 = match location {
            _ if landmarks.contains(&location) => self.decrement(map.inner.collector_ir1),
            _ if location == map.inner.error_halt + 1 => self.decrement(map.inner.error_ir1),
            _ if map.runtime.contains(&location) => return None,
            _ => self.machine.index(1),
        };
        map.empty_ir1().checked_sub(ir1).map(usize::from)
    }

    /// The collections begun so far.
    pub fn collections(&self) -> u64 {
        self.machine.word(self.map.inner.collections)
    }

    /// The index of the item that is running, or was last.
    pub fn item(&self) -> Option<usize> {
        let next = complement(self.decrement(self.map.inner.next_item));
        next.checked_sub(self.map.inner.items + 1).map(usize::from)
    }

    /// The addresses of the cells on the free-storage list, and of those that torture holds back.
    pub fn free_list(&self) -> impl Iterator<Item = u16> + use<'a> {
        let inner = &self.map.inner;
        let held_back = if inner.is_tortured { self.decrement(inner.spare) } else { 0 };
        let heads = [self.decrement(inner.free), held_back];
        let distinct = if heads[0] == heads[1] { 1 } else { 2 };
        let core = *self;
        heads.into_iter().take(distinct).flat_map(move |head| core.cells(head)).map(complement)
    }

    /// The addresses of the cells that are free but on no list yet. They may hold anything.
    #[doc(hidden)]
    pub fn gap(&self) -> Range<u16> {
        let address = |cell| complement(self.decrement(cell));
        address(self.map.inner.gap_first)..address(self.map.inner.gap_end)
    }

    pub(super) fn fetch(&self, value: u16) -> u64 {
        self.machine.word(complement(value))
    }

    pub(super) fn decrement(&self, address: u16) -> u16 {
        word::decrement(self.machine.word(address))
    }

    /// The cells of a list, or of a circular one more than there are.
    pub(super) fn cells(self, list: u16) -> impl Iterator<Item = u16> + use<'a> {
        let cells = self.map.cells();
        let most = cells.len() + 1;
        std::iter::successors(Some(list), move |&cell| Some(word::decrement(self.fetch(cell))))
            .take_while(move |&cell| cells.contains(&complement(cell)))
            .take(most)
    }

    pub(super) fn elements(self, list: u16) -> impl Iterator<Item = u16> + use<'a> {
        self.cells(list).map(move |cell| word::address(self.fetch(cell)))
    }
}
