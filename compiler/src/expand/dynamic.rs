//! Makes and undoes the bindings of dynamic variables, in each of their three [`Home`]s.
//!
//! A binder saves a global, sets it, and puts it back when its body is done:
//!
//! ```text
//! (LAMBDA (X) e)   =>   (LAMBDA (X) (LET ((%SAVED global))
//!                                     (SETQ global new)
//!                                     (LET ((%RESULT e)) (SETQ global %SAVED) %RESULT)))
//! ```
//!
//! | Home | The global | Its new value |
//! |---|---|---|
//! | `Value` | `X` | `X` |
//! | `Pair` | `%X BOUND` | `(CONS 'X X)` |
//! | `List` | `%ALIST` | `(CONS (CONS 'X X) %ALIST)` |
//!
//! An error skips the putting back, so each item starts by undoing every binding. For that, the
//! outermost binder of a `Value` leaves the variable's global value in `%X OUTSIDE`.

use super::expander::Expander;
use super::scope::Place;
use super::storage;
use crate::forms::{At, Expr, Form, GlobalId, Keeper, Lambda, Primitive, VariableId};
use crate::library::{Helper, Register};
use crate::names::{self, Name, Names};
use crate::needs::Home;
use crate::{Dialect, Span, advice};

type Bindings = Vec<(VariableId, Expr)>;

impl Expander<'_> {
    /// Lets callees see that `name` is bound to `variable`, if any of them may look. The binder has
    /// made `bindings` so far, and `depth` globals had been saved before it.
    pub fn bind_dynamically(
        &mut self,
        bindings: &mut Bindings,
        depth: usize,
        (name, span): (&Name, Span),
        variable: VariableId,
        at: At,
    ) -> Place {
        let variables = &self.needs.variables;
        let is_sought =
            variables.sought_within.get(&self.scope.owner).is_some_and(|it| it.contains(name));
        let home = variables
            .home(name)
            .filter(|&home| is_sought || (home == Home::List && self.owner_searches()));
        let Some(home) = home else { return Place::Lexical };
        if is_sought && variables.undeclared_globals.contains(name) {
            self.report.add(advice::captures_global(name, span));
        }
        if home == Home::Value {
            return self.bind_value(bindings, name, variable, at);
        }
        let is_listed = home == Home::List;
        let global =
            if is_listed { self.register(Register::Bindings) } else { self.binding_cell(name) };
        if !self.scope.saved_bindings[depth..].iter().any(|&(saved, _)| saved == global) {
            self.save(bindings, global, Vec::new(), at);
        }
        let (pair, fresh) = (self.storage.temporary(name), self.storage.temporary("PAIR"));
        let newest = at.variable(fresh);
        let newest = if is_listed { at.cons(newest, at.global(global)) } else { newest };
        let made = vec![(fresh, at.cons(at.symbol(name), at.variable(variable)))];
        let steps = vec![at.set_global(global, newest), at.variable(fresh)];
        bindings.push((pair, at.bind(made, at.sequence(steps))));
        Place::Pair(pair)
    }

    /// Undoes every binding, as an item must in case an error ended the one before.
    pub fn unbind_all(&mut self, at: At) -> Expr {
        let variables = &self.needs.variables;
        let mut steps = Vec::new();
        for name in variables.kept_in(Home::Pair) {
            steps.push(at.set_global(self.binding_cell(name), at.nil()));
        }
        for name in variables.kept_in(Home::Value) {
            let global = self.storage.user_global(name);
            if !variables.may_be_global(name) {
                steps.push(at.set_global(global, at.constant(storage::unbound())));
                continue;
            }
            let outside = self.outside_cell(name);
            let restore = at.set_global(global, at.global(outside));
            let restore = vec![restore, at.set_global(outside, at.symbol(&no_binding()))];
            steps.push(at.if_else(is_unbound(outside, at), at.nil(), at.sequence(restore)));
        }
        at.sequence(steps)
    }

    /// Evaluates `value`, which may be abandoned half way, and puts the pairs in force back.
    pub fn keeping_pairs(&mut self, value: Expr, at: At) -> Expr {
        let names: Names = self.needs.variables.kept_in(Home::Pair).cloned().collect();
        let (saved, restore) = self.saved_pairs(&names, "SAVED", at);
        at.bind(saved, self.followed_by(value, restore, at))
    }

    /// Closes `function` over the bindings that it may look for: those of the `sought` variables, and
    /// the association list if it `searches` that. It has `count` parameters, if that is known.
    pub fn funarg(
        &mut self,
        mut function: Expr,
        count: Option<usize>,
        searches: bool,
        sought: &Names,
        at: At,
    ) -> Expr {
        if self.scope.in_library() {
            return function;
        }
        let variables = &self.needs.variables;
        // As in Common Lisp, no function keeps the binding of a variable that is declared.
        let is_kept =
            |name: &&Name| self.dialect != Dialect::Roots || !variables.declared.contains(*name);
        let is_unlisted = |name: &&Name| variables.home(name).is_some_and(|home| home < Home::List);
        let kept: Names = sought.iter().filter(is_unlisted).filter(is_kept).cloned().collect();
        let keeps_list = searches && variables.kept_in(Home::List).any(|name| is_kept(&name));
        if !kept.is_empty() {
            self.facts().kept.extend(kept.iter().cloned());
            function = self.close_over_pairs(function, count, &kept, at);
        }
        match count {
            _ if !keeps_list => function,
            Some(count) => self.call_member(Helper::Funarg, count, vec![function], at),
            None => self.call_helper(Helper::AnyFunarg, [function], at),
        }
    }

    /// Undoes the dynamic binders from the one at this depth inwards, if there are any.
    pub fn unbind_to(&mut self, depth: usize, at: At) -> Option<Expr> {
        let saved = self.scope.saved_bindings.get(depth..).filter(|saved| !saved.is_empty())?;
        let restores =
            saved.iter().rev().map(|&(global, old)| at.set_global(global, at.variable(old)));
        Some(at.sequence(restores.collect()))
    }

    /// The global that holds a dynamic variable's newest pair, or `NIL`.
    pub fn binding_cell(&mut self, name: &str) -> GlobalId {
        self.library_global(&names::private(&format!("{name} BOUND")))
    }

    /// Evaluates `value` and then `effect`, and yields all the values of the first.
    pub fn followed_by(&mut self, value: Expr, effect: Expr, at: At) -> Expr {
        let kept = self.storage.variable(Keeper::Result.name());
        at.bind(vec![(kept, value)], at.sequence(vec![effect, at.variable(kept)]))
    }

    pub fn association_list(&mut self, at: At) -> Expr {
        self.note_search();
        at.global(self.register(Register::Bindings))
    }

    fn bind_value(
        &mut self,
        bindings: &mut Bindings,
        name: &str,
        value: VariableId,
        at: At,
    ) -> Place {
        let global = self.storage.user_global(name);
        if self.needs.variables.may_be_global(name) {
            let outside = self.outside_cell(name);
            let keep = at.set_global(outside, at.global(global));
            self.save(
                bindings,
                outside,
                vec![at.if_else(is_unbound(outside, at), keep, at.nil())],
                at,
            );
        }
        self.save(bindings, global, vec![at.set_global(global, at.variable(value))], at);
        Place::Global(global)
    }

    /// Keeps the value of `global` until the binder is left, and then takes `steps`.
    fn save(&mut self, bindings: &mut Bindings, global: GlobalId, mut steps: Vec<Expr>, at: At) {
        let (saved, old) = (self.storage.temporary("SAVED"), self.storage.temporary("OLD"));
        steps.push(at.variable(old));
        bindings.push((saved, at.bind(vec![(old, at.global(global))], at.sequence(steps))));
        self.scope.saved_bindings.push((global, saved));
    }

    /// The global that holds the global value of a variable while bindings hide it.
    fn outside_cell(&mut self, name: &str) -> GlobalId {
        self.storage.library_global(&names::private(&format!("{name} OUTSIDE")), &no_binding())
    }

    /// While the pairs that it kept are still in force, a call of it may be a tail call.
    fn close_over_pairs(
        &mut self,
        function: Expr,
        count: Option<usize>,
        names: &Names,
        at: At,
    ) -> Expr {
        let inner = self.storage.temporary("FUNCTION");
        let parameters: Vec<_> =
            (0..count.unwrap_or(1)).map(|_| self.storage.temporary("ARGUMENT")).collect();
        let arguments: Vec<_> =
            parameters.iter().map(|&parameter| at.variable(parameter)).collect();
        let call = match count {
            Some(_) => at.form(Form::CallClosure(Box::new(at.variable(inner)), arguments)),
            None => {
                self.call_helper(Helper::ApplyKnown, [at.variable(inner), arguments[0].clone()], at)
            }
        };
        let (kept, install) = self.saved_pairs(names, "KEPT", at);
        let (saved, restore) = self.saved_pairs(names, "SAVED", at);
        let elsewhere = self.followed_by(call.clone(), restore, at);
        let elsewhere = at.bind(saved, at.sequence(vec![install, elsewhere]));
        let are_in_force = kept.iter().rfold(at.symbol("T"), |others, (pair, now)| {
            at.if_else(
                at.primitive(Primitive::Eq, [at.variable(*pair), now.clone()]),
                others,
                at.nil(),
            )
        });
        let body = at.if_else(are_in_force, call, elsewhere);
        let mut closure = at.form(Form::Lambda(Box::new(Lambda { label: None, parameters, body })));
        if count.is_none() {
            closure = self.call_helper(Helper::Variadic, [closure], at);
        }
        at.bind([(inner, function)].into_iter().chain(kept).collect(), closure)
    }

    /// Bindings that keep the pairs in force for `names`, and the form that puts those back.
    fn saved_pairs(&mut self, names: &Names, purpose: &str, at: At) -> (Bindings, Expr) {
        let (mut bindings, mut steps) = (Vec::new(), Vec::new());
        for name in names {
            let (cell, variable) = (self.binding_cell(name), self.storage.temporary(purpose));
            bindings.push((variable, at.global(cell)));
            steps.push(at.set_global(cell, at.variable(variable)));
        }
        (bindings, at.sequence(steps))
    }
}

/// What `%X OUTSIDE` holds while `X` has no binding.
fn no_binding() -> String {
    names::private("NO-BINDING")
}

fn is_unbound(outside: GlobalId, at: At) -> Expr {
    at.primitive(Primitive::Eq, [at.global(outside), at.symbol(&no_binding())])
}
