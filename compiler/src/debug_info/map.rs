//! From addresses back to the source: for errors, the profile, the debugger and the explain page.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use emu704::{Assembly, SapCards, word};
use lisp704_runtime::Deck;

use super::frames::{Frame, Held, Location, Registers, Variable, Walk};
use super::hand_written::{self, HandWrittenWord};
use super::loops::back_edges;
use super::opening::{self, Opening};
use super::source_forms::SourceForm;
use crate::Span;
use crate::backend::instruction::{self, Instruction, Place, Routine};
use crate::emit::Names;
use crate::expansions::Expansions;
use crate::forms::{self, Origin, SlowPath};
use crate::ir::{GlobalId, Program, Representation, Site, SiteId, Storage};
use crate::link;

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
    globals: Vec<(Rc<str>, u16)>,
    definitions: Vec<(Rc<str>, Span)>,
    hand_written: HashMap<u16, HandWrittenWord>,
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

/// An expression that is being evaluated.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Activation {
    /// The function in whose text it stands. For an item, the function at its head.
    pub function: Rc<str>,
    /// Whose that function is.
    pub origin: Origin,
    /// The expression.
    pub span: Span,
    /// The variables whose values can still be found. A call that was inlined has no frame, and
    /// its variables and its caller's are all listed with the innermost.
    pub variables: Vec<(Rc<str>, Held)>,
    /// IR1 as it is, or will be again, in the routine that holds the expression.
    pub push_down_pointer: u16,
}

/// A variable and its value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Binding {
    /// As in the source, in capitals.
    pub name: Rc<str>,
    /// Its value.
    pub held: Held,
    /// The word that holds it, unless a register does.
    pub address: Option<u16>,
}

impl Map {
    /// The macro calls of the program. Code that a macro wrote has the span of its call.
    #[doc(hidden)]
    pub fn expansions(&self) -> &Expansions {
        &self.expansions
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

    /// The expression that an instruction serves, then each inlined call that led to it.
    pub fn expressions(&self, word: CodeWord) -> Vec<Activation> {
        Site::chain(&self.sites, word.site).map(|site| self.activation(site, 0)).collect()
    }

    /// What is being evaluated, innermost first, by the frames on the push-down list. A call in
    /// tail position has left no trace. It ends at the item, or at a routine in machine language
    /// whose link cannot be found.
    pub fn backtrace(&self, registers: Registers, core: impl Fn(u16) -> u64) -> Vec<Activation> {
        let mut walk = Walk::new(registers, &core, self.end_of_list(&core));
        let (mut activations, no_frame) = (Vec::new(), Frame::default());
        // A frame takes a word at least, and calls without one go no deeper than there are routines.
        for depth in 0..word::CORE_WORDS {
            let Some(word) = self.word(walk.registers.place) else {
                let Some(card) = self.hand_written.get(&walk.registers.place) else { break };
                activations.push(Activation {
                    function: card.routine.clone(),
                    origin: Origin::User,
                    span: card.span,
                    variables: Vec::new(),
                    push_down_pointer: walk.registers.push_down_pointer,
                });
                if card.known.as_ref().and_then(|known| walk.unwind_by_hand(known)).is_some() {
                    continue;
                }
                activations.extend(self.caller_in_ir4(walk.registers));
                break;
            };
            // A routine that is only a transfer to itself has described no frame.
            let frame = self.frames[word.routine].get(word.frame as usize).unwrap_or(&no_frame);
            let sites = Site::chain(&self.sites, word.site).enumerate();
            let shown =
                sites.filter(|&(inlining, site)| !site.is_tail_call || depth + inlining == 0);
            let first = activations.len();
            activations.extend(
                shown.map(|(_, site)| self.activation(site, walk.registers.push_down_pointer)),
            );
            if let Some(innermost) = activations.get_mut(first) {
                innermost.variables = walk.variables(frame);
            }
            if walk.unwind(frame).is_none() {
                break;
            }
        }
        activations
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
        let binding = |&(ref name, address): &(Rc<str>, u16)| Binding {
            name: name.clone(),
            held: Held::Pointer(word::decrement(core(address))),
            address: Some(address),
        };
        self.globals.iter().map(binding).collect()
    }

    fn end_of_list(&self, core: impl Fn(u16) -> u64) -> u16 {
        let pointer = self.pointer_to_list.map(|cell| word::decrement(core(cell)));
        pointer.map_or(self.push_down_list, word::complement)
    }

    /// The variables of each of the active calls, which are given innermost first. Those of an
    /// outer call are read from the push-down list, if SAVE has put them there.
    pub fn bindings(&self, calls: &[Registers], core: impl Fn(u16) -> u64) -> Vec<Vec<Binding>> {
        let Some(&registers) = calls.first() else { return Vec::new() };
        let mut walk = Walk::new(registers, &core, self.end_of_list(&core));
        let of_call = |(depth, &registers): (usize, &Registers)| {
            walk.registers = registers;
            let word = self.word(registers.place);
            let Some(word) = word else { return Vec::new() };
            let Some(frame) = self.frames[word.routine].get(word.frame as usize) else {
                return Vec::new();
            };
            let variables = self.opening(word.routine).invariants.iter().chain(&frame.variables);
            let bindings = variables.filter_map(|variable| {
                let address = walk.address(variable);
                Some(Binding { name: variable.name.clone(), held: walk.held(variable)?, address })
            });
            let bindings = bindings.collect();
            // Once UNSAVE has popped the frame, the cells are the caller's again.
            let caller = calls.get(depth + 1).map(|caller| caller.push_down_pointer);
            if caller != Some(registers.push_down_pointer) {
                walk.unsave(frame);
            }
            bindings
        };
        calls.iter().enumerate().map(of_call).collect()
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
            let is_permanent = matches!(global.storage, Storage::Permanent(_));
            Some((global.name.clone(), assembly.symbol(label)?)).filter(|_| is_permanent)
        });
        let definitions = (program.functions.iter())
            .filter(|function| function.origin == Origin::User && function.role.is_none());
        Self {
            slow_paths: forms.slow_paths.clone(),
            routines: routine_infos(linked, deck),
            words,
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
                .map(|routine| frames(program, routine, names, assembly))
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

    /// The call to which IR4 is a link, if it is one. Without IR1, the frames under it are lost.
    fn caller_in_ir4(&self, registers: Registers) -> Option<Activation> {
        let call = self.word(word::complement(registers.indices[1]?))?;
        let site = Site::chain(&self.sites, call.site).next()?;
        Some(self.activation(site, registers.push_down_pointer))
    }

    fn activation(&self, site: Site, push_down_pointer: u16) -> Activation {
        let (function, origin) = self.functions[site.function.0 as usize].clone();
        Activation { function, origin, span: site.span, variables: Vec::new(), push_down_pointer }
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

/// A routine's frames, with addresses for their places.
fn frames(program: &Program, routine: &Routine, names: &Names, assembly: &Assembly) -> Vec<Frame> {
    let address = |label: &str| assembly.symbol(label);
    let locate = |location| match location {
        instruction::Location::Accumulator => Some(Location::Accumulator),
        instruction::Location::Index(index) => Some(Location::Index(index)),
        instruction::Location::Memory(Place::Slot(slot)) => Some(Location::Slot(slot)),
        instruction::Location::Memory(Place::Box(index)) => Some(Location::Box(index)),
        instruction::Location::Memory(Place::Argument(number)) => {
            address(&format!("ARG{number}")).map(Location::Fixed)
        }
        instruction::Location::Memory(place) => address(names.place(place)?).map(Location::Fixed),
    };
    let function = &program[routine.function];
    let frames = routine.frames.iter().map(|frame| Frame {
        link: frame.link.and_then(locate),
        saved: frame.saved.iter().filter_map(|&cell| address(names.place(cell)?)).collect(),
        variables: (frame.variables.iter())
            .filter_map(|&(value, at, form)| {
                let name = function.name_of(value).filter(|name| !name.starts_with('%'))?.clone();
                let is_float = function.representation(value) == Representation::RawFloat;
                Some(Variable { name, location: locate(at)?, form, is_float })
            })
            .collect(),
    });
    frames.collect()
}
