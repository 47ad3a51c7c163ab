//! Hands the program's cards to the runtime's linker, and words its refusals.

use std::collections::BTreeMap;
use std::rc::Rc;

use codespan_reporting::files::Files;
use emu704::SapCards;
use emu704::word::CORE_WORDS;
use lisp704_runtime::{Deck, LinkError, Notation, Sections, Settings, Target};

use crate::backend::instruction::{Field, Routine};
use crate::emit::{self, Names, Text};
use crate::ir::{self, Entry, FunctionId, Op, Origin};
use crate::{Diagnostic, Dialect, Extent, Inputs, Level, Options, Sources};

/// How many of the largest functions a refusal points at.
const LARGEST_SHOWN: usize = 3;

/// A function of fewer words is not worth pointing at.
const LEAST_SHOWN: usize = 100;

/// Well within what the linker gives a program that asks for none.
const FEW_BOXES: usize = 32;

/// The names of what a prompt loads need room. A deck that has objects lends them theirs.
const SYMBOLS_FOR_LOADING: usize = 250;

/// Free storage is scarce if the core is more than so many times as large.
const SCARCE_CELLS: usize = 16;
const TOO_LARGE: &str = "the program is too large";

/// A program that is ready to link.
pub struct Program<'a> {
    pub ir: &'a ir::Program,
    pub routines: &'a [Routine],
    pub text: &'a Text,
    pub names: &'a Names,
}

/// The routines in machine language, and their symbols.
pub struct HandWritten {
    pub defined: Vec<Rc<str>>,
    pub needed: Vec<Rc<str>>,
    /// The cards of each file, with its number among the sources.
    pub files: Vec<(usize, SapCards)>,
}

impl HandWritten {
    pub fn of(sources: &Sources, inputs: &Inputs) -> Self {
        let mut symbols = Self { defined: Vec::new(), needed: Vec::new(), files: Vec::new() };
        for (&file, text) in inputs.routines.iter().zip(hand_written_texts(sources, inputs)) {
            symbols.files.push((file, SapCards::of_fragment(text)));
            let interface = lisp704_runtime::interface(text);
            symbols.defined.extend(interface.defines.into_iter().map(|(name, _)| name.into()));
            symbols.needed.extend(interface.needs.into_iter().map(|(name, _)| name.into()));
        }
        symbols
    }

    /// The labels that the compiler must not make up. Those of symbols, such as `.T`, are shared.
    pub fn reserved(&self) -> Vec<Rc<str>> {
        let needed = self.needed.iter().filter(|name| !name.starts_with('.'));
        self.defined.iter().chain(needed).cloned().collect()
    }
}

pub fn link(
    program: &Program,
    sources: &Sources,
    inputs: &Inputs,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Deck> {
    let text = program.text;
    let sections = Sections {
        title: title(program.ir.dialect, options),
        code: text.code.text.clone(),
        temporaries: text.temporaries.text.clone(),
        globals: text.globals.text.clone(),
        cells: text.cells.text.clone(),
        integers: text.integers.text.clone(),
        floats: text.floats.text.clone(),
        symbols: text.symbols.text.clone(),
        items: program
            .ir
            .items
            .iter()
            .map(|&item| program.names.function(item).to_owned())
            .collect(),
        hand_written: hand_written_texts(sources, inputs).map(str::to_owned).collect(),
    };
    let in_sources = |mut diagnostic: Diagnostic| {
        diagnostic
            .labels
            .iter_mut()
            .for_each(|label| label.file_id = inputs.routines[label.file_id]);
        diagnostic
    };
    let mut manifest = text.manifest();
    manifest.target = Target::new(options.machine, options.core);
    if options.extent == Extent::Control {
        manifest.spare_symbols = SYMBOLS_FOR_LOADING;
    }
    // The host hands the data of one prompt to the next, and counts on where they are.
    manifest.may_be_altered = !options.repl;
    match lisp704_runtime::link_with(&sections, &manifest, &settings(program, options)) {
        Ok(mut deck) => {
            diagnostics.extend(deck.warnings.drain(..).map(in_sources));
            return Some(deck);
        }
        Err(LinkError::HandWritten(errors)) => {
            diagnostics.extend(errors.into_iter().map(in_sources))
        }
        Err(LinkError::TooLarge(error)) => {
            let functions = text
                .instructions
                .iter()
                .map(|&(_, routine, _)| (program.routines[routine].function, 1));
            let parts = error.parts();
            let total: usize = parts.iter().map(|(_, words)| words).sum();
            let (machine, words) = (options.machine, options.core.words());
            let message =
                format!("{TOO_LARGE}: it needs {total} words, and the {machine} has {words}");
            let notes = parts.iter().map(|(part, words)| format!("{words:>6} for {part}"));
            diagnostics.push(too_large(program.ir, &message, functions).with_notes_iter(notes));
        }
        Err(error) => diagnostics.push(Diagnostic::bug().with_message(error)),
    }
    None
}

/// Whether a program should be compiled again for size, given its deck or why it has none.
pub fn is_cramped(deck: Option<&Deck>, complaints: &[Diagnostic], options: &Options) -> bool {
    match deck {
        Some(_) if options.free.is_some() => false,
        Some(deck) => deck.sizes.free_cells < options.core.words() / SCARCE_CELLS,
        None => complaints.iter().any(|complaint| complaint.message.starts_with(TOO_LARGE)),
    }
}

/// What such a program is told, if it then fits.
pub fn squeezed() -> Diagnostic {
    Diagnostic::warning().with_message("the program nearly fills the core").with_note(
        "so its code is made short rather than quick, and functions that nothing calls are left out",
    )
}

/// Refuses, before any time is spent on it, a program that no optimiser could fit in core.
pub fn refuse_if_hopeless(program: &ir::Program, diagnostics: &mut Vec<Diagnostic>) -> Option<()> {
    let least_words = |instruction: &ir::Instruction| match instruction.op {
        Op::Cons => 6,
        Op::Closure(_) => instruction.operands.len(),
        Op::Call(_) => 2,
        Op::Copy => 0,
        _ => 1,
    };
    let words = |id: FunctionId| program[id].instructions().map(least_words).sum::<usize>() + 1;
    let sizes: Vec<(FunctionId, usize)> =
        program.function_ids().into_iter().map(|id| (id, words(id))).collect();
    let (code, cells) =
        (sizes.iter().map(|(_, words)| words).sum::<usize>(), program.constants.held().count());
    if code + cells / 2 <= CORE_WORDS {
        return Some(());
    }
    let message = format!("the program is too large for the 704's {CORE_WORDS} words of core");
    let note =
        format!("its code would take at least {code} words, and its constants hold {cells} values");
    diagnostics.push(too_large(program, &message, sizes.into_iter()).with_note(note));
    None
}

/// Points at the largest of the user's functions, given the words of each routine.
fn too_large(
    program: &ir::Program,
    message: &str,
    sizes: impl Iterator<Item = (FunctionId, usize)>,
) -> Diagnostic {
    let mut by_family: BTreeMap<FunctionId, usize> = BTreeMap::new();
    sizes.for_each(|(id, words)| *by_family.entry(program[id].family).or_default() += words);
    let mut largest: Vec<_> =
        by_family.into_iter().filter(|&(id, _)| program[id].origin != Origin::Library).collect();
    largest.retain(|&(_, words)| words >= LEAST_SHOWN);
    largest.sort_by_key(|&(_, words)| std::cmp::Reverse(words));
    let labels = largest.into_iter().take(LARGEST_SHOWN).map(|(id, words)| {
        let opening = crate::Span { end: program[id].span.start, ..program[id].span };
        opening.secondary(format!("the code for this takes {words} words"))
    });
    Diagnostic::error().with_message(message).with_labels_iter(labels)
}

fn settings(program: &Program, options: &Options) -> Settings {
    let slots = emit::fields(program.routines).filter_map(|field| match field {
        Field::Place(place) => place.slot(),
        _ => None,
    });

    Settings {
        notation: match program.ir.dialect {
            Dialect::Paper => Notation::Paper,
            Dialect::Lisp15 => Notation::Lisp15,
            Dialect::Roots => Notation::Roots,
        },
        slack: slots.max().unwrap_or(0).max(0) as usize,
        mutable: program.ir.mutable,
        integer_boxes: may_keep_many_boxes(program.ir),
        // The linker sees for itself the constants and the routines from which floats come.
        float_boxes: false,
        free: options.free,
        pdl: options.pdl,
        torture: options.torture,
    }
}

/// Otherwise the few boxes that every program has will do, and cells can have the room.
fn may_keep_many_boxes(program: &ir::Program) -> bool {
    let boxes = |function: &ir::Function| {
        let makes_box =
            |op| matches!(op, Op::Arithmetic(_) | Op::Quick(_) | Op::Box { small: false, .. });
        function.instructions().filter(|instruction| makes_box(instruction.op)).count()
    };
    let runs_once =
        |function: &&ir::Function| function.entry == Entry::Item && !function.has_loop();
    let (once, often): (Vec<_>, Vec<_>) = program.functions.iter().partition(runs_once);
    once.into_iter().map(boxes).sum::<usize>() > FEW_BOXES
        || often.into_iter().any(|each| boxes(each) > 0)
}

fn title(dialect: Dialect, options: &Options) -> String {
    let level = if options.level == Level::O0 { "-O0" } else { "-O1" };
    let checks = if options.unchecked { ", UNCHECKED" } else { "" };
    let mut cards = emit::Cards::default();
    cards.remark(&format!(
        "COMPILED BY LISP704 AT {level}{checks}, IN THE DIALECT {}",
        dialect.name()
    ));
    cards.text
}

fn hand_written_texts<'a>(
    sources: &'a Sources,
    inputs: &'a Inputs,
) -> impl Iterator<Item = &'a str> {
    inputs.routines.iter().map(|&file| sources.source(file).unwrap_or_default())
}
