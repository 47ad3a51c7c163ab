//! The whole compiler, stage by stage.

use std::rc::Rc;

use lisp704_runtime::{Deck, Image};

use crate::debug_info::{Landmarks, SourceForm, Written};
use crate::emit::DeckPart;
use crate::guess::{self, Reading};
use crate::link::{self, HandWritten};
use crate::needs::HandWrittenNames;
use crate::syntax::{self, Unit};
use crate::{
    Diagnostic, Dialect, Extent, Inputs, Level, Map, Options, Sources, Span, backend, edit, emit,
    forms, ir, lower, passes, verify,
};

/// A compiled program.
#[non_exhaustive]
pub struct Compiled {
    /// The self-contained deck, and its words.
    pub deck: Deck,
    /// Only the program's own routines and constants, for reading.
    pub own_cards: String,
    /// What each word of its code is for.
    pub map: Map,
    /// What was read: the files, then the expressions.
    pub units: Vec<Unit>,
    /// The dialect that it was compiled in.
    pub dialect: Dialect,
    /// The program's own parts of the deck. Any other line is the linker's or the runtime's.
    #[doc(hidden)]
    pub parts: Vec<DeckPart>,
    /// If it has a prompt: where the words are that the session's data may point at.
    #[doc(hidden)]
    pub landmarks: Landmarks,
    forms: forms::Program,
    program: ir::Program,
}

/// A line of the IR's text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IrLine {
    /// The line, with its indentation.
    pub text: String,
    /// The expression that it serves, then each inlined call that led to it.
    pub spans: Vec<Span>,
}

/// Compiles, links and assembles a program, unless some diagnostic is an error.
/// The library's files join `sources` as they are needed.
pub fn compile(
    sources: &mut Sources,
    inputs: &Inputs,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Compiled> {
    let Translation { program, forms, units, hand_written } =
        translate(sources, inputs, options, None, diagnostics)?;
    let build = |program: ir::Program, diagnostics: &mut Vec<Diagnostic>| {
        let routines = backend::generate(&program, options.level);
        let (text, names) = emit::write(&program, &routines, sources, &hand_written.reserved());
        let linked =
            link::Program { ir: &program, routines: &routines, text: &text, names: &names };
        let deck = link::link(&linked, sources, inputs, options, diagnostics)?;
        Some((program, routines, text, names, deck))
    };
    let mut complaints = Vec::new();
    let mut built = build(program, &mut complaints);
    if link::is_cramped(built.as_ref().map(|(.., deck)| deck), &complaints, options) {
        complaints = vec![link::squeezed()];
        built = build(
            optimise(lower::lower(&forms, !options.unchecked), options, None, true),
            &mut complaints,
        );
        complaints.drain(..usize::from(built.is_none()));
    }
    diagnostics.append(&mut complaints);
    let (program, routines, text, names, deck) = built?;
    let linked = link::Program { ir: &program, routines: &routines, text: &text, names: &names };
    let interpreted = units.iter().flat_map(|unit| &unit.items).filter(|_| options.interpret);
    Some(Compiled {
        map: Map::new(&linked, &deck, &hand_written.files, &forms)
            .with_interpreted(SourceForm::of(interpreted, program.dialect)),
        parts: text.parts(&deck, &hand_written.files),
        landmarks: match options.repl {
            true => Landmarks::of(&linked, &deck.assembly),
            false => Landmarks::default(),
        },
        deck,
        own_cards: text.for_reading(),
        units,
        dialect: program.dialect,
        forms,
        program,
    })
}

/// The text of the program's IR after the pass of that name, or else after the last.
/// A name that is not among the level's [`pass_names`] is an error.
pub fn intermediate(
    sources: &mut Sources,
    inputs: &Inputs,
    options: &Options,
    after: Option<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    if let Some(name) = after.filter(|&name| pass_names(options.level).all(|pass| pass != name)) {
        let message = format!("there is no pass `{name}` at this level");
        diagnostics.push(Diagnostic::error().with_message(message));
        return None;
    }
    Some(translate(sources, inputs, options, after, diagnostics)?.program.to_string())
}

/// The text of the program's core forms, with the part of the library that it reaches.
pub fn core_forms(
    sources: &mut Sources,
    inputs: &Inputs,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let hand_written = names_of(&HandWritten::of(sources, inputs));
    let mut reading = guess::best_reading(sources, inputs, &hand_written, options, expander_image);
    diagnostics.append(&mut reading.diagnostics);
    Some(forms::print(&reading.program?))
}

/// The program as S-expressions, by the paper's rules of translation.
pub fn s_expressions(
    sources: &Sources,
    inputs: &Inputs,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let hand_written = names_of(&HandWritten::of(sources, inputs));
    let units =
        guess::best_reading(&mut sources.clone(), inputs, &hand_written, options, expander_image)
            .units;
    diagnostics.extend(units.iter().flat_map(|unit| unit.diagnostics.clone()));
    let pretty =
        |unit: &Unit| (!unit.has_errors()).then(|| syntax::pretty(&unit.items, unit.dialect));
    units.iter().map(pretty).collect()
}

/// The deck of the interpreter that expands the macros of `dialect`.
#[doc(hidden)]
pub fn expander_image(dialect: Dialect) -> Image {
    // It needs more symbols than a prompt has, and fewer cells.
    let (free, pdl) = (Some(7_500), Some(2_000));
    let (dialect, extent) = (Some(dialect), Extent::Whole);
    let options = Options { dialect, repl: true, extent, free, pdl, ..Options::default() };
    let mut sources = Sources::new();
    let inputs =
        Inputs { files: vec![sources.add(String::new(), String::new())], ..Inputs::default() };
    let mut diagnostics = Vec::new();
    let compiled = compile(&mut sources, &inputs, &options, &mut diagnostics);
    let image = compiled.and_then(|compiled| Image::of(&compiled.deck.assembly));
    image.unwrap_or_else(|| unreachable!("the library has errors: {diagnostics:?}"))
}

/// The passes of a level, in order.
pub fn pass_names(level: Level) -> impl Iterator<Item = &'static str> {
    passes::pipeline(level).iter().map(|pass| pass.name)
}

impl Compiled {
    /// Its functions and calls, as they were before the optimiser saw them.
    #[doc(hidden)]
    pub fn written(&self) -> Written {
        Written::new(&self.forms)
    }

    /// How much of the library its prompt has.
    pub(crate) fn extent(&self) -> Extent {
        self.forms.extent
    }

    /// The IR of each of [`Map::routines`].
    pub fn ir_lines(&self) -> Vec<Vec<IrLine>> {
        let line = |(text, site): (String, Option<ir::SiteId>)| {
            let sites =
                site.into_iter().flat_map(|site| ir::Site::chain(&self.program.sites, site));
            IrLine { text, spans: sites.map(|site| site.span).collect() }
        };
        self.program
            .lines()
            .into_iter()
            .map(|(_, lines)| lines.into_iter().map(line).collect())
            .collect()
    }
}

pub(crate) struct Translation {
    pub program: ir::Program,
    forms: forms::Program,
    units: Vec<Unit>,
    hand_written: HandWritten,
}

/// From text to the IR, through the passes up to `last`.
pub(crate) fn translate(
    sources: &mut Sources,
    inputs: &Inputs,
    options: &Options,
    last: Option<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Translation> {
    let hand_written = HandWritten::of(sources, inputs);
    let Reading { units, program: forms, diagnostics: mut complaints } =
        guess::best_reading(sources, inputs, &names_of(&hand_written), options, expander_image);
    diagnostics.append(&mut complaints);
    let forms = forms?;
    let program = lower::lower(&forms, !options.unchecked);
    link::refuse_if_hopeless(&program, diagnostics)?;
    let program = optimise(program, options, last, false);
    Some(Translation { program, forms, units, hand_written })
}

/// Runs the passes up to `last`. To `squeeze` is to make all the code short rather than quick, and
/// to leave out what nothing calls.
fn optimise(
    mut program: ir::Program,
    options: &Options,
    last: Option<&str>,
    squeeze: bool,
) -> ir::Program {
    for (index, pass) in passes::pipeline(options.level).iter().enumerate() {
        (pass.run)(&mut program);
        if squeeze && index == 0 {
            edit::remove_unused(&mut program);
        }
        program.functions.iter_mut().for_each(|function| function.favours_size |= squeeze);
        if cfg!(debug_assertions) {
            let breaches = verify::verify(&program);
            assert!(breaches.is_empty(), "after {}: {breaches:#?}\n{program}", pass.name);
        }
        if last == Some(pass.name) {
            break;
        }
    }
    program
}

fn names_of(hand_written: &HandWritten) -> HandWrittenNames {
    let is_missing = |symbol: &&Rc<str>| !hand_written.defined.contains(symbol);
    HandWrittenNames {
        routines: hand_written.defined.clone(),
        imports: hand_written.needed.iter().filter(is_missing).cloned().collect(),
    }
}
