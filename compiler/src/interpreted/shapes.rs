//! Which parts of a special form are forms, and which are variables.

use crate::Dialect;
use crate::library::builtins::{self, Rule, Special};
use crate::stack::with_stack;
use crate::syntax::{Kind, Sexpr};

/// The special form that `form` is, and its operands.
pub fn special(form: &Sexpr) -> Option<(Special, &[Sexpr])> {
    let (head, operands) = form.elements()?.split_first()?;
    match builtins::find(head.name()?, Dialect::Roots)?.rule {
        Rule::Special(special) => Some((special, operands)),
        Rule::Function(_) => None,
    }
}

/// Whether the forms inside `form` may be evaluated in a call of some function that it makes.
pub fn makes_function(form: &Sexpr) -> bool {
    matches!(special(form), Some((Special::Lambda | Special::Defun, _)))
}

/// The variables that `form` binds.
pub fn variables(form: &Sexpr) -> impl Iterator<Item = &Sexpr> {
    use Special::{Defun, Lambda, Let, LetStar, MultipleValueBind, Prog};
    let list = match special(form) {
        Some((Lambda | Let | LetStar | MultipleValueBind | Prog, [list, ..])) => list.elements(),
        Some((Defun, [_, list, ..])) => list.elements(),
        _ => None,
    };
    let variables = list.unwrap_or_default().iter();
    variables.map(|it| it.elements().and_then(<[Sexpr]>::first).unwrap_or(it))
}

/// The names that `code` calls or takes as functions, and what it quotes.
pub fn operators_and_quotations(code: &Sexpr) -> (Vec<Sexpr>, Vec<Sexpr>) {
    let (mut operators, mut quotations) = (Vec::new(), Vec::new());
    let mut pending = vec![code.clone()];
    while let Some(form) = pending.pop() {
        let operand = match special(&form) {
            Some((Special::Function, operands)) => operands.first(),
            _ => None,
        };
        let head = form.elements().and_then(<[Sexpr]>::first);
        operators.extend(head.into_iter().chain(operand).filter(|it| it.name().is_some()).cloned());
        let first = pending.len();
        for_each_inner(&form, |inner| pending.push(inner.clone()));
        pending[first..].reverse();
        if let Some((Special::Quote, _)) = special(&form) {
            quotations.push(form);
        }
    }
    (operators, quotations)
}

/// Shows `visit` the forms that [`map_inner`] would.
pub fn for_each_inner(form: &Sexpr, mut visit: impl FnMut(&Sexpr)) {
    map_inner(form, &mut |inner| {
        visit(inner);
        Sexpr::symbol("NIL", inner.span)
    });
}

/// `form`, with what `visit` makes of each form that stands directly inside it. A local function
/// is shown to `visit` as a `DEFUN`.
pub fn map_inner(form: &Sexpr, visit: &mut dyn FnMut(&Sexpr) -> Sexpr) -> Sexpr {
    let Some(elements) = form.elements() else { return form.clone() };
    let (leading, rest) = shape(form);
    let parts = leading.iter().chain(std::iter::repeat(&rest));
    let elements = elements.iter().zip(parts).map(|(it, part)| with_stack(|| part.map(it, visit)));
    Sexpr::list(elements.collect(), form.span)
}

#[derive(Clone, Copy)]
enum Part {
    Other,
    Form,
    /// A form, unless it is an atom.
    Compound,
    Clause,
    Bindings,
    Functions,
}

/// What the first elements of `form` are, and what all the others are.
fn shape(form: &Sexpr) -> (&'static [Part], Part) {
    use Part::{Bindings, Clause, Compound, Form, Functions, Other};
    use Special as S;
    let Some((special, _)) = special(form) else { return (&[Compound], Form) };
    match special {
        S::Quote | S::Declare | S::Go | S::Trace | S::Untrace => (&[], Other),
        S::Function | S::Label | S::Tagbody => (&[], Compound),
        S::Cond => (&[Other], Clause),
        S::Lambda | S::Let | S::LetStar => (&[Other, Bindings], Form),
        S::Prog => (&[Other, Bindings], Compound),
        S::Defun => (&[Other, Other, Bindings], Form),
        S::Flet | S::Labels => (&[Other, Functions], Form),
        S::Block | S::ReturnFrom | S::The | S::MultipleValueBind => (&[Other, Other], Form),
        _ => (&[Other], Form),
    }
}

impl Part {
    fn map(self, part: &Sexpr, visit: &mut dyn FnMut(&Sexpr) -> Sexpr) -> Sexpr {
        match self {
            Self::Form => visit(part),
            Self::Compound if matches!(part.kind, Kind::List(..)) => visit(part),
            Self::Other | Self::Compound => part.clone(),
            Self::Clause => each(part, |_, form| visit(form)),
            Self::Bindings => each(part, |_, binding| {
                each(binding, |index, it| if index == 1 { visit(it) } else { it.clone() })
            }),
            Self::Functions => each(part, |_, function| {
                let Some(parts) = function.elements() else { return function.clone() };
                let head = Sexpr::builtin("DEFUN", function.span);
                let defun = visit(&Sexpr::list([&[head], parts].concat(), function.span));
                let parts = defun.elements().unwrap_or_default().iter().skip(1);
                Sexpr::list(parts.cloned().collect(), function.span)
            }),
        }
    }
}

fn each(list: &Sexpr, mut make: impl FnMut(usize, &Sexpr) -> Sexpr) -> Sexpr {
    let Some(elements) = list.elements() else { return list.clone() };
    Sexpr::list(elements.iter().enumerate().map(|(index, it)| make(index, it)).collect(), list.span)
}
