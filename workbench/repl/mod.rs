//! The prompt. The host only edits lines and punches cards: the 704 reads, evaluates and prints.

mod echo;
mod evaluator;
mod typist;

use std::ops::ControlFlow;

use lisp704_compiler::syntax::{self, Item, Notation};
use lisp704_compiler::{Dialect, Extent, Level, Options, Prompt, SourceForm};

use crate::failure::Outcome;
use crate::host::{Host, Muted, report_all};
use crate::program::Program;
use echo::{Once, Remembered};
use evaluator::{Ending, Evaluator};
pub use typist::Typist;

const NO_ROOM: &str = "this needs more of the library, for which the session's data leave no room; \
                       let go of some, and try again";

pub struct Repl {
    program: Program,
    options: Options,
    /// How entries are read.
    dialect: Dialect,
    notation: Notation,
    /// How many have been typed.
    entries: usize,
    /// The host's and the 704's. `None` until the dialect is known.
    halves: Option<(Prompt, Evaluator)>,
}

impl Repl {
    /// Compiles the program's files, if it has any, and runs their items.
    pub fn open(
        program: Program,
        mut options: Options,
        host: &mut dyn Host,
        typist: &mut dyn Typist,
    ) -> Outcome<Repl> {
        options.repl = true;
        // At `-O0` the interpreter would not leave 15,000 cells.
        options.level = Level::O1;
        // What a routine in machine language keeps in its own words could not be moved.
        if !program.inputs.routines.is_empty() {
            options.extent = Extent::Whole;
        }
        let has_files = !program.inputs.files.is_empty() || !program.inputs.routines.is_empty();
        let (dialect, notation) = (options.dialect.unwrap_or(Dialect::Roots), Notation::Forms);
        let mut repl = Repl { program, options, dialect, notation, entries: 0, halves: None };
        if has_files {
            repl.start(host, typist)?;
        }
        Ok(repl)
    }

    /// How the next entry will be read.
    pub fn manner(&self) -> (Dialect, Notation) {
        (self.dialect, self.notation)
    }

    /// Evaluates the items of one entry, until the user interrupts one.
    pub fn enter(&mut self, text: String, host: &mut dyn Host, typist: &mut dyn Typist) -> Outcome {
        self.entries += 1;
        let entry = self.program.sources.add(format!("<entry {}>", self.entries), text);
        if self.halves.is_none() && self.adopt_manner_of(entry, host) {
            self.start(host, typist)?;
        }
        if self.halves.is_none() {
            return Ok(());
        }
        let sources = &self.program.sources;
        let unit = syntax::read_entry(sources, entry, self.dialect, self.notation);
        report_all(host, sources, &unit.diagnostics);
        for item in unit.items.iter().filter(|_| !unit.has_errors()) {
            if self.evaluate(item, host, typist)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Takes the dialect and the notation from the first entry that has an item and no error.
    fn adopt_manner_of(&mut self, entry: usize, host: &mut dyn Host) -> bool {
        let sources = &self.program.sources;
        let unit = match self.options.dialect {
            Some(dialect) => syntax::read_entry(sources, entry, dialect, self.notation),
            None => syntax::read(sources, entry, None),
        };
        if unit.has_errors() {
            report_all(host, sources, &unit.diagnostics);
            return false;
        }
        // A `dialect:` comment is an entry with no item.
        if unit.dialect != self.dialect {
            self.options.dialect = Some(unit.dialect);
        }
        (self.dialect, self.notation) = (unit.dialect, unit.notation);
        !unit.items.is_empty()
    }

    /// Compiles the files with the interpreter, and runs their items.
    fn start(&mut self, host: &mut dyn Host, typist: &mut dyn Typist) -> Outcome {
        let has_files = !self.program.inputs.files.is_empty();
        if !has_files {
            let nothing = self.program.sources.add("<no file>".into(), String::new());
            self.program.inputs.files.push(nothing);
            self.options.dialect = Some(self.dialect);
        }
        let compiled = self.program.compile(&self.options, host)?;
        if let Some(unit) = compiled.units.first().filter(|_| has_files) {
            (self.dialect, self.notation) = (unit.dialect, unit.notation);
        }
        typist.hear(&format!("The 704 speaks the `{}` dialect.", self.dialect.name()));
        let halves = (Prompt::of(&compiled), Evaluator::load(compiled, host)?);
        // Interrupted or not, the files are followed by the prompt.
        self.halves.insert(halves).1.run(&self.program.sources, |_| false, host, typist).map(drop)
    }

    /// Has the 704 evaluate `item`. Breaks if the user interrupted it. If it stops for want of some
    /// of the library, its core is put back as it was, and it starts on the item again with that.
    fn evaluate(
        &mut self,
        item: &Item,
        host: &mut dyn Host,
        typist: &mut dyn Typist,
    ) -> Outcome<ControlFlow<()>> {
        let Self { program, options, halves: Some((prompt, evaluator)), .. } = self else {
            return Ok(ControlFlow::Continue(()));
        };
        evaluator.history.add(SourceForm::of([item], self.dialect));
        evaluator.note = None;
        let (host, typist) = (&mut Once::new(host), &mut Remembered::new(typist));
        let mut want = None;
        loop {
            let widen = &mut |prompt: &Prompt, extent| {
                options.extent = extent;
                // The files' warnings have been given.
                let compiled = program.compile(options, &mut Muted(host)).ok();
                let has_moved = compiled.and_then(|it| evaluator.change_deck(it, prompt)).is_some();
                evaluator.note = (!has_moved).then(|| NO_ROOM.to_owned());
                has_moved
            };
            let cards = match &want {
                None => prompt.cards_widening(item, widen),
                Some(want) => prompt.cards_again(want, widen),
            };
            let mut complaints = prompt.take_warnings();
            let cards = cards.map_err(|error| complaints.push(error)).unwrap_or_default();
            report_all(host.host, &program.sources, &complaints);
            let before = evaluator.session.clone();
            let has_room = evaluator.note.is_none();
            let can_meet = |want: &_| has_room && prompt.can_meet(want);
            match evaluator.obey(&cards, &program.sources, can_meet, host, typist)? {
                Ending::Ready => return Ok(ControlFlow::Continue(())),
                Ending::Interrupted => return Ok(ControlFlow::Break(())),
                Ending::Choked => {
                    evaluator.session = before;
                    prompt.retract();
                    return Ok(ControlFlow::Continue(()));
                }
                Ending::Wants(wanted) => (want, evaluator.session) = (Some(wanted), before),
            }
            host.begin_again();
            typist.begin_again();
        }
    }
}
