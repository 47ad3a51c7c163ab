//! From addresses back to the source: for errors, the profile, the debugger and the explain page.

mod calls;

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use emu704::{SapCards, word};
use lisp704_runtime::Deck;

use super::frames::{Frame, Held, Registers, frames_of};
use super::hand_written::{self, HandWrittenWord};
use super::library_calls::library_calls;
use super::loops::back_edges;
use super::opening::{self, Opening};
use super::source_forms::SourceForm;
use crate::Span;
use crate::backend::instruction::{Instruction, Place};
use crate::expansions::Expansions;
use crate::forms::{self, Origin, SlowPath};
use crate::ir::{GlobalId, Site, SiteId, Storage};
use crate::link;
pub use calls::{Activation, Binding};

/// What each word of compiled code is for.
#[derive(Clone, Debug)]
pub struct Map {
    routines: Vec<RoutineInfo>,
    words: HashMap<u16, CodeWord>,
    sites: Vec<Site>,
    /// The name and origin of each function that a site may be in.
    functions: Vec<(Rc<str>, Origin)>,
    /// By routine.
    frames: Vec<Vec<Frame>>,
    push_down_list: u16,
    /// The runtime's cell that points at `PDL`, which may have moved.
    pointer_to_list: Option<u16>,
    /// By routine.
    openings: Vec<Opening>,
    /// From the last instruction of a loop to the first.
    loops: HashSet<(u16, u16)>,
    /// The name and the address of each, and whether it holds a raw integer.
    globals: Vec<(Rc<str>, u16, bool)>,
    definitions: Vec<(Rc<str>, Span)>,
    hand_written: HashMap<u16, HandWrittenWord>,
    library_calls: HashMap<Span, Option<Rc<str>>>,
    expansions: Expansions,
    slow_paths: Vec<SlowPath>,
    interpreted: Vec<SourceForm>,
}

/// A compiled routine: a function, an item, or a helper that the compiler made for one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RoutineInfo {
    /// The LISP name of the function that it was made from.
    pub name: Rc<str>,
    /// Its name in the IR, which no other routine has. An item's heading in the SAP lacks the number.
    pub title: String,
    /// Whose it is.
    pub origin: Origin,
    /// Its source.
    pub span: Span,
    /// The address of its first instruction.
    pub entry: u16,
    /// Its lines of the deck, counted from 0: its heading, its instructions, and its cells.
    #[doc(hidden)]
    pub lines: Range<usize>,
}

/// An instruction of compiled code.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CodeWord {
    /// An index into [`Map::routines`].
    pub routine: usize,
    /// Each time that it runs, the program has taken one more cell.
    pub takes_cell: bool,
    site: SiteId,
    frame: u32,
}

impl Map {
    /// The macro calls of the program. Code that a macro wrote has the span of its call.
    #[doc(hidden)]
    pub fn expansions(&self) -> &Expansions {
        &self.expansions
    }

    /// The library's function that the call at that place names.
    #[doc(hidden)]
    pub fn library_function(&self, call: Span) -> Option<Rc<str>> {
        self.library_calls.get(&call)?.clone()
    }

    /// The places that force something costly on the program, in the order of the text.
    pub fn slow_paths(&self) -> &[SlowPath] {
        &self.slow_paths
    }

    /// The definitions and items that were left to the interpreter.
    #[doc(hidden)]
    pub fn interpreted(&self) -> &[SourceForm] {
        &self.interpreted
    }

    pub(crate) fn with_interpreted(self, interpreted: Vec<SourceForm>) -> Self {
        Self { interpreted, ..self }
    }

    /// The routines, in the order of the deck.
    pub fn routines(&self) -> &[RoutineInfo] {
        &self.routines
    }

    /// The instruction at that address, if it is compiled code.
    pub fn word(&self, address: u16) -> Option<CodeWord> {
        self.words.get(&address).copied()
    }

    /// How one of [`Map::routines`] is entered.
    ///
    /// # Panics
    ///
    /// If there is no routine of that index.
    #[doc(hidden)]
    pub fn opening(&self, routine: usize) -> &Opening {
        &self.openings[routine]
    }

    /// Whether control that passes from the one instruction to the other goes round a loop.
    #[doc(hidden)]
    pub fn closes_loop(&self, from: u16, to: u16) -> bool {
        self.loops.contains(&(from, to))
    }

    /// The user's functions and their texts, whether or not they have routines.
    pub fn definitions(&self) -> &[(Rc<str>, Span)] {
        &self.definitions
    }

    /// The global and special variables.
    pub fn globals(&self, core: impl Fn(u16) -> u64) -> Vec<Binding> {
        let binding = |&(ref name, address, is_raw): &(Rc<str>, u16, bool)| Binding {
            name: name.clone(),
            held: match is_raw {
                true => Held::Integer(word::to_integer(core(address))),
                false => Held::Pointer(word::decrement(core(address))),
            },
            address: Some(address),
        };
        self.globals.iter().map(binding).collect()
    }

    /// The value that a routine has just returned.
    #[doc(hidden)]
    pub fn result(&self, routine: usize, registers: Registers) -> Option<Held> {
        self.opening(routine).result(registers)
    }

    /// The card of a routine in machine language that made the word at that address.
    #[doc(hidden)]
    pub fn hand_written_card(&self, address: u16) -> Option<Span> {
        Some(self.hand_written.get(&address)?.span)
    }

    /// `by_hand` has the files of machine language, with their numbers among the sources.
    pub(crate) fn new(
        linked: &link::Program,
        deck: &Deck,
        by_hand: &[(usize, SapCards)],
        forms: &forms::Program,
    ) -> Self {
        let link::Program { ir: program, routines, text, names } = *linked;
        let (assembly, first_line) = (&deck.assembly, deck.first_lines.code);
        let mut words = HashMap::new();
        let mut code = vec![Vec::new(); routines.len()];
        for &(line, routine, instruction) in &text.instructions {
            let address = assembly.placements()[first_line + line].location;
            let Instruction { takes_cell, site, frame, .. } = instruction;
            words.insert(address, CodeWord { routine, takes_cell, site, frame });
            code[routine].push((address, instruction));
        }
        let (mut openings, mut loops) = (Vec::new(), HashSet::new());
        for (routine, code) in routines.iter().zip(&code) {
            let edges = back_edges(routine);
            loops.extend(edges.iter().map(|&(from, to)| (code[from].0, code[to].0)));
            let invariants = opening::invariants(program, routine, names, assembly);
            openings.push(Opening::new(program, routine, code, invariants, !edges.is_empty()));
        }
        let globals = program.globals.iter().zip(0..).filter_map(|(global, number)| {
            let label = names.place(Place::Global(GlobalId(number)))?;
            let is_raw = global.storage == Storage::Counter;
            let lasts = is_raw || matches!(global.storage, Storage::Permanent(_));
            Some((global.name.clone(), assembly.symbol(label)?, is_raw)).filter(|_| lasts)
        });
        let definitions = (program.functions.iter())
            .filter(|function| function.origin == Origin::User && function.role.is_none());
        Self {
            slow_paths: forms.slow_paths.clone(),
            routines: routine_infos(linked, deck),
            words,
            library_calls: library_calls(forms),
            expansions: forms.expansions.clone(),
            interpreted: Vec::new(),
            sites: program.sites.clone(),
            functions: program
                .functions
                .iter()
                .map(|each| (each.name.clone(), each.origin))
                .collect(),
            frames: routines
                .iter()
                .map(|routine| frames_of(program, routine, names, assembly))
                .collect(),
            push_down_list: assembly.symbol("PDL").unwrap_or_default(),
            pointer_to_list: assembly.symbol("($VPDL"),
            openings,
            loops,
            globals: globals.collect(),
            definitions: definitions.map(|each| (each.name.clone(), each.span)).collect(),
            hand_written: hand_written::words(program, deck, by_hand),
        }
    }
}

fn routine_infos(linked: &link::Program, deck: &Deck) -> Vec<RoutineInfo> {
    let titles = linked.ir.function_titles();
    let mut start = deck.first_lines.code;
    let infos = linked.routines.iter().zip(&linked.text.routine_ends).map(|(routine, end)| {
        let (function, end) = (&linked.ir[routine.function], deck.first_lines.code + end);
        RoutineInfo {
            name: function.name.clone(),
            title: titles[&routine.function].clone(),
            origin: function.origin,
            span: function.span,
            entry: deck
                .assembly
                .symbol(linked.names.function(routine.function))
                .unwrap_or_default(),
            lines: std::mem::replace(&mut start, end)..end,
        }
    });
    infos.collect()
}
