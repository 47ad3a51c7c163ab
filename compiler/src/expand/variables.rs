//! Reads and sets variables.
//!
//! A name is looked for in scope, then among the constants, then among its callers' bindings if
//! it is dynamic, and last among the globals.

use lisp704_runtime::Fault;

use super::expander::Expander;
use super::scope::{Binding, Place};
use super::storage;
use crate::forms::{At, Expr, Primitive};
use crate::library::{Helper, Register, Spelt};
use crate::library::{builtins, constants};
use crate::names::{self, Name};
use crate::needs::{Home, Use};
use crate::syntax::Sexpr;
use crate::{Dialect, advice};

impl Expander<'_> {
    pub fn variable(&mut self, name: &Name, at: At) -> Expr {
        if let Some(binding) = self.binding(name) {
            return match self.place_of(name, binding) {
                Place::Lexical => at.variable(binding.variable),
                Place::Pair(pair) => at.primitive(Primitive::UncheckedCdr, [at.variable(pair)]),
                Place::Global(global) => at.global(global),
            };
        }
        if let Some(constant) = self.constant(name) {
            return at.symbol(constant);
        }
        if self.is_keyword(name) {
            return at.symbol(name);
        }
        if self.scope.in_library() {
            return self.library_variable(name, at);
        }
        self.note_free_use(name);
        self.note_place(Use::FreeVariable, name, at.0);
        if self.needs.variables.valued.contains(name) {
            return self.free_variable(name, at);
        }
        self.default_value(name, at).unwrap_or_else(|| {
            let known = self.variable_names();
            let is_function = self.meaning(name).is_some();
            let error =
                advice::unbound_variable(name, at.0, &known, is_function, self.manner(at.0));
            self.report.add_about(name, error);
            at.nil()
        })
    }

    /// The value of a variable that is not bound here.
    pub fn free_variable(&mut self, name: &Name, at: At) -> Expr {
        let global = self.global_value(name, at);
        self.unless_bound(name, global, at, |_, pair| at.primitive(Primitive::UncheckedCdr, [pair]))
    }

    /// `by_macro` says that the form is part of the expansion of a macro such as `SETF`.
    pub fn setq(&mut self, operands: &[Sexpr], by_macro: bool, at: At) -> Expr {
        if let [.., odd] = operands
            && operands.len() % 2 == 1
        {
            return self.refuse(advice::assignment_lacks_value(odd.span), at);
        }
        let assignments =
            operands.chunks(2).map(|pair| self.assign(&pair[0], &pair[1], by_macro, at));
        at.sequence(assignments.collect())
    }

    /// `CSETQ` sets the global value, whatever hides it.
    pub fn set_constant(&mut self, variable: &Sexpr, value: &Sexpr, at: At) -> Expr {
        let value = self.expression(value);
        let Some(name) = self.global_behind(variable) else { return at.nil() };
        self.set_global_value(&name, value, at)
    }

    /// `DEFVAR`, which `keeps` a value that the variable has, and `DEFPARAMETER`.
    pub fn declare(
        &mut self,
        variable: &Sexpr,
        value: Option<&Sexpr>,
        keeps: bool,
        at: At,
    ) -> Expr {
        let value = value.map(|value| self.expression(value));
        let Some(name) = self.global_behind(variable) else { return at.nil() };
        self.facts().declared.insert(name.clone());
        let Some(value) = value else { return at.symbol(&name) };
        let mut set = self.set_global_value(&name, value, at);
        let is_named = self.needs.variables.named.contains(&name);
        let is_first =
            self.scope.in_item && self.definitions.is_first_value(&name, self.scope.position);
        if keeps && (is_named || !is_first) {
            let lacks_value = if is_named {
                self.call_helper(Helper::LacksGlobal, [at.symbol(&name)], at)
            } else {
                let value = at.global(self.storage.user_global(&name));
                at.primitive(Primitive::Eq, [value, at.constant(storage::unbound())])
            };
            set = at.if_else(lacks_value, set, at.nil());
        }
        at.sequence(vec![set, at.symbol(&name)])
    }

    /// The symbol that `name` evaluates to wherever it is not bound.
    pub fn constant(&self, name: &str) -> Option<&'static str> {
        let falsehood = if self.dialect == Dialect::Paper { "F" } else { "NIL" };
        match name {
            "NIL" => Some("NIL"),
            "T" => Some("T"),
            "F" if self.dialect != Dialect::Roots => Some(falsehood),
            builtins::FALSE if self.scope.in_library() => Some(falsehood),
            _ => None,
        }
    }

    /// Whether `name` stands for itself. One that the program binds or sets is a variable still.
    fn is_keyword(&self, name: &str) -> bool {
        self.dialect == Dialect::Roots
            && name.starts_with(':')
            && !self.needs.variables.globals.contains(name)
    }

    pub fn note_free_use(&mut self, name: &Name) {
        if self.scope.in_item {
            self.facts().free_in_item.insert(name.clone());
        } else {
            self.facts().free.insert(name.clone());
            self.scope.sought.insert(name.clone());
        }
    }

    /// The names that a misspelt variable's may have been.
    fn variable_names(&self) -> Vec<Name> {
        if self.report.is_full() {
            return Vec::new();
        }
        let mut known: Vec<_> = self.scope.names().collect();
        known.sort();
        known.extend(self.needs.variables.globals.iter().cloned());
        known
    }

    fn assign(&mut self, variable: &Sexpr, value: &Sexpr, by_macro: bool, at: At) -> Expr {
        let value = self.expression(value);
        if let Some(name) = variable.name().filter(|_| !self.scope.in_library()) {
            self.facts().altered.insert(name.into());
        }
        match variable.name().map(|name| (name, self.binding(name))) {
            Some((name, Some(Binding { label: Some(span), .. }))) => {
                self.refuse(advice::label_assigned(name, variable.span, span), at)
            }
            Some((name, Some(binding))) => match self.place_of(name, binding) {
                Place::Lexical => at.assign(binding.variable, value),
                Place::Pair(pair) => {
                    self.with_value(value, at, |_, value| set_pair(at.variable(pair), value, at))
                }
                Place::Global(global) => at.set_global(global, value),
            },
            Some((name, None)) if self.scope.in_library() => {
                at.set_global(self.library_global(name), value)
            }
            _ => {
                let Some(name) = self.global_name(variable) else { return at.nil() };
                self.note_free_use(&name);
                self.note_place(Use::FreeVariable, &name, variable.span);
                if by_macro {
                    self.facts().assigned_by_macro.insert(name.clone());
                } else if self.scope.in_item {
                    self.facts().assigned_by_item.insert(name.clone());
                }
                if !self.is_searched_for(&name) {
                    return self.set_global_value(&name, value, at);
                }
                self.with_value(value, at, |expander, value| {
                    let global = expander.set_global_value(&name, value.clone(), at);
                    expander.unless_bound(&name, global, at, |_, pair| set_pair(pair, value, at))
                })
            }
        }
    }

    fn with_value(
        &mut self,
        value: Expr,
        at: At,
        body: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let variable = self.storage.temporary("VALUE");
        at.bind(vec![(variable, value)], body(self, at.variable(variable)))
    }

    /// Where a use of `binding` finds its value. A closure may outlive the binding, so it keeps its
    /// own copy of a `Value`. The variable is given another home if anything assigns it.
    fn place_of(&mut self, name: &str, binding: Binding) -> Place {
        if self.scope.in_library() || binding.lambdas == self.scope.lambdas {
            return binding.place;
        }
        self.facts().captured.insert(name.into());
        if matches!(binding.place, Place::Global(_)) { Place::Lexical } else { binding.place }
    }

    /// Whether a free use of `name` must look for a pair, before it takes the global.
    fn is_searched_for(&self, name: &str) -> bool {
        self.needs.variables.home(name) > Some(Home::Value) && !self.scope.in_item
    }

    /// `global`, unless `name` has a pair on the association list: then what `bound` makes of it.
    fn unless_bound(
        &mut self,
        name: &str,
        global: Expr,
        at: At,
        bound: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        if !self.is_searched_for(name) {
            return global;
        }
        let search = if self.needs.variables.home(name) == Some(Home::List) {
            self.scope.searches = true;
            let list = at.global(self.register(Register::Bindings));
            self.call_helper(Helper::Binding, [at.symbol(name), list], at)
        } else {
            at.global(self.binding_cell(name))
        };
        self.with_value(search, at, |expander, pair| {
            let is_unbound = at.primitive(Primitive::Null, [pair.clone()]);
            at.if_else(is_unbound, global, bound(expander, pair))
        })
    }

    fn global_value(&mut self, name: &Name, at: At) -> Expr {
        let unbound = at.fail(Fault::Unbound, at.symbol(name));
        let is_in_global = self.needs.variables.home(name) == Some(Home::Value);
        if !self.needs.variables.globals.contains(name) && !is_in_global {
            return self.default_value(name, at).unwrap_or(unbound);
        }
        if self.needs.variables.named.contains(name) {
            return self.call_helper(Helper::Global, [at.symbol(name)], at);
        }
        let value = at.global(self.storage.user_global(name));
        let is_bound = self.needs.variables.always_bound.contains(name);
        if is_bound || self.definitions.has_value(name, self.scope.position) {
            return value;
        }
        let is_unbound =
            at.primitive(Primitive::Eq, [value.clone(), at.constant(storage::unbound())]);
        at.if_else(is_unbound, self.default_value(name, at).unwrap_or(unbound), value)
    }

    /// What `name` evaluates to while it is neither bound nor set.
    fn default_value(&mut self, name: &Name, at: At) -> Option<Expr> {
        match self.dialect {
            Dialect::Paper => self.bare_function(name, at),
            _ if let Some(value) = constants::value(self.dialect, name) => Some(at.constant(value)),
            Dialect::Lisp15 => self.system_value(name, at),
            Dialect::Roots => None,
        }
    }

    fn set_global_value(&mut self, name: &Name, value: Expr, at: At) -> Expr {
        if self.needs.variables.named.contains(name) {
            return self.call_helper(Helper::PutGlobal, [at.symbol(name), value], at);
        }
        at.set_global(self.storage.user_global(name), value)
    }

    /// The name of a global variable that is to be set even if a binding hides it.
    fn global_behind(&mut self, variable: &Sexpr) -> Option<Name> {
        let name = self.global_name(variable)?;
        if !self.scope.in_item || self.is_bound(&name) {
            self.facts().set_behind.insert(name.clone());
        }
        Some(name)
    }

    /// The name of a global variable that is to be set, unless it cannot be.
    fn global_name(&mut self, variable: &Sexpr) -> Option<Name> {
        let name = match variable.name() {
            Some(name) if self.constant(name).is_none() => Name::from(name),
            _ => {
                self.report.add(advice::not_assignable(variable));
                return None;
            }
        };
        self.facts().assigned.insert(name.clone());
        Some(name)
    }

    fn library_variable(&mut self, name: &str, at: At) -> Expr {
        assert!(names::is_private(name), "the library uses {name} free");
        match Register::named(name) {
            Some(Register::Bindings) => self.association_list(at),
            _ => at.global(self.library_global(name)),
        }
    }
}

fn set_pair(pair: Expr, value: Expr, at: At) -> Expr {
    at.sequence(vec![at.primitive(Primitive::UncheckedRplacd, [pair, value.clone()]), value])
}
