//! The names that a form mentions, and how.

use crate::names::{Name, Names};
use crate::syntax::{Kind, Sexpr};

/// Where a name stands. This is told without knowing the special forms, so a variable at the head
/// of its binding counts as an operator.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Operator,
    Operand,
    /// Quoted, at the head of a list or alone.
    QuotedOperator,
    Data,
}

impl Role {
    pub fn is_quoted(self) -> bool {
        matches!(self, Role::QuotedOperator | Role::Data)
    }
}

/// Each symbol and builtin of `form`, in the order of the text.
pub fn mentions(form: &Sexpr) -> Vec<(&Sexpr, Role)> {
    let (mut pending, mut found) = (vec![(form, Role::Operand)], Vec::new());
    while let Some((sexpr, role)) = pending.pop() {
        let Kind::List(elements, tail) = &sexpr.kind else {
            found.extend(sexpr.name().map(|_| (sexpr, role)));
            continue;
        };
        let (first, others) = match elements[0].name() {
            _ if role.is_quoted() || sexpr.literal().is_some() => {
                (Role::QuotedOperator, Role::Data)
            }
            Some("QUOTE") => (Role::Operator, Role::QuotedOperator),
            Some("FUNCTION") => (Role::Operator, Role::Operator),
            _ => (Role::Operator, Role::Operand),
        };
        pending.extend(elements[1..].iter().chain(tail.as_deref()).rev().map(|it| (it, others)));
        pending.push((&elements[0], first));
    }
    found
}

/// The names in `form` whose roles are `wanted`.
pub fn names(form: &Sexpr, wanted: impl Fn(Role) -> bool) -> Names {
    let chosen = mentions(form).into_iter().filter(|&(_, role)| wanted(role));
    chosen.filter_map(|(atom, _)| atom.name().map(Name::from)).collect()
}
