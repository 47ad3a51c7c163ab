//! How much of the library an entry needs in the deck that evaluates it.

use crate::definition::Arity;
use crate::library::{self, Extent, builtins};
use crate::macros::{Role, mentions};
use crate::names::{self, Names};
use crate::syntax::{Kind, Sexpr};
use crate::{Dialect, punch};

/// The least extent in which `code` can be read and evaluated. The session has its `own` meanings
/// for some names.
pub fn extent(code: &Sexpr, dialect: Dialect, own: &Names) -> Extent {
    let of_atoms = mentions(code).into_iter().map(|(atom, role)| of_atom(atom, role, dialect, own));
    let of_forms = parts(code).filter(|_| dialect == Dialect::Roots).map(|form| of_form(form, own));
    of_atoms.chain(of_forms).max().unwrap_or_default()
}

fn of_atom(atom: &Sexpr, role: Role, dialect: Dialect, own: &Names) -> Extent {
    let name = atom.name().unwrap_or_default();
    let is_roots = dialect == Dialect::Roots;
    match atom.kind {
        _ if is_roots && punch::needs_objects(atom, role.is_quoted()) => Extent::Whole,
        Kind::Builtin(_) if builtins::needs_alias(atom) && library::knows(name) => {
            Extent::of_alias(dialect, name)
        }
        Kind::Builtin(_) => Extent::Basic,
        _ if dialect == Dialect::Lisp15 && name == library::OBJECT_LIST => Extent::Whole,
        _ if is_roots && library::LAMBDA_WORDS.contains(&name) => Extent::Control,
        _ if role == Role::Operand || own.contains(name) || names::is_private(name) => {
            Extent::Basic
        }
        // The cards that the program itself reads may hold strings.
        _ if is_roots && name == library::READ => Extent::Whole,
        _ if library::dialect_offers(dialect, name) => Extent::of_name(dialect, name),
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
