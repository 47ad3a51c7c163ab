//! Where the form that is being expanded stands: whose it is, and what is bound around it.

use std::collections::HashMap;
use std::rc::Rc;

use crate::Span;
use crate::definition::Signature;
use crate::forms::{GlobalId, LabelId, VariableId};
use crate::names::{Name, Names};
use crate::needs::Owner;

#[derive(Default)]
pub struct Scope {
    pub owner: Owner,
    /// Whether the form belongs to an item, outside any `LAMBDA` that might outlive it.
    pub in_item: bool,
    /// The earliest position in the script at which the form may run.
    pub position: usize,
    /// The position of the definition or item that holds the form.
    pub written_at: usize,
    /// How many `LAMBDA`s around the form do not close over the dynamic bindings.
    pub open_lambdas: usize,
    /// The bindings of each name, innermost last.
    pub bindings: HashMap<Name, Vec<Binding>>,
    /// The local functions of each name, innermost last.
    pub functions: HashMap<Name, Vec<LocalFunction>>,
    /// The globals that the dynamic binders around the form have set, and what keeps each old value.
    pub saved_bindings: Vec<(GlobalId, VariableId)>,
    pub progs: Vec<ProgScope>,
    /// How many of `progs` lie outside the innermost `LAMBDA`.
    pub outer_progs: usize,
    /// Whether what was expanded since this was cleared may search the association list.
    pub searches: bool,
    /// The dynamic variables that it may look for.
    pub sought: Names,
    /// How many `LAMBDA`s stand around the form.
    pub lambdas: usize,
    /// Whether the form runs only before any function is traced or replaced.
    pub is_calm: bool,
    /// Whether the next `FUNCTION` is called only while the present bindings are in force.
    pub is_called_in_place: bool,
    labels: u32,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub variable: VariableId,
    pub place: Place,
    /// For the name of a `LABEL`: where it was written.
    pub label: Option<Span>,
    /// The value of [`Scope::open_lambdas`] where it was made.
    pub open_lambdas: usize,
    /// The value of [`Scope::lambdas`] there.
    pub lambdas: usize,
}

/// Where the value of a binding is.
#[derive(Clone, Copy)]
pub enum Place {
    /// In its variable.
    Lexical,
    /// In the `CDR` of the pair that this variable holds.
    Pair(VariableId),
    /// In this global, while the binding is in force.
    Global(GlobalId),
}

/// A function of `LABEL`, `FLET` or `LABELS`.
#[derive(Clone)]
pub struct LocalFunction {
    /// The variable, never assigned, that holds it.
    pub closure: VariableId,
    pub signature: Rc<Signature>,
    /// Where its name was written.
    pub heading: Span,
}

/// A `PROG`, `BLOCK` or `TAGBODY` that is being expanded.
pub struct ProgScope {
    pub id: LabelId,
    /// The name by which it is left: `NIL` for a `PROG`, and none for a `TAGBODY`.
    pub name: Option<Name>,
    pub labels: HashMap<Name, LabelId>,
    /// How many dynamic binders lie outside its statements.
    pub binders: usize,
    /// The variable that holds what to throw to, if a function inside it transfers to it.
    pub tag: Option<VariableId>,
    /// Whether anything returns from it.
    pub is_left: bool,
}

impl Scope {
    /// The top of a function or an item that was written at one position, and runs from another.
    pub fn new(owner: Owner, written_at: usize, position: usize) -> Self {
        let in_item = matches!(owner, Owner::Item(_));
        Self { owner, in_item, position, written_at, ..Self::default() }
    }

    pub fn in_library(&self) -> bool {
        matches!(self.owner, Owner::Library(_))
    }

    pub fn new_label(&mut self) -> LabelId {
        self.labels += 1;
        LabelId(self.labels - 1)
    }

    pub fn bind(&mut self, name: Name, binding: Binding) {
        self.bindings.entry(name).or_default().push(binding);
    }

    pub fn unbind(&mut self, name: &Name) {
        let bindings = self.bindings.entry(name.clone()).or_default();
        bindings.pop();
        if bindings.is_empty() {
            self.bindings.remove(name);
        }
    }

    /// The names that are bound, in no order.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let functions = self.functions.iter().filter(|(_, meanings)| !meanings.is_empty());
        self.bindings.keys().chain(functions.map(|(name, _)| name)).cloned()
    }

    pub fn function_named(&self, name: &str) -> Option<LocalFunction> {
        self.functions.get(name)?.last().cloned()
    }

    pub fn define(&mut self, name: &str, function: LocalFunction) {
        self.functions.entry(name.into()).or_default().push(function);
    }

    pub fn undefine(&mut self, name: &str) {
        self.functions.get_mut(name).and_then(Vec::pop);
    }
}
