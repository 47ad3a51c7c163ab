//! Turns what is typed at the prompt into cards for the loop in library/system.lisp.
//!
//! Each entry is `(%PRINT form)`, `(%EVAL form)` or `(%DEFINE name indicator lambda)`, with its macros
//! expanded. Before it come entries that load the parts of the library which it is the first to name.

mod demands;

use std::collections::HashMap;

use emu704::word::complement;
use lisp704_runtime::{Core, MemoryMap};

use crate::library::{Extent, Helper, Mark};
use crate::macros::{self, Conversation, Loader, Site};
use crate::names::{self, Name, Names};
use crate::syntax::{Item, Kind, Sexpr, Unit};
use crate::toplevel::{Sorter, Step};
use crate::{Compiled, Diagnostic, Dialect, Span, pipeline, punch};

/// The host's half of a read-evaluate-print loop.
pub struct Prompt {
    dialect: Dialect,
    sorter: Sorter,
    conversation: Conversation,
    /// How much of the library the 704's deck has.
    extent: Extent,
    loader: Loader,
    /// The names that the program has defined.
    own: Names,
    /// The definitions of the program's macros, until an entry quotes their names. The 704 then
    /// needs the library that they call.
    unquoted_macros: HashMap<Name, Sexpr>,
}

impl Prompt {
    /// The line that the 704 prints on the diagnostic channel before it reads an entry. If it waits
    /// for cards at any other time, a program has called `READ`.
    #[doc(hidden)]
    pub const READY: &str = "$=READY";
    /// A prompt for the program that was expanded from `units` with [`crate::Options::repl`].
    pub fn new(units: &[Unit]) -> Self {
        let dialect = units.first().map_or(Dialect::Roots, |unit| unit.dialect);
        let mut prompt = Self {
            dialect,
            sorter: Sorter::new(dialect),
            conversation: Conversation::new(dialect, pipeline::expander_cards),
            extent: Extent::Basic,
            loader: Loader::new(dialect, Site::Interpreter),
            own: Names::new(),
            unquoted_macros: HashMap::new(),
        };
        // The files have been compiled, so only what they define is wanted here.
        for item in units.iter().flat_map(|unit| &unit.items) {
            prompt.expand(item).ok();
        }
        prompt
    }

    /// A prompt for that deck, whatever its extent.
    #[doc(hidden)]
    pub fn of(compiled: &Compiled) -> Self {
        Self { extent: compiled.extent(), ..Self::new(&compiled.units) }
    }

    /// The text of the cards that make the 704 evaluate `item`. A declaration needs none.
    pub fn cards(&mut self, item: &Item) -> Result<String, Diagnostic> {
        self.cards_widening(item, |_, _| false)
    }

    /// As [`Self::cards`]. If the item needs more of the library than the deck has, `widen` is asked
    /// for a deck of that extent. If it cannot give one, the item must do without.
    #[doc(hidden)]
    pub fn cards_widening(
        &mut self,
        item: &Item,
        widen: impl FnOnce(&Self, Extent) -> bool,
    ) -> Result<String, Diagnostic> {
        let span = item.span();
        let entry = |mark, parts| entry(mark, parts, span);
        let silently = |form| entry(Mark::EvalEntry, vec![form]);
        let (macros, steps) = self.expand(item)?;
        let entries = steps.into_iter().filter_map(|step| match step {
            Step::Evaluate { form, prints: true } => Some(entry(Mark::PrintEntry, vec![form])),
            Step::Evaluate { form, .. } => Some(silently(form)),
            Step::Define(definition) => {
                let words = [&definition.name, definition.convention.indicator()];
                let words = words.map(|word| Sexpr::symbol(word, span));
                Some(entry(Mark::DefineEntry, [&words[..], &[definition.lambda()]].concat()))
            }
            Step::Monitor(..) => None,
        });
        let entries: Vec<_> = entries.collect();
        let own: Vec<_> = macros.into_iter().map(silently).chain(entries.clone()).collect();
        let own_cards = self.punch(&own)?;

        let before = (self.loader.clone(), self.unquoted_macros.clone());
        entries.iter().for_each(|entry| self.bring_for(entry));
        let loading: Vec<_> = self.loader.take().into_iter().map(silently).collect();
        let demand = |code| demands::extent(code, self.dialect, &self.own);
        let extent = own.iter().chain(&loading).map(demand).max().unwrap_or_default();
        if extent > self.extent && !widen(self, extent) {
            (self.loader, self.unquoted_macros) = before;
            return Ok(own_cards);
        }
        self.extent = self.extent.max(extent);
        Ok(self.punch(&loading)? + &own_cards)
    }

    /// The cards that have a fresh 704 set aside so many cells, integers, floats and symbols.
    #[doc(hidden)]
    pub fn cards_for_blanks(&self, counts: [usize; 4]) -> String {
        let span = Span::default();
        let counts = counts.map(|count| Sexpr { kind: Kind::Integer(count as i64), span });
        let call = [Sexpr::builtin(Helper::Blanks.name(), span)].into_iter().chain(counts);
        let entry = entry(Mark::EvalEntry, vec![Sexpr::list(call.collect(), span)], span);
        self.punch(&[entry]).unwrap_or_default()
    }

    /// The list of what it has set aside.
    #[doc(hidden)]
    pub fn blanks(core: Core, map: &MemoryMap) -> Option<u16> {
        let name = names::mangle(Helper::Blanks.name());
        let mut symbols = map.symbols.clone().map(complement);
        let symbol = symbols.find(|&it| core.name(it).is_some_and(|it| *it == *name))?;
        macros::property(core, symbol, symbol)
    }

    fn punch(&self, entries: &[Sexpr]) -> Result<String, Diagnostic> {
        entries.iter().map(|entry| Ok(punch::text(entry, self.dialect)? + "\n")).collect()
    }

    /// The forms that define the macros of `item`, and its other steps.
    fn expand(&mut self, item: &Item) -> Result<(Vec<Sexpr>, Vec<Step>), Diagnostic> {
        let (mut definitions, mut all_steps) = (Vec::new(), Vec::new());
        for step in self.sorter.sort(item) {
            let (macros, steps) = self.conversation.expand(step?)?;
            for defined in macros {
                self.leave_alone(&defined.name);
                self.unquoted_macros.insert(defined.name, defined.definition.clone());
                definitions.push(defined.definition);
            }
            for step in steps {
                if let Step::Define(definition) = &step {
                    self.leave_alone(&definition.name);
                }
                all_steps.push(step);
            }
        }
        Ok((definitions, all_steps))
    }

    fn leave_alone(&mut self, name: &Name) {
        self.loader.leave_alone(name);
        self.own.insert(name.clone());
    }

    /// Loads what `code` names, and what the program's macros that it quotes may expand into.
    fn bring_for(&mut self, code: &Sexpr) {
        self.loader.bring_for(code);
        for name in macros::names(code, |role| role.is_quoted()) {
            if let Some(definition) = self.unquoted_macros.remove(&name) {
                self.bring_for(&definition);
            }
        }
    }
}

fn entry(mark: Mark, parts: Vec<Sexpr>, span: Span) -> Sexpr {
    Sexpr::list([Sexpr::symbol(mark.name(), span)].into_iter().chain(parts).collect(), span)
}
