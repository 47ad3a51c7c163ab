//! Where things are in core, as the symbols of a linked deck tell it.

use std::ops::Range;

use emu704::{Assembly, Machine, word};

use crate::{Fault, Notation};

/// The addresses of the parts of a linked deck.
#[derive(Clone, Debug)]
pub struct MemoryMap {
    /// Free storage. It, the boxes and the push-down list may borrow from each other, and the map
    /// of a [`Session`](crate::Session) follows that.
    pub free_storage: Range<u16>,
    /// The program's constant cells.
    pub constant_cells: Range<u16>,
    /// Boxes, constants, print names and the table of small integers.
    pub integers: Range<u16>,
    /// The boxes among those.
    pub integer_boxes: Range<u16>,
    /// Boxes and constants.
    pub floats: Range<u16>,
    /// The boxes among those.
    pub float_boxes: Range<u16>,
    /// Compiled and hand-written routines.
    pub program: Range<u16>,
    /// The runtime.
    pub runtime: Range<u16>,
    /// The part of it that refills the free-storage list, marks and sweeps.
    pub collector: Range<u16>,
    /// The `ARG` cells, temporaries and globals.
    pub base_registers: Range<u16>,
    /// The words that the push-down list can hold. The end is `PDL`, so the top is `end - IR1`.
    pub push_down_list: Range<u16>,
    /// Symbols made at run time.
    pub new_symbols: Range<u16>,
    /// The program's symbols.
    pub symbols: Range<u16>,
    /// The instruction that is reached once as each collection begins.
    #[doc(hidden)]
    pub collection_begins: u16,
    /// That reached when it has marked: every live cell is then negative.
    #[doc(hidden)]
    pub collection_has_marked: u16,
    /// That reached when it has swept.
    #[doc(hidden)]
    pub collection_has_swept: u16,
    /// How the program spells lists.
    pub notation: Notation,
    pub(super) inner: Inner,
}

/// The runtime's own cells and instructions, named here for what they hold or do.
#[derive(Clone, Debug)]
pub(super) struct Inner {
    pub free: u16,
    pub spare: u16,
    pub borders: Option<Borders>,
    /// The instruction that starts each item.
    pub item_call: Option<u16>,
    pub gap_first: u16,
    pub gap_end: u16,
    pub collections: u16,
    pub extra_roots_link: u16,
    pub collector_ir1: u16,
    pub mark_bits: Range<u16>,
    /// The cells that hold the last integer box and the last float box given out.
    pub last_boxes: Option<[u16; 2]>,
    pub is_mutable: bool,
    pub is_tortured: bool,
    pub items: u16,
    pub end_of_items: u16,
    pub next_item: u16,
    /// What outlasts an entry at the prompt, if the deck has it: the count of `GENSYM`, and the line
    /// that has been begun, with its accents.
    pub lasting: [Option<Range<u16>>; 3],
    pub final_halt: u16,
    pub error_halt: u16,
    pub erred: u16,
    pub error_value: u16,
    pub error_text: u16,
    pub error_place: u16,
    pub error_ir1: u16,
    pub error_ir4: u16,
    pub message_lines: u16,
    /// The instruction reached as a line is finished. A deck of version 0.1 has none.
    pub line_sent: Option<u16>,
    pub line_is_diagnostic: u16,
    pub line_ending: u16,
    pub accents_ending: Option<u16>,
    pub catch: u16,
    pub exits: Vec<(Fault, u16)>,
    /// The heads of the printer's loops, which may run for ever.
    pub printing_loops: Vec<u16>,
    pub nil: u16,
    pub pname: u16,
    pub reads_strings: bool,
}

/// In a deck whose parts borrow from each other, the cells that say where they are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Borders {
    end_of_cells: u16,
    /// No cell, but the address at which the cells have just their share.
    end_of_share: u16,
    empty_ir1: u16,
    pointer_to_list: u16,
    /// The spans of the two kinds of boxes, and the length of the table of marks.
    boxes: Option<[u16; 3]>,
}

impl MemoryMap {
    /// `None` if the assembly is not a deck that the linker made.
    pub fn of(assembly: &Assembly) -> Option<MemoryMap> {
        let map = Self::of_symbols(|symbol| assembly.symbol(symbol));
        map.filter(|map| assembly.start() == map.runtime.start)
    }

    pub(super) fn of_symbols(at: impl Fn(&str) -> Option<u16>) -> Option<MemoryMap> {
        let own = |symbol: &str| at(&format!("(${symbol}"));
        let range =
            |start, end| Some(at(start)?..at(end)?).filter(|range| range.start <= range.end);
        let bottom = at("PDL")?.checked_sub(own("EMPTY")?)? + 1;
        let borders = || {
            Some(Borders {
                end_of_cells: own("RTOP")?,
                end_of_share: at("(MOST)")?,
                empty_ir1: own("NTEMP")?,
                pointer_to_list: own("VPDL")?,
                boxes: (|| Some([own("ISPAN")?, own("FSPAN")?, own("NBIT")?]))(),
            })
        };
        // The second of two ranges is that of a deck of version 0.1.
        Some(MemoryMap {
            free_storage: range("(HEAP)", "(ENDF)").or(range("(HEAP)", "(LIST)"))?,
            constant_cells: range("(LIST)", "(HEAP)").or(range("(LIST)", "(ATOM)"))?,
            integers: range("(ATOM)", "(FLO)")?,
            integer_boxes: range("(IBOX)", "(INTS)").or(range("(ATOM)", "(INTS)"))?,
            floats: range("(FLO)", "(CODE)")?,
            float_boxes: range("(FBOX)", "(FEND)").or(range("(FLO)", "(FLOS)"))?,
            program: range("(CODE)", "(MAIN)")?,
            runtime: range("(MAIN)", "ARG1")?,
            collector: own("(GC2)")?..at("(ENDG)")?,
            base_registers: range("ARG1", "(ENDB)").or(range("ARG1", "(BITS)"))?,
            push_down_list: bottom..at("PDL")?,
            new_symbols: range("(SYM)", "(SYMS)")?,
            symbols: at("(SYMS)")?..word::CORE_WORDS as u16,
            collection_begins: at("(BEGN)")?,
            collection_has_marked: at("(MRKD)")?,
            collection_has_swept: at("(SWPT)")?,
            notation: *[Notation::Paper, Notation::Lisp15, Notation::Roots]
                .get(usize::from(own("STYLE")?))?,
            inner: Inner {
                free: own("FREE")?,
                spare: own("SPARE")?,
                borders: borders(),
                item_call: own("RUN"),
                gap_first: own("GAPLO")?,
                gap_end: own("GAPHI")?,
                collections: own("COUNT")?,
                extra_roots_link: own("ROOTS")?,
                collector_ir1: own("RECL1")?,
                mark_bits: at("(BITS)")?..at("(BITS)")? + own("NBITS")?,
                last_boxes: own("ILAST").zip(own("FLAST")).map(Into::into),
                is_mutable: own("MUTE")? != 0,
                is_tortured: own("TORT")? != 0,
                items: at("(ITEM)")?,
                end_of_items: at("(ITND)")?,
                lasting: [
                    own("GCNT").map(|count| count..count + 1),
                    own("SIDE").zip(own("ALINE")).map(|(first, end)| first..end),
                    own("ABOVE").zip(own("ACNTS")).map(|(first, end)| first..end),
                ],
                next_item: own("ITEM")?,
                final_halt: at("(STOP)")?,
                error_halt: at("(HALT)")?,
                erred: own("ERRED")?,
                error_value: own("EVAL")?,
                error_text: own("ETEXT")?,
                error_place: own("PLACE")?,
                error_ir1: own("EIR1")?,
                error_ir4: own("EIR4")?,
                message_lines: own("LIMIT")?,
                line_sent: at("(SENT)"),
                line_is_diagnostic: own("SIDE")?,
                line_ending: own("MORE")?,
                accents_ending: own("ABOVE"),
                catch: own("CATCH")?,
                exits: Fault::ALL
                    .iter()
                    .filter_map(|&fault| Some((fault, at(fault.exit())?)))
                    .collect(),
                printing_loops: ["(VETS)", "(PRIN)"].into_iter().filter_map(&at).collect(),
                nil: at(".NIL")?,
                pname: at(".PNAME")?,
                reads_strings: at("(GETC)").is_some(),
            },
        })
    }

    /// Takes note of where the runtime has put the borders, unless it is in the middle of that.
    pub(super) fn follow_borders(&mut self, machine: &Machine) {
        let Some(borders) = self.inner.borders else { return };
        let pointer = |cell| word::complement(word::decrement(machine.word(cell)));
        let (end_of_cells, top) = (pointer(borders.end_of_cells), pointer(borders.pointer_to_list));
        let bottom = top.saturating_sub(word::decrement(machine.word(borders.empty_ir1))) + 1;
        if !(self.free_storage.start..bottom).contains(&end_of_cells) || top > self.program.start {
            return;
        }
        (self.free_storage.end, self.push_down_list) = (end_of_cells, bottom..top);
        if let Some([integers, floats, marks]) = borders.boxes {
            let lowest = pointer(integers).min(self.integer_boxes.end);
            self.inner.mark_bits =
                lowest.saturating_sub(word::address(machine.word(marks)))..lowest;
            (self.integers.start, self.integer_boxes.start) = (self.inner.mark_bits.start, lowest);
            self.float_boxes.end = word::complement(word::address(machine.word(floats)));
        }
    }

    /// The cells that a program can count on, or those that it has if they are more.
    pub(super) fn most_cells(&self) -> usize {
        let share = self.inner.borders.map_or(0, |borders| borders.end_of_share);
        (self.free_storage.start..self.free_storage.end.max(share)).len()
    }

    /// Where cells can be, constant or not.
    pub(super) fn cells(&self) -> Range<u16> {
        let (free, constant) = (&self.free_storage, &self.constant_cells);
        free.start.min(constant.start)..free.end.max(constant.end)
    }

    /// Whether an instruction at `address` must be a return word, wherever the push-down list is.
    #[doc(hidden)]
    pub fn is_return_word(&self, address: u16) -> bool {
        let is_below_code = (self.free_storage.start..self.program.start).contains(&address);
        is_below_code || self.push_down_list.contains(&address)
    }

    /// Whether the instruction at `address` is the one that starts each item.
    #[doc(hidden)]
    pub fn starts_items(&self, address: u16) -> bool {
        self.inner.item_call == Some(address)
    }

    /// What IR1 holds when the push-down list is empty.
    pub fn empty_ir1(&self) -> u16 {
        self.push_down_list.len() as u16 + 1
    }
}
