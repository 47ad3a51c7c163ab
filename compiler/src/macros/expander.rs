//! Has the 704 expand one call, after giving it whatever the macro needs.

use std::collections::HashMap;

use lisp704_runtime::Fault;

use super::deck::Build;
use super::loader::{Loader, Site};
use super::machine::{Machine, Stop};
use super::mentions::{mentions, names};
use super::namer::Namer;
use super::prerequisites::Prerequisites;
use super::read_out::Reader;
use super::refusals::{self, Call};
use super::stand_ins::StandIns;
use super::transfer::Origins;
use crate::library::Helper;
use crate::names::{self as spelling, Name, Names};
use crate::quotation::{quote, quoted};
use crate::syntax::{Kind, Sexpr, call};
use crate::toplevel::Step;
use crate::{Diagnostic, Dialect};

/// A macro that calls one of these may evaluate or expand anything that it is given.
const EVALUATORS: &[&str] = &["EVAL", "MACROEXPAND", "MACROEXPAND-1", "MACRO-FUNCTION"];

/// The most that all the expansions of a program may take: cycles, and atoms and lists.
const MOST_CYCLES: u64 = 1_000_000_000;
const MOST_SIZE: usize = 1 << 19;

/// This macro keeps notes on the 704, for `:INCLUDE`. So a new 704 needs its earlier calls.
const DEFSTRUCT: &str = "DEFSTRUCT";

pub struct Expander {
    deck: Build,
    dialect: Dialect,
    /// It is started at the first call, and afresh whenever its core is full.
    machine: Option<Machine>,
    loader: Loader,
    prerequisites: Prerequisites,
    pub namer: Namer,
    own_functions: Names,
    /// The definition of each of the program's macros, and the names of those that the 704 has.
    macros: HashMap<Name, Sexpr>,
    macros_sent: Names,
    /// The requests for `DEFSTRUCT` so far, and how many of them the 704 has had.
    structures: Vec<Sexpr>,
    structures_sent: usize,
    /// The functions that the 704 has said that it lacks.
    missed: Names,
    /// The cycles of the machines before this one.
    cycles: u64,
    /// The atoms and lists of all the expansions so far.
    size: usize,
    /// Whether a limit has been reached, so that no more is to be expanded.
    pub is_spent: bool,
}

impl Expander {
    pub fn new(deck: Build, dialect: Dialect, own_functions: &Names, taken: Names) -> Self {
        Self {
            deck,
            dialect,
            machine: None,
            loader: Loader::new(dialect, Site::Expander),
            prerequisites: Prerequisites::default(),
            namer: Namer::new(taken),
            own_functions: own_functions.clone(),
            macros: HashMap::new(),
            macros_sent: Names::new(),
            structures: Vec::new(),
            structures_sent: 0,
            missed: Names::new(),
            cycles: 0,
            size: 0,
            is_spent: false,
        }
    }

    /// Takes in `(%DEFINE-MACRO 'name function)`.
    pub fn define(&mut self, name: &str, definition: &Sexpr) {
        self.macros.insert(name.into(), definition.clone());
        self.macros_sent.remove(name);
        self.prerequisites.forget_function(name);
    }

    /// Takes in a step whose macros have been expanded, which later macros may rely on.
    pub fn note_step(&mut self, step: &Step) {
        if let Step::Define(definition) = step {
            self.macros.remove(&definition.name);
        }
        self.prerequisites.add(step);
    }

    /// The expansion of a call, and the lines that were printed meanwhile.
    pub fn expand(&mut self, at: &Call) -> Result<(Sexpr, Vec<String>), Diagnostic> {
        let (span, mut stand_ins) = (at.form.span, StandIns::default());
        let (name, form) = match at.definition {
            Some(_) => (Sexpr::symbol(at.name, span), at.form.clone()),
            None => {
                let form = stand_ins.hide(at.form, &|name| self.macros.contains_key(name));
                (Sexpr::builtin(at.name, span), form)
            }
        };
        let request = call(Helper::Expand.name(), vec![quote(&name), quote(&form)], span);
        let mut is_fresh = self.machine.is_none();
        let mut machine = self.machine.take().unwrap_or_else(|| self.start());
        let outcome = loop {
            let mut origins = Origins::default();
            match self.attempt(&mut machine, &name, &request, &mut origins) {
                Ok(value) => break self.read(&machine, value, &origins, at),
                Err(stop) if self.supply_what_is_missing(&machine, &stop) => {}
                Err(stop) if stop.is_for_room() && !is_fresh => {
                    self.cycles += machine.cycles();
                    (machine, is_fresh) = (self.start(), true);
                }
                Err(stop) => {
                    self.is_spent |= stop.is_for_room() || matches!(stop, Stop::TooSlow);
                    break Err(refusals::stopped(at, stop, machine.core(), &origins));
                }
            }
        };
        if name.is_builtin(DEFSTRUCT) && outcome.is_ok() {
            self.structures.push(request);
            self.structures_sent = self.structures.len();
        }
        let printed = std::mem::take(&mut machine.printed);
        let is_over = self.cycles + machine.cycles() > MOST_CYCLES || self.size > MOST_SIZE;
        self.machine = Some(machine);
        self.is_spent |= is_over;
        if is_over {
            Err(refusals::too_much(at))
        } else {
            Ok((stand_ins.restore(&outcome?), printed))
        }
    }

    /// At the prompt, each entry has the limits to itself.
    pub fn renew_limits(&mut self) {
        self.machine.take_if(|machine| self.is_spent || machine.cycles() > MOST_CYCLES / 2);
        (self.cycles, self.size, self.is_spent) = (0, 0, false);
    }

    /// A 704 that has been given nothing.
    fn start(&mut self) -> Machine {
        self.loader = Loader::new(self.dialect, Site::Expander);
        self.own_functions.iter().for_each(|name| self.loader.leave_alone(name));
        self.prerequisites.start_afresh();
        self.namer.forget_addresses();
        (self.macros_sent, self.missed, self.structures_sent) = Default::default();
        Machine::start(self.deck, self.dialect)
    }

    /// Gives the 704 all that the macro `name` is known to need, and has it evaluate `request`.
    fn attempt(
        &mut self,
        machine: &mut Machine,
        name: &Sexpr,
        request: &Sexpr,
        origins: &mut Origins,
    ) -> Result<u16, Stop> {
        let macros = self.unsent_macros(request);
        self.prepare(machine, macros)?;
        self.run_items_before(machine, usize::MAX)?;
        machine.printed.clear();
        self.loader.bring(name);
        if matches!(name.kind, Kind::Builtin(_)) {
            mentions(request).into_iter().for_each(|(atom, _)| self.loader.note_place(atom));
        } else {
            self.loader.bring_for(request);
        }
        self.prepare(machine, Vec::new())?;
        while name.is_builtin(DEFSTRUCT) && self.structures_sent < self.structures.len() {
            let earlier = self.structures[self.structures_sent].clone();
            machine.evaluate(vec![earlier], &mut Origins::default())?;
            self.structures_sent += 1;
        }
        machine.evaluate(vec![request.clone()], origins)
    }

    /// The definitions of the macros that `request` names, and of those that they name. `SETF` and
    /// `MACROEXPAND` may want any of them.
    fn unsent_macros(&mut self, request: &Sexpr) -> Vec<Sexpr> {
        let (mut pending, mut definitions) = (Vec::from_iter(names(request, |_| true)), Vec::new());
        while let Some(name) = pending.pop() {
            if let Some(definition) =
                self.macros.get(&name).filter(|_| !self.macros_sent.contains(&name))
            {
                pending.extend(names(definition, |_| true));
                definitions.push(definition.clone());
                self.loader.leave_alone(&name);
                self.macros_sent.insert(name);
            }
        }
        definitions
    }

    /// Evaluates `forms`, once the 704 has the functions that they call.
    fn prepare(&mut self, machine: &mut Machine, forms: Vec<Sexpr>) -> Result<(), Stop> {
        forms.iter().for_each(|form| self.prerequisites.want_for(form));
        let definitions = self.prerequisites.take_definitions();
        let lambdas = definitions.iter().filter_map(|it| quoted(it.elements()?.last()?));
        for code in lambdas.chain(&forms) {
            let called = names(code, |role| !role.is_quoted());
            if EVALUATORS.iter().any(|&name| called.contains(name)) {
                self.loader.site = Site::Interpreter;
            }
            self.loader.bring_for(code);
        }
        let all = [self.loader.take(), definitions, forms].concat();
        if all.is_empty() {
            Ok(())
        } else {
            machine.evaluate(all, &mut Origins::default()).map(drop)
        }
    }

    /// Runs, in order, those of the first `end` items that the macros need.
    fn run_items_before(&mut self, machine: &mut Machine, end: usize) -> Result<(), Stop> {
        let mut start = 0;
        while let Some((index, item)) = self.prerequisites.take_item(start..end) {
            start = index + 1;
            // An item that fails for good is passed over. It will say so when the program runs.
            while let Err(stop) = self.prepare(machine, vec![item.clone()]) {
                if stop.is_for_room() {
                    return Err(stop);
                } else if machine.cycles() > MOST_CYCLES
                    || !self.supply_what_is_missing(machine, &stop)
                {
                    break;
                }
                self.run_items_before(machine, index)?;
            }
        }
        Ok(())
    }

    /// If the 704 stopped at a variable or a function that it lacks, sees that the next attempt
    /// will have it. Yields whether another attempt is worth making.
    fn supply_what_is_missing(&mut self, machine: &Machine, stop: &Stop) -> bool {
        let Stop::Error(error) = stop else { return false };
        let Some(name) = error.value.and_then(|value| machine.core().name(value)) else {
            return false;
        };
        let name = Name::from(spelling::restore(&name));
        match error.fault {
            Fault::Unbound => self.prerequisites.want_variable(&name),
            Fault::NotFunction => {
                let atom = match name.strip_prefix('%') {
                    Some(name) => Sexpr::builtin(name, Default::default()),
                    None => Sexpr::symbol(&name, Default::default()),
                };
                self.loader.bring(&atom);
                self.prerequisites.want_for(&atom);
                self.missed.insert(name)
            }
            _ => false,
        }
    }

    fn read(
        &mut self,
        machine: &Machine,
        value: u16,
        origins: &Origins,
        at: &Call,
    ) -> Result<Sexpr, Diagnostic> {
        let (core, namer) = (machine.core(), &mut self.namer);
        let mut reader = Reader { core, origins, namer, call: at.form.span, size: 0 };
        let expansion = reader.read(value);
        self.size += reader.size;
        expansion.map_err(|unfit| refusals::unfit(at, unfit, core))
    }
}
