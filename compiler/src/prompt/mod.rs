//! Turns what is typed at the prompt into cards for the loop in library/system.lisp.
//!
//! Each entry is `(%PRINT form)`, `(%EVAL form)` or `(%DEFINE name indicator lambda)`, with its macros
//! expanded. Before it come entries that load the parts of the library which it is the first to need.
//!
//! | Module | Job |
//! |---|---|
//! | `supplies` | What the 704 has been given of the library, and what it must be given next |
//! | `demands` | How large a deck that takes |

mod demands;
mod supplies;

use emu704::word::complement;
use lisp704_runtime::{Core, MemoryMap};

use crate::interpreted::{self, Variables};
use crate::library::{Extent, Helper, Mark};
use crate::macros::{self, Conversation};
use crate::names::{self, Name};
use crate::quotation::quote;
use crate::syntax::{Item, Kind, Sexpr, Unit};
use crate::toplevel::{Sorter, Step};
use crate::{Compiled, Diagnostic, Dialect, Span, pipeline, punch};
use supplies::Supplies;
pub use supplies::Want;

/// The host's half of a read-evaluate-print loop.
pub struct Prompt {
    dialect: Dialect,
    sorter: Sorter,
    conversation: Conversation,
    variables: Variables,
    supplies: Supplies,
    last: LastItem,
}

/// What it takes to give the 704 an item again.
struct LastItem {
    supplies_before: Supplies,
    entries: Vec<Sexpr>,
    /// The cards that load the library for it, and its own.
    loading: String,
    cards: Batches,
    has_made_room: bool,
}

/// Texts of cards. Each is for the reader when the 704 is ready again, since a program may `READ`.
#[doc(hidden)]
pub type Batches = Vec<String>;

/// Asked for a deck of this extent. Says whether the session has been moved to one.
#[doc(hidden)]
pub type Widen<'a> = &'a mut dyn FnMut(&Prompt, Extent) -> bool;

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
            conversation: Conversation::new(dialect, pipeline::expander_image),
            variables: Variables::default(),
            supplies: Supplies::new(dialect),
            last: LastItem::after(Supplies::new(dialect)),
        };
        // The files have been compiled, so only what they define is wanted here.
        for item in units.iter().flat_map(|unit| &unit.items) {
            prompt.expand(item).ok();
        }
        prompt.take_warnings();
        prompt
    }

    /// A prompt for that deck, whatever its extent.
    #[doc(hidden)]
    pub fn of(compiled: &Compiled) -> Self {
        let mut prompt = Self::new(&compiled.units);
        prompt.supplies.extent = compiled.extent();
        prompt
    }

    /// The text of the cards that make the 704 evaluate `item`. A declaration needs none.
    pub fn cards(&mut self, item: &Item) -> Result<String, Diagnostic> {
        Ok(self.cards_widening(item, &mut |_, _| false)?.concat())
    }

    /// As [`Self::cards`]. If the item needs a larger deck and gets none, it must do without.
    #[doc(hidden)]
    pub fn cards_widening(&mut self, item: &Item, widen: Widen) -> Result<Batches, Diagnostic> {
        let span = item.span();
        let (macros, steps) = self.expand(item)?;
        let marks = self.variables.take_marks().into_iter().map(|it| marking(it, span));
        let preparations: Vec<_> = marks.chain(macros).map(silently).collect();
        let entries: Vec<_> = steps.into_iter().filter_map(|it| self.entry_for(it, span)).collect();
        let batches = [&preparations[..]].into_iter().chain(entries.chunks(1));
        let cards = batches.map(|batch| self.punch(batch)).collect::<Result<_, _>>()?;

        let mut supplies = self.supplies.clone();
        preparations.iter().for_each(|entry| supplies.see_to_atoms(entry));
        entries.iter().for_each(|entry| supplies.see_to(entry));
        self.last = LastItem { entries, cards, ..LastItem::after(self.supplies.clone()) };
        self.cards_with(supplies, widen)
    }

    /// Whether it would meet `want` to bring in more of the library, or to drop some.
    #[doc(hidden)]
    pub fn can_meet(&self, want: &Want) -> bool {
        self.supplies_for(want).is_some_and(|mut supplies| {
            !supplies.take_forms().is_empty() || supplies.extent > self.supplies.extent
        })
    }

    /// The cards of the last item again, for a 704 that has been put back as it was before them.
    /// With them comes what meets `want`.
    #[doc(hidden)]
    pub fn cards_again(&mut self, want: &Want, widen: Widen) -> Result<Batches, Diagnostic> {
        let supplies = self.supplies_for(want).unwrap_or_else(|| self.supplies.clone());
        if let Want::Room = want {
            (self.last.loading, self.last.has_made_room) = (String::new(), true);
        }
        self.cards_with(supplies, widen)
    }

    /// Takes note that the 704 has been put back as it was before the last item, and left so.
    #[doc(hidden)]
    pub fn retract(&mut self) {
        self.supplies = self.supplies_before();
    }

    /// The warnings that the entries have drawn since the last time.
    #[doc(hidden)]
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.variables.take_warnings()
    }

    /// The cards that have a fresh 704 set aside so many cells, integers, floats and symbols.
    #[doc(hidden)]
    pub fn cards_for_blanks(&self, counts: [usize; 4]) -> String {
        let span = Span::default();
        let counts = counts.map(|count| Sexpr { kind: Kind::Integer(count as i64), span });
        let call = [Sexpr::builtin(Helper::Blanks.name(), span)].into_iter().chain(counts);
        self.punch(&[silently(Sexpr::list(call.collect(), span))]).unwrap_or_default()
    }

    /// The list of what it has set aside.
    #[doc(hidden)]
    pub fn blanks(core: Core, map: &MemoryMap) -> Option<u16> {
        let name = names::mangle(Helper::Blanks.name());
        let mut symbols = map.symbols.clone().map(complement);
        let symbol = symbols.find(|&it| core.name(it).is_some_and(|it| *it == *name))?;
        macros::property(core, symbol, symbol)
    }

    /// The supplies with which the last item would have what it wants.
    fn supplies_for(&self, want: &Want) -> Option<Supplies> {
        let mut supplies = self.supplies.clone();
        match want {
            Want::Function(spelling) => supplies.bring_function(spelling),
            Want::Objects => supplies.bring_objects(),
            Want::Room => {
                supplies = self.supplies_before();
                if self.last.has_made_room || !supplies.drop_loaded() {
                    return None;
                }
                self.last.entries.iter().for_each(|entry| supplies.see_to(entry));
            }
        }
        Some(supplies)
    }

    /// What had been loaded before the last item, on the present deck.
    fn supplies_before(&self) -> Supplies {
        let mut supplies = self.last.supplies_before.clone();
        supplies.extent = self.supplies.extent;
        supplies
    }

    /// The cards of the last item, and before them `supplies`, if there is a deck for those.
    fn cards_with(&mut self, mut supplies: Supplies, widen: Widen) -> Result<Batches, Diagnostic> {
        let loading: Vec<_> = supplies.take_forms().into_iter().map(silently).collect();
        let loading = self.punch(&loading)?;
        if supplies.extent == self.supplies.extent || widen(self, supplies.extent) {
            self.supplies = supplies;
            self.last.loading += &loading;
        }
        let batches = [&self.last.loading].into_iter().chain(&self.last.cards);
        Ok(batches.filter(|cards| !cards.is_empty()).cloned().collect())
    }

    fn punch(&self, entries: &[Sexpr]) -> Result<String, Diagnostic> {
        entries.iter().map(|entry| Ok(punch::text(entry, self.dialect)? + "\n")).collect()
    }

    fn entry_for(&self, step: Step, span: Span) -> Option<Sexpr> {
        let code = |form: Sexpr| interpreted::prepared(&form, self.dialect);
        match step {
            Step::Evaluate { form, prints: true } => {
                Some(entry(Mark::PrintEntry, [code(form)], span))
            }
            Step::Evaluate { form, .. } => Some(silently(code(form))),
            Step::Define(definition) => {
                let words = [&definition.name, definition.convention.indicator()];
                let [name, indicator] = words.map(|word| Sexpr::symbol(word, span));
                Some(entry(Mark::DefineEntry, [name, indicator, code(definition.lambda())], span))
            }
            Step::Monitor(..) => None,
        }
    }

    /// The forms that define the macros of `item`, and its other steps.
    fn expand(&mut self, item: &Item) -> Result<(Vec<Sexpr>, Vec<Step>), Diagnostic> {
        let (mut definitions, mut all_steps) = (Vec::new(), Vec::new());
        for step in self.sorter.sort(item) {
            let (macros, steps) = self.conversation.expand(step?)?;
            for defined in macros {
                self.supplies.leave_macro_alone(&defined.name, &defined.definition);
                definitions.push(defined.definition);
            }
            for step in steps {
                if let Step::Define(definition) = &step {
                    self.supplies.leave_alone(&definition.name);
                }
                if self.dialect == Dialect::Roots {
                    self.variables.add(&step);
                }
                all_steps.push(step);
            }
        }
        Ok((definitions, all_steps))
    }
}

impl LastItem {
    fn after(supplies_before: Supplies) -> Self {
        let (entries, loading, cards, has_made_room) = Default::default();
        Self { supplies_before, entries, loading, cards, has_made_room }
    }
}

fn entry<const N: usize>(mark: Mark, parts: [Sexpr; N], span: Span) -> Sexpr {
    Sexpr::list([Sexpr::symbol(mark.name(), span)].into_iter().chain(parts).collect(), span)
}

fn silently(form: Sexpr) -> Sexpr {
    let span = form.span;
    entry(Mark::EvalEntry, [form], span)
}

/// The form that gives the symbol `name` a mark, or takes that away.
fn marking((name, mark, is_given): (Name, Mark, bool), span: Span) -> Sexpr {
    let name = quote(&Sexpr::symbol(&name, span));
    let mark = quote(&Sexpr::builtin(&mark.name()[1..], span));
    let value = Sexpr::symbol(if is_given { "T" } else { "NIL" }, span);
    Sexpr::list(vec![Sexpr::builtin(Helper::Put.name(), span), name, mark, value], span)
}
