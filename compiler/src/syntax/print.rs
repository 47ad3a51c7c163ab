//! Writes an S-expression on one line, as a dialect prints it.

use super::literals::{character_text, enclosed};
use super::number::float_value;
use super::sexpr::{Kind, Literal, Sexpr};
use crate::dialect::Dialect;
use crate::stack::with_stack;

/// The S-expression as `PRINT` would write it in `dialect`.
pub fn print(sexpr: &Sexpr, dialect: Dialect) -> String {
    let mut text = String::new();
    write(sexpr, dialect, &mut text, &|atom| match &atom.kind {
        Kind::Float(word) => print_float(*word),
        Kind::Integer(value) => value.to_string(),
        _ => {
            let name = atom.name().unwrap_or_default();
            if dialect == Dialect::Roots && needs_bars(name) {
                return enclosed(name, '|');
            }
            name.to_owned()
        }
    });
    text
}

/// Whether a symbol of `roots` has characters that only an escape can have put there.
pub(super) fn needs_bars(name: &str) -> bool {
    name.contains(|character: char| {
        character.is_ascii_lowercase() || "\"`;|\\[]".contains(character)
    })
}

/// A floating-point word to seven significant digits: `3.5`, `0.3333333`, `1.5E10`.
pub fn print_float(word: u64) -> String {
    float_text(word, 7)
}

pub(super) fn separator(dialect: Dialect) -> &'static str {
    if dialect == Dialect::Paper { ", " } else { " " }
}

/// Writes the brackets, commas and dots, and leaves each atom to `spell`.
pub(super) fn write(
    sexpr: &Sexpr,
    dialect: Dialect,
    text: &mut String,
    spell: &dyn Fn(&Sexpr) -> String,
) {
    let (opening, elements, tail) = match (sexpr.literal(), &sexpr.kind) {
        (Some(Literal::String(string)), _) => return text.push_str(&enclosed(string, '"')),
        (Some(Literal::Character(character)), _) => {
            return text.push_str(&character_text(character));
        }
        (Some(Literal::Vector(elements)), _) => ("#(", elements, None),
        (None, Kind::List(elements, tail)) => ("(", &elements[..], tail.as_deref()),
        (None, _) => return text.push_str(&spell(sexpr)),
    };
    text.push_str(opening);
    with_stack(|| {
        for (index, element) in elements.iter().enumerate() {
            text.push_str(if index == 0 { "" } else { separator(dialect) });
            write(element, dialect, text, spell);
        }
        if let Some(tail) = tail {
            text.push_str(" . ");
            write(tail, dialect, text, spell);
        }
    });
    text.push(')');
}

/// Rounds to `precision` significant digits, a half going away from zero.
pub(super) fn float_text(word: u64, precision: u32) -> String {
    let value = float_value(word);
    if value == 0.0 {
        return "0.0".to_owned();
    }
    // With this many digits the one that decides the rounding is itself exact.
    let exact = format!("{:.40e}", value.abs()).replace('.', "");
    let (digits, exponent) = exact.split_once('e').expect("the format has an exponent");
    let leading: u64 = digits[..=precision as usize].parse().expect("the format has 41 digits");
    let digits = ((leading + 5) / 10).to_string();
    let carry = digits.len() as i32 - precision as i32;
    let exponent = exponent.parse::<i32>().expect("an exponent is an integer") + carry;
    let sign = if value < 0.0 { "-" } else { "" };
    let pointed = |digits: &str, whole: usize| {
        let (whole, fraction) = digits.split_at(whole);
        format!("{sign}{whole}.{:0<1}", fraction.trim_end_matches('0'))
    };
    match exponent {
        -3..0 => pointed(&("0".repeat(exponent.unsigned_abs() as usize) + &digits), 1),
        0..7 => pointed(&digits, exponent as usize + 1),
        _ => format!("{}E{exponent}", pointed(&digits, 1)),
    }
}
