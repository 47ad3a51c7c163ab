//! How much of the library an entry needs in the deck that evaluates it.

use crate::definition::Arity;
use crate::library::{self, Extent, Known, builtins};
use crate::macros::{Role, mentions};
use crate::names::Names;
use crate::syntax::{Kind, Literal, Sexpr};
use crate::{Dialect, punch};

/// The least extent that can read `code`, and has the aliases and the kinds of parameters in it.
/// The session has its `own` meanings for some names.
pub fn of_code(code: &Sexpr, dialect: Dialect, own: &Names) -> Extent {
    let of_atoms = mentions(code).into_iter().map(|(atom, role)| of_atom(atom, role, dialect));
    let of_forms = parts(code).filter(|_| dialect == Dialect::Roots).map(|form| of_form(form, own));
    of_atoms.chain(of_forms).max().unwrap_or_default()
}

/// The least extent in which the symbol or builtin `atom` has the library's meaning, if it has one.
pub fn of_operator(atom: &Sexpr, dialect: Dialect) -> Extent {
    match &atom.kind {
        Kind::Symbol(name) if library::dialect_offers(dialect, name) => {
            Extent::of_name(dialect, name)
        }
        _ => of_atom(atom, Role::Operator, dialect),
    }
}

fn of_atom(atom: &Sexpr, role: Role, dialect: Dialect) -> Extent {
    let name = atom.name().unwrap_or_default();
    match dialect {
        Dialect::Roots if punch::needs_objects(atom, role.is_quoted()) => Extent::Whole,
        Dialect::Roots if library::LAMBDA_WORDS.contains(&name) => Extent::Control,
        Dialect::Lisp15 if name == library::OBJECT_LIST => Extent::Whole,
        _ if builtins::needs_alias(atom) && library::knows(name) => Extent::of_alias(dialect, name),
        _ => Extent::Basic,
    }
}

/// A function of the basic library needs more if it may be given arguments such as `:TEST`.
fn of_form(form: &Sexpr, own: &Names) -> Extent {
    if form.literal().is_some() {
        return Extent::Whole;
    }
    let Some([head, operands @ ..]) = form.elements() else { return Extent::Basic };
    let plain = |name: &Sexpr| -> Vec<Arity> {
        let name = name.name().filter(|&name| !own.contains(name));
        name.map(library::arities_before_further_arguments).unwrap_or_default()
    };
    let is_exceeded =
        plain(head).iter().map(|it| it.most).max().is_some_and(|it| it < operands.len());
    let is_value = matches!(head.name(), Some("FUNCTION" | "QUOTE"))
        && operands.first().is_some_and(|name| !plain(name).is_empty());
    if is_exceeded || is_value { Extent::Control } else { Extent::Basic }
}

/// Whether `code` may give `ERROR` a text that only `FORMAT` can fill in.
pub fn formats_message(code: &Sexpr) -> bool {
    let is_plain = |rest: &str| rest.starts_with(['A', 'a', 'S', 's', 'D', 'd', '%']);
    let needs_format = |part: &Sexpr| match part.literal() {
        Some(Literal::String(text)) => !text.split('~').skip(1).all(is_plain),
        _ => false,
    };
    parts(code).any(|part| part.name() == Some(Known::Error.name()))
        && parts(code).any(needs_format)
}

/// `code`, and each atom and list in it.
fn parts(code: &Sexpr) -> impl Iterator<Item = &Sexpr> {
    let mut pending = vec![code];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        if let Kind::List(elements, tail) = &part.kind {
            pending.extend(elements.iter().chain(tail.as_deref()));
        }
        Some(part)
    })
}
