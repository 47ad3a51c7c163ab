//! Finds the FUNARGs that need not keep any dynamic bindings.
//!
//! A *functional* only calls the function that it is given, and binds no dynamic variable meanwhile.
//! In `(MAPLIST L (FUNCTION SHOW))`, the bindings that `SHOW` must see are therefore still in force
//! whenever it is called, and the variables can stay in their cheapest home.

use super::expander::Expander;
use super::meaning::Meaning;
use crate::Dialect;
use crate::definition::Convention;
use crate::forms::Expr;
use crate::library::builtins::{Builtin, Rule};
use crate::syntax::{Kind, Sexpr};

/// The library's functionals, each with the place of the first of its arguments that are functions.
const FUNCTIONALS: [(&str, usize); 7] = [
    ("MAP", 1),
    ("MAPCAR", 1),
    ("MAPCON", 1),
    ("MAPLIST", 1),
    ("PROP", 2),
    ("SASSOC", 2),
    ("SEARCH", 1),
];

/// The most forms that are looked at to judge one argument.
const PATIENCE: usize = 400;

impl Expander<'_> {
    /// Expands the operands of a call of `head`.
    pub fn arguments(&mut self, head: &Sexpr, operands: &[Sexpr]) -> Vec<Expr> {
        let expand = |(place, operand): (usize, &Sexpr)| {
            self.scope.is_called_in_place = operator(operand) == Some("FUNCTION")
                && self.dialect != Dialect::Roots
                && !self.scope.in_library()
                && Judge { expander: self, assumed: Vec::new(), patience: PATIENCE }
                    .only_calls(head, place);
            let value = self.expression(operand);
            self.scope.is_called_in_place = false;
            value
        };
        operands.iter().enumerate().map(expand).collect()
    }
}

struct Judge<'a, 'b> {
    expander: &'a Expander<'b>,
    /// The functions and places that have been met, and are taken to pass unless they are seen not to.
    assumed: Vec<(String, usize)>,
    patience: usize,
}

impl Judge<'_, '_> {
    /// Whether the function `head` is a functional of its argument at `place`.
    fn only_calls(&mut self, head: &Sexpr, place: usize) -> bool {
        let Some(name) = head.name() else { return false };
        match self.settled_meaning(name) {
            Some(Meaning::Library) => {
                FUNCTIONALS.iter().any(|&(own, first)| own == name && place >= first)
            }
            // In `paper` a variable may hide a function, so its text is harder to judge.
            Some(Meaning::User(version)) if self.expander.dialect == Dialect::Lisp15 => {
                if self.assumed.contains(&(name.into(), place)) {
                    return true;
                }
                self.assumed.push((name.into(), place));
                let definition = &version.definition;
                let mut text = definition.parameters.iter().chain(&definition.body);
                let dynamic = &self.expander.needs.variables.dynamic;
                definition.convention == Convention::Expr
                    && definition.signature.arity().fixed() == Some(definition.parameters.len())
                    && !text.any(|form| self.mentions(form, &|name| dynamic.contains(name)))
                    && (definition.parameters.get(place).and_then(Sexpr::name))
                        .is_some_and(|parameter| self.all_keep(&definition.body, parameter))
            }
            _ => false,
        }
    }

    /// What `name` means, if that is the same throughout the run.
    fn settled_meaning(&self, name: &str) -> Option<Meaning> {
        let expander = self.expander;
        let meaning = expander.meaning(name)?;
        let versions = usize::from(matches!(meaning, Meaning::User(_)));
        let is_settled = expander.definitions.versions(name).len() == versions
            && !expander.needs.functions.traced.contains(name)
            && !expander.needs.functions.replaced.contains(name)
            && !expander.is_indirect(name);
        is_settled.then_some(meaning)
    }

    fn all_keep(&mut self, forms: &[Sexpr], parameter: &str) -> bool {
        forms.iter().all(|form| self.keeps(form, parameter))
    }

    /// Whether `form` does nothing with `parameter` but call it, or pass it to a functional.
    fn keeps(&mut self, form: &Sexpr, parameter: &str) -> bool {
        let Some([head, operands @ ..]) = form.elements().filter(|_| self.has_patience()) else {
            return !self.mentions(form, &|name| name == parameter);
        };
        let meaning = head.name().and_then(|name| self.settled_meaning(name));
        let is_special = matches!(meaning, Some(Meaning::Builtin(it)) if it.is_special());
        match (head.name(), meaning, operands) {
            (Some("COND"), ..) if is_special => operands.iter().all(|clause| {
                clause.elements().is_some_and(|forms| self.all_keep(forms, parameter))
            }),
            (Some("PROG"), _, [_, statements @ ..]) if is_special => {
                self.all_keep(statements, parameter)
            }
            (Some("AND" | "OR" | "RETURN" | "SETQ"), ..) if is_special => {
                self.all_keep(operands, parameter)
            }
            (Some(name), ..) if name == parameter => self.all_keep(operands, parameter),
            (_, Some(meaning), _) if evaluates_operands(&meaning) => {
                operands.iter().enumerate().all(|(place, operand)| match operand.name() {
                    Some(name) if name == parameter => self.only_calls(head, place),
                    _ => self.keeps(operand, parameter),
                })
            }
            _ => !self.mentions(form, &|name| name == parameter),
        }
    }

    /// Whether `form` may hold a chosen name. A dotted list, or one too long to look through, may.
    fn mentions(&mut self, form: &Sexpr, is_chosen: &impl Fn(&str) -> bool) -> bool {
        match (form.name(), form.elements()) {
            (Some(name), _) => is_chosen(name),
            (_, Some(forms)) => {
                !self.has_patience() || forms.iter().any(|form| self.mentions(form, is_chosen))
            }
            _ => matches!(form.kind, Kind::List(..)),
        }
    }

    fn has_patience(&mut self) -> bool {
        self.patience = self.patience.saturating_sub(1);
        self.patience > 0
    }
}

fn evaluates_operands(meaning: &Meaning) -> bool {
    match meaning {
        Meaning::User(version) => version.definition.convention == Convention::Expr,
        Meaning::Builtin(Builtin { rule, .. }) => matches!(rule, Rule::Function(_)),
        Meaning::Library => true,
        Meaning::Routine(_) | Meaning::Changing => false,
    }
}

fn operator(form: &Sexpr) -> Option<&str> {
    form.elements()?.first()?.name()
}
