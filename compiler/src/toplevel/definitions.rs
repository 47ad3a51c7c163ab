//! Which definition of a name is in force at each position of the script.
//!
//! It is the latest above; failing that, the library's; failing that, the first below. A call can
//! be direct if one definition is in force whenever the call may run.
//!
//! In a job, a definition is not in force before its packet, nor after one that is undone.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::script::{Duty, Script, Step};
use crate::definition::Definition;
use crate::forms::FunctionId;
use crate::names::Name;
use crate::quotation::quoted;
use crate::syntax::{Kind, Sexpr};

pub struct Definitions {
    versions: HashMap<Name, Vec<Version>>,
    /// For each name, the first item that mentions it, by itself or through the functions it
    /// mentions.
    first_use: HashMap<Name, usize>,
    /// For each global variable, the first item that sets it to a constant, which cannot fail.
    first_value: HashMap<Name, usize>,
    /// For each variable of a `DEFVAR` or `DEFPARAMETER`, the first item that declares it.
    first_declaration: HashMap<Name, usize>,
    /// For the position of each definition that is undone, the end of its packet.
    last_runs: HashMap<usize, usize>,
    /// The positions of the first and the last evaluation.
    pub start: usize,
    end: usize,
}

/// One of the program's definitions.
#[derive(Clone)]
pub struct Version {
    pub position: usize,
    pub function: FunctionId,
    pub definition: Rc<Definition>,
    /// The positions at which it can be in force.
    lifetime: Range<usize>,
    /// Whether it is undone if its packet has an error.
    pub is_provisional: bool,
}

impl Definitions {
    /// `imports` are the names that hand-written code may call. A prompt may follow the script.
    pub fn of(script: &Script, imports: &[Name], has_prompt: bool) -> Self {
        let versions = versions_by_name(script);
        let after_all = script.steps.len();
        let runs = |step: &Step| !matches!(step, Step::Define(_));
        let undone = versions.values().flatten().filter(|it| it.lifetime.end < usize::MAX);
        let last_runs = undone.map(|it| (it.position, it.lifetime.end - 1)).collect();
        let mut definitions = Self {
            versions,
            last_runs,
            first_use: HashMap::new(),
            first_value: HashMap::new(),
            first_declaration: HashMap::new(),
            start: script.steps.iter().position(runs).unwrap_or(after_all),
            end: script.steps.iter().rposition(runs).filter(|_| !has_prompt).unwrap_or(after_all),
        };
        definitions.note_uses(imports.to_vec(), definitions.start);
        for (position, form) in script.forms() {
            definitions.note_uses(symbols(form).collect(), position);
            if let Some(name) = given_a_constant(form).filter(|_| script.ending(position).is_none())
            {
                definitions.first_value.entry(name.into()).or_insert(position);
            }
            if let Some([head, variable, ..]) = form.elements()
                && let (Some("DEFVAR" | "DEFPARAMETER"), Some(name)) =
                    (head.name(), variable.name())
            {
                definitions.first_declaration.entry(name.into()).or_insert(position);
            }
        }
        definitions
    }

    /// The program's definitions of `name`, in order.
    pub fn versions(&self, name: &str) -> &[Version] {
        self.versions.get(name).map_or(&[], Vec::as_slice)
    }

    /// Every name that the program defines, in no order.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.versions.keys()
    }

    /// The program's definition of `name` that is in force at `position`.
    pub fn in_force(&self, name: &str, position: usize, is_in_library: bool) -> Option<&Version> {
        let versions = self.versions(name);
        let (above, below) =
            versions.split_at(versions.partition_point(|it| it.position < position));
        let is_alive = |version: &&Version| version.lifetime.contains(&position);
        above.iter().rfind(is_alive).or(below.first().filter(|_| !is_in_library).filter(is_alive))
    }

    /// Whether `name` comes to mean something else after `position`, while the definition that is
    /// at the position `caller` may still run.
    pub fn changes_after(
        &self,
        name: &str,
        position: usize,
        caller: usize,
        is_in_library: bool,
    ) -> bool {
        let end = self.last_runs.get(&caller).copied().unwrap_or(self.end);
        let at = |position| self.in_force(name, position, is_in_library).map(|it| it.position);
        let is_undone = |version: &Version| (position + 1..=end).contains(&version.lifetime.end);
        position < end && (at(position) != at(end) || self.versions(name).iter().any(is_undone))
    }

    /// The earliest position at which the definition of `name` at `position` may run.
    pub fn first_run(&self, name: &str, position: usize, is_in_library: bool) -> usize {
        let last_run = self.last_runs.get(&position).copied().unwrap_or(self.end);
        let first_use = self.first_use.get(name).map_or(last_run, |&first| first.min(last_run));
        match self.in_force(name, first_use, is_in_library) {
            Some(version) if version.position == position => first_use,
            _ => first_use.max(position + 1),
        }
    }

    /// Whether the global variable `name` surely has a value from `position` on.
    pub fn has_value(&self, name: &str, position: usize) -> bool {
        self.first_value.get(name).is_some_and(|&first| first < position)
    }

    /// Whether the item at `position` gives `name` a constant, and no earlier one can have set it.
    pub fn is_first_value(&self, name: &str, position: usize) -> bool {
        [&self.first_use, &self.first_value]
            .iter()
            .all(|firsts| firsts.get(name) == Some(&position))
    }

    /// Whether an item above `position` declares the variable `name` to be dynamic.
    pub fn is_declared(&self, name: &str, position: usize) -> bool {
        self.first_declaration.get(name).is_some_and(|&first| first < position)
    }

    fn note_uses(&mut self, mut names: Vec<Name>, position: usize) {
        while let Some(name) = names.pop() {
            if self.first_use.contains_key(&name) {
                continue;
            }
            self.first_use.insert(name.clone(), position);
            // What is read may name any function.
            if matches!(&*name, "READ" | "INTERN" | "OBLIST") {
                names.extend(self.names().cloned());
            }
            for version in self.versions(&name) {
                let Definition { parameters, body, .. } = &*version.definition;
                let defaults = parameters.iter().filter_map(|it| it.elements()?.get(1));
                names.extend(defaults.chain(body).flat_map(symbols));
            }
        }
    }
}

fn versions_by_name(script: &Script) -> HashMap<Name, Vec<Version>> {
    let mut versions: HashMap<Name, Vec<Version>> = HashMap::new();
    for (number, (position, definition)) in (0..).zip(script.definitions()) {
        let (packet, ending) = (script.packet_at(position), script.ending(position));
        let is_undone = matches!(ending, Some(Duty::Restore));
        let is_provisional = matches!(ending, Some(Duty::RestoreAfterError));
        // The packet's first step saves the core, which must not yet hold the definition.
        let birth = packet.start + usize::from(is_undone || is_provisional);
        let version = Version {
            position,
            function: FunctionId(number),
            definition: definition.clone(),
            lifetime: birth..if is_undone { packet.end } else { usize::MAX },
            is_provisional,
        };
        versions.entry(definition.name.clone()).or_default().push(version);
    }
    versions
}

fn symbols(form: &Sexpr) -> impl Iterator<Item = Name> {
    form.descendants().filter_map(|sexpr| match &sexpr.kind {
        Kind::Symbol(name) => Some(name.clone()),
        _ => None,
    })
}

/// The variable to which the item `form` gives a constant value.
fn given_a_constant(form: &Sexpr) -> Option<&str> {
    let [head, variable, value] = form.elements()? else { return None };
    let variable = match head.name()? {
        "SETQ" | "CSETQ" | "DEFVAR" | "DEFPARAMETER" => variable,
        "CSET" => quoted(variable)?,
        _ => return None,
    };
    let is_number = matches!(value.kind, Kind::Integer(_) | Kind::Float(_));
    variable.name().filter(|_| is_number || value.is_nil() || quoted(value).is_some())
}
