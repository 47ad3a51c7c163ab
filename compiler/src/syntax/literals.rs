//! The atoms that only `roots` has: strings, characters, and symbols with escapes or packages.

use super::foreign;
use super::pasted::upper_case;
use super::report::{Report, describe, error, warning};
use super::sexpr::{Kind, Sexpr};
use crate::source::{Diagnostic, Span};

/// The characters that are written by name. Where two names mean one, the first is printed.
const CHARACTER_NAMES: [(&str, char); 11] = [
    ("Space", ' '),
    ("Newline", '\n'),
    ("Linefeed", '\n'),
    ("Tab", '\t'),
    ("Return", '\r'),
    ("Page", '\u{c}'),
    ("Backspace", '\u{8}'),
    ("Escape", '\u{1b}'),
    ("Rubout", '\u{7f}'),
    ("Nul", '\0'),
    ("Null", '\0'),
];

/// All symbols are in one table, so the names of the standard packages can be dropped.
const PACKAGES: [&str; 6] = ["CL", "COMMON-LISP", "CL-USER", "COMMON-LISP-USER", "LISP", "USER"];

/// The string that is written as `text`, with its quotation marks.
pub(super) fn string(text: &str, span: Span, report: &mut Report) -> Sexpr {
    let mut characters = unescaped(text);
    if let Some(foreign) = characters.chars().find(|character| !character.is_ascii()) {
        let message = format!("a string cannot hold {}", describe(foreign));
        let note = "strings hold the characters of ASCII, and any other is read as `?`";
        report.add(warning(message, span, "in this string").with_note(note));
        characters = characters.replace(|character: char| !character.is_ascii(), "?");
    }
    Sexpr::string(&characters, span)
}

/// The characters between the quotation marks of `text`.
pub(super) fn unescaped(text: &str) -> String {
    let mut written = text.chars();
    written.next();
    written.next_back();
    let mut characters = String::new();
    while let Some(character) = written.next() {
        characters.extend(if character == '\\' { written.next() } else { Some(character) });
    }
    characters
}

/// What a word that starts with `#` stands for.
pub(super) fn sharp(text: &str, span: Span) -> Result<Sexpr, Diagnostic> {
    let radix = match text.get(..2).map(str::to_ascii_uppercase).as_deref() {
        Some("#\\") => return character(&text[2..], span),
        Some("#:") if text.len() > 2 => return Ok(Sexpr::symbol(&upper_case(text), span)),
        Some("#B") => 2,
        Some("#O") => 8,
        Some("#X") => 16,
        _ => return Err(foreign::sharp(text, span)),
    };
    match i64::from_str_radix(&text[2..], radix) {
        Ok(value) if value.unsigned_abs() < 1 << 35 => {
            Ok(Sexpr { kind: Kind::Integer(value), span })
        }
        _ => {
            let message = format!("this is not an integer of at most 35 bits in base {radix}");
            Err(error(message, span, "cannot be held"))
        }
    }
}

/// The symbol that is written as `text`, in which `|…|` and `\` keep characters as they are.
pub(super) fn escaped_symbol(text: &str, span: Span) -> Result<Sexpr, Diagnostic> {
    let (mut name, mut is_barred) = (String::new(), false);
    let mut written = text.chars();
    while let Some(character) = written.next() {
        match character {
            '|' => is_barred = !is_barred,
            '\\' => name.extend(written.next()),
            _ if is_barred => name.push(character),
            _ => name.push(character.to_ascii_uppercase()),
        }
    }
    if name.is_empty() {
        return Err(error("an atom cannot be empty", span, "no characters"));
    }
    Ok(Sexpr::symbol(&name, span))
}

/// `CL:CAR` is `CAR`.
pub(super) fn without_package(word: &str) -> &str {
    let is_standard = |package: &str| PACKAGES.iter().any(|own| own.eq_ignore_ascii_case(package));
    let qualified = word.split_once(':').filter(|(package, _)| is_standard(package));
    let name = qualified.map(|(_, name)| name.trim_start_matches(':'));
    name.filter(|name| !name.is_empty()).unwrap_or(word)
}

/// A character as it is written: `#\a`, `#\Space`.
pub(super) fn character_text(character: char) -> String {
    match CHARACTER_NAMES.iter().find(|&&(_, named)| named == character) {
        Some((name, _)) => format!("#\\{name}"),
        None => format!("#\\{character}"),
    }
}

/// `text` between two of `mark`, with the escapes that make it read back.
pub(super) fn enclosed(text: &str, mark: char) -> String {
    let escaped = text.replace('\\', "\\\\").replace(mark, &format!("\\{mark}"));
    format!("{mark}{escaped}{mark}")
}

fn character(name: &str, span: Span) -> Result<Sexpr, Diagnostic> {
    let named = CHARACTER_NAMES.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
    match (named, name.as_bytes()) {
        (Some(&(_, character)), _) => Ok(Sexpr::character(character, span)),
        (None, &[code]) => Ok(Sexpr::character(char::from(code), span)),
        _ => Err(error(format!("there is no character `#\\{name}`"), span, "not a character")
            .with_note("the characters are those of ASCII, such as `#\\a` and `#\\Space`")),
    }
}
