//! The parts of the program that its macros need: the functions that they call, and the items that
//! give values to the variables and properties that they look at.

use std::collections::HashMap;
use std::ops::Range;

use super::mentions::names;
use crate::library::{self, Helper};
use crate::names::{Name, Names};
use crate::quotation::quote;
use crate::syntax::{Sexpr, call};
use crate::toplevel::Step;

/// The operators by which an item may change what a variable holds, besides the setters of places.
const CHANGERS: &[&str] = &[
    "SETQ",
    "DEFVAR",
    "DEFPARAMETER",
    "CSET",
    "CSETQ",
    "SET",
    "RPLACA",
    "RPLACD",
    "%RPLACA",
    "NCONC",
    "CONC",
    "ATTRIB",
    "REMHASH",
    "CLRHASH",
    "VECTOR-PUSH",
    "VECTOR-PUSH-EXTEND",
    "VECTOR-POP",
    "ADJUST-ARRAY",
    "FILL",
    "REPLACE",
    "MAP-INTO",
];

/// Those by which it may change a property, besides the setter of `GET`.
const PROPERTY_CHANGERS: [&str; 2] = ["DEFLIST", "REMPROP"];

/// The program's steps so far, and how much of them the expanding 704 has.
#[derive(Default)]
pub struct Prerequisites {
    /// For each function, the form that defines it, and the names that it may call or look at.
    functions: HashMap<Name, (Sexpr, Names)>,
    /// Each item, and whether it has been run.
    items: Vec<(Sexpr, bool)>,
    /// The names that macros mention, or the functions that those call, and so on.
    wanted: Names,
    /// The functions that the 704 has in their latest form.
    sent: Names,
    /// The global variables that macros have turned out to use.
    variables: Names,
}

impl Prerequisites {
    pub fn add(&mut self, step: &Step) {
        match step {
            Step::Define(definition) => {
                let (span, lambda) = (definition.span, definition.lambda());
                let words = [&definition.name, definition.convention.indicator()];
                let mut operands = words.map(|word| quote(&Sexpr::symbol(word, span))).to_vec();
                operands.push(quote(&lambda));
                let form = call(Helper::PutDefinition.name(), operands, span);
                self.functions.insert(definition.name.clone(), (form, evaluated_names(&lambda)));
                self.sent.remove(&definition.name);
            }
            Step::Evaluate { form, .. } => self.items.push((form.clone(), false)),
            Step::Monitor(..) => {}
        }
    }

    /// For a function whose name has been given to a macro.
    pub fn forget_function(&mut self, name: &str) {
        self.functions.remove(name);
    }

    /// Notes that the 704 will evaluate `code`.
    pub fn want_for(&mut self, code: &Sexpr) {
        self.wanted.extend(evaluated_names(code));
    }

    /// Notes that a macro has used the global `name`, and tells whether that is news.
    pub fn want_variable(&mut self, name: &str) -> bool {
        self.variables.insert(name.into())
    }

    /// The definitions that are wanted and have not been sent, each with its `LAMBDA` last.
    pub fn take_definitions(&mut self) -> Vec<Sexpr> {
        self.wanted = self.reach(self.wanted.clone());
        let unsent = self.wanted.iter().filter(|&name| self.sent.insert(name.clone()));
        unsent.filter_map(|name| Some(self.functions.get(name)?.0.clone())).collect()
    }

    /// The first item in the `range` that is still to be run for the macros' sake, and its index.
    pub fn take_item(&mut self, range: Range<usize>) -> Option<(usize, Sexpr)> {
        if self.variables.is_empty() && !self.wanted.contains("GET") {
            return None;
        }
        let mut items = self.items.iter().enumerate().take(range.end).skip(range.start);
        let (index, _) = items.find(|(_, (item, has_run))| !has_run && self.matters(item))?;
        self.items[index].1 = true;
        Some((index, self.items[index].0.clone()))
    }

    /// For a new 704, which has been given nothing.
    pub fn start_afresh(&mut self) {
        (self.wanted, self.sent, self.variables) = Default::default();
        self.items.iter_mut().for_each(|(_, has_run)| *has_run = false);
    }

    /// Whether the item may change a variable or a property that the macros look at.
    fn matters(&self, item: &Sexpr) -> bool {
        let mut reached = self.reach(evaluated_names(item));
        // CSET quotes its variable.
        if reached.contains("CSET") {
            reached.extend(names(item, |_| true));
        }
        let is_changer = |name: &Name| CHANGERS.contains(&&**name) || library::is_setter(name);
        let changes_variable =
            !reached.is_disjoint(&self.variables) && reached.iter().any(is_changer);
        let changes_property = || {
            PROPERTY_CHANGERS.iter().any(|&name| reached.contains(name))
                || library::setter_of("GET").is_some_and(|setter| reached.contains(&*setter))
        };
        changes_variable || self.wanted.contains("GET") && changes_property()
    }

    /// `names`, and every name that the functions among them mention, however indirectly.
    fn reach(&self, names: Names) -> Names {
        let (mut pending, mut reached) = (Vec::from_iter(names), Names::new());
        while let Some(name) = pending.pop() {
            if let Some((_, mentioned)) =
                self.functions.get(&name).filter(|_| !reached.contains(&name))
            {
                pending.extend(mentioned.iter().cloned());
            }
            reached.insert(name);
        }
        reached
    }
}

fn evaluated_names(code: &Sexpr) -> Names {
    names(code, |role| !role.is_quoted())
}
