//! Writes an S-expression so that the 704's `READ` reads it back.

use crate::library::builtins;
use crate::stack::with_stack;
use crate::syntax::{self, Kind, Literal, Sexpr};
use crate::{Diagnostic, Dialect, advice, names};

/// The characters that `READ` would not take for part of a name.
const ESCAPED: &str = "(),. '\"`;|\\#";

/// Those that only the reader and the printer of objects can deal with, as with lower case.
const FOR_OBJECTS: &str = "\"`;|\\#";

/// Whether a deck of `roots` must have objects to read the symbol `atom`, or to print it if it `is_data`.
pub fn needs_objects(atom: &Sexpr, is_data: bool) -> bool {
    let name = atom.name().unwrap_or_default();
    let is_like_private = matches!(atom.kind, Kind::Symbol(_)) && names::is_private(name);
    is_odd(name) || is_data && is_like_private
}

fn is_odd(name: &str) -> bool {
    name.is_empty() || name.contains(|it: char| it.is_lowercase() || FOR_OBJECTS.contains(it))
}

pub fn text(sexpr: &Sexpr, dialect: Dialect) -> Result<String, Diagnostic> {
    let mut text = String::new();
    write(sexpr, Role::Code, dialect, &mut text).map(|()| text)
}

fn write(sexpr: &Sexpr, role: Role, dialect: Dialect, text: &mut String) -> Result<(), Diagnostic> {
    if let Some(Literal::Vector(elements)) = sexpr.literal() {
        *text += if elements.is_empty() { "#()" } else { "#" };
        let list = Some(Sexpr::list(elements.to_vec(), sexpr.span)).filter(|it| !it.is_nil());
        return list.map_or(Ok(()), |list| write(&list, Role::Data, dialect, text));
    }
    let Kind::List(elements, tail) = &sexpr.kind else {
        *text += &spelling(sexpr, role, dialect)?;
        return Ok(());
    };
    let inner = match (role, elements.first().and_then(Sexpr::name)) {
        (Role::Code, Some("TRACE" | "UNTRACE")) => Role::Names,
        (Role::Code, Some("QUOTE")) => Role::Data,
        _ => role,
    };
    let separator = if dialect == Dialect::Paper { ',' } else { ' ' };
    text.push('(');
    for (index, element) in elements.iter().enumerate() {
        text.extend((index > 0).then_some(separator));
        with_stack(|| write(element, inner, dialect, text))?;
    }
    if let Some(tail) = tail {
        *text += " . ";
        write(tail, inner, dialect, text)?;
    }
    text.push(')');
    Ok(())
}

fn spelling(atom: &Sexpr, role: Role, dialect: Dialect) -> Result<String, Diagnostic> {
    let name = match (&atom.kind, atom.name()) {
        // Ten digits tell any two floats apart.
        (Kind::Float(word), _) => return Ok(format!("{:.9E}", syntax::float_value(*word))),
        (_, None) => return Ok(syntax::print(atom, dialect)),
        (_, Some(name)) if builtins::needs_alias(atom) => names::mangle(&names::private(name)),
        (_, Some(name)) if role == Role::Data => match advice::foreign_character(name, atom.span) {
            Some(error) => return Err(error),
            None => name.into(),
        },
        (_, Some(name)) => names::mangle(name),
    };
    let is_plain = !name.starts_with(|first: char| first.is_ascii_digit() || "+-".contains(first))
        && !name.starts_with("$$")
        && !name
            .contains(|character: char| character.is_lowercase() || ESCAPED.contains(character));
    if is_plain && !name.is_empty() {
        return Ok(name.to_string());
    } else if dialect == Dialect::Roots && is_odd(&name) {
        return Ok(format!("|{}|", name.replace('\\', "\\\\").replace('|', "\\|")));
    }
    match ('A'..='Z').rev().chain(('0'..='9').rev()).find(|&letter| !name.contains(letter)) {
        Some(letter) => Ok(format!("$${letter}{name}{letter}")),
        None => Err(advice::unreadable(atom.span)),
    }
}

/// What a part of an entry is to the 704.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Code,
    /// Quoted, and so made of the 704's characters.
    Data,
    /// The names of functions, even if quoted.
    Names,
}
