//! Follows how the entries at the prompt use variables, by the rules that `needs` has for a file.
//!
//! No binding captures a global that only macros such as `SETF` have set. One that an item has set
//! by `SETQ` is dynamic, and a binding that may capture it draws a warning. A variable that is
//! called hides the library's function of that name, unless the call suits the function.

use std::collections::{BTreeMap, BTreeSet};

use super::shapes::{for_each_inner, makes_function, special, variables};
use crate::library::builtins::{self, Special};
use crate::library::{self, Mark};
use crate::names::{Name, Names};
use crate::syntax::{Kind, Sexpr};
use crate::toplevel::Step;
use crate::{Diagnostic, Dialect, Span, advice};

#[derive(Default)]
pub struct Variables {
    /// What each function does. The last item is here too, under no name.
    uses: BTreeMap<Option<Name>, Uses>,
    set_by_macro: Names,
    set_by_item: Names,
    declared: Names,
    /// The globals that are known to be out of the reach of bindings.
    lexical: Names,
    /// The functions that variables have come to hide, and that are not marked yet.
    hidden: Names,
    /// The bindings that have drawn their warning.
    warned: BTreeSet<Span>,
}

#[derive(Default)]
struct Uses {
    bound: BTreeMap<Name, Span>,
    free: Names,
    /// What it calls, or takes as a value.
    callees: Names,
    hides_functions: bool,
}

impl Variables {
    pub fn add(&mut self, step: &Step) {
        let (owner, code) = match step {
            Step::Define(definition) => (Some(definition.name.clone()), definition.lambda()),
            Step::Evaluate { form, .. } => (None, form.clone()),
            Step::Monitor(..) => return,
        };
        let mut uses = Uses::default();
        self.survey(&code, true, &mut Vec::new(), &mut uses);
        // The functions that such a form quotes may call its other variables in the same way.
        if uses.hides_functions {
            let is_offered = |name: &&Name| library::dialect_offers(Dialect::Roots, name);
            self.hidden.extend(uses.bound.keys().filter(is_offered).cloned());
        }
        self.uses.insert(owner, uses);
    }

    /// The marks that symbols must be given, or lose, for what has been added since the last time.
    pub fn take_marks(&mut self) -> Vec<(Name, Mark, bool)> {
        let lexical = &(&self.set_by_macro - &self.set_by_item) - &self.declared;
        let changed = lexical.symmetric_difference(&self.lexical);
        let changed = changed.map(|name| (name.clone(), Mark::Lexical, lexical.contains(name)));
        let hidden = std::mem::take(&mut self.hidden).into_iter();
        let marks = changed.chain(hidden.map(|name| (name, Mark::GivesWay, true))).collect();
        self.lexical = lexical;
        marks
    }

    /// A warning for each binding that has come to capture a global.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        let undeclared = &self.set_by_item - &self.declared;
        let mut warnings = Vec::new();
        for uses in self.uses.values() {
            for (name, &span) in uses.bound.iter().filter(|it| undeclared.contains(it.0)) {
                if is_sought(name, uses, &self.uses) && self.warned.insert(span) {
                    warnings.push(advice::captures_global(name, span));
                }
            }
        }
        warnings
    }

    fn survey(&mut self, form: &Sexpr, in_item: bool, scope: &mut Vec<Name>, uses: &mut Uses) {
        let free = |variable: &Sexpr, scope: &[Name]| match &variable.kind {
            Kind::Symbol(name) if !scope.contains(name) => Some(name.clone()),
            _ => None,
        };
        uses.free.extend(free(form, scope));
        let Some([head, operands @ ..]) = form.elements() else { return };
        match special(form) {
            Some((Special::Setq, operands)) => {
                let set = operands.iter().step_by(2).filter_map(|it| free(it, scope));
                if matches!(head.kind, Kind::Builtin(_)) {
                    self.set_by_macro.extend(set);
                } else if in_item {
                    self.set_by_item.extend(set);
                }
            }
            Some((Special::Defvar | Special::Defparameter, [name, ..])) => {
                self.declared.extend(name.name().map(Name::from));
            }
            Some((Special::Function | Special::Quote, [name])) => {
                uses.callees.extend(name.name().map(Name::from));
            }
            Some(_) => {}
            None => {
                uses.callees.extend(head.name().map(Name::from));
                uses.hides_functions |= matches!(&head.kind, Kind::Symbol(name)
                    if scope.contains(name) && may_mean_variable(name, operands));
            }
        }
        let outer = scope.len();
        for variable in variables(form) {
            if let Kind::Symbol(name) = &variable.kind {
                scope.push(name.clone());
                uses.bound.entry(name.clone()).or_insert(variable.span);
            }
        }
        let in_item = in_item && !makes_function(form);
        for_each_inner(form, |inner| self.survey(inner, in_item, scope, uses));
        scope.truncate(outer);
    }
}

/// Whether some function that `binder` may come to call uses `name` free.
fn is_sought(name: &Name, binder: &Uses, functions: &BTreeMap<Option<Name>, Uses>) -> bool {
    let (mut pending, mut seen) = (Vec::from_iter(&binder.callees), Names::new());
    while let Some(callee) = pending.pop() {
        let Some(uses) = functions.get(&Some(callee.clone())) else { continue };
        if uses.free.contains(name) {
            return true;
        } else if seen.insert(callee.clone()) && !uses.bound.contains_key(name) {
            pending.extend(&uses.callees);
        }
    }
    false
}

/// Whether a call of `name` on `operands` may be meant for a variable rather than for the library.
fn may_mean_variable(name: &str, operands: &[Sexpr]) -> bool {
    let row = builtins::find(name, Dialect::Roots).map(|row| row.arity);
    let mut arities = library::arities(Dialect::Roots, name).into_iter().chain(row).peekable();
    arities.peek().is_some() && library::may_be_hidden(Dialect::Roots, name, arities, operands)
}
