//! How any name is spelt as a symbol of the 704, whose runtime knows only ASCII.
//!
//! | Name | Symbol |
//! |---|---|
//! | `ΣX` | `$3A3$X`: a character that ASCII lacks is its code between dollar signs |
//! | `%JUMP`, private to the library | `$=JUMP` |

use std::collections::BTreeSet;
use std::fmt::Write;
use std::rc::Rc;

use emu704::bcd;
use lisp704_runtime::spelling::spell;

/// A name as the program wrote it, in upper case.
pub type Name = Rc<str>;

/// Names in alphabetical order, so that no output depends on a hash table.
pub type Names = BTreeSet<Name>;

/// Restores the names in a text that the 704 printed: `EVEN$3F$` is `EVEN?`.
///
/// ```
/// assert_eq!(lisp704_compiler::demangle("(EVEN$3F$ $5 $A)"), "(EVEN? $5 $A)");
/// ```
pub fn demangle(text: &str) -> String {
    let mut restored = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('$') {
        restored.push_str(before);
        let (character, after) = unescape(after).unwrap_or(('$', after));
        restored.push(character);
        rest = after;
    }
    restored + rest
}

/// The name that [`mangle`] spells so.
pub fn restore(spelling: &str) -> String {
    spelling
        .strip_prefix(PRIVATE)
        .map_or_else(|| demangle(spelling), |rest| private(&demangle(rest)))
}

/// The spelling of the symbol that stands for `name` at run time.
pub fn mangle(name: &str) -> Name {
    let mut spelling = String::new();
    for (place, character) in name.char_indices() {
        match spell(character) {
            Some(_) if place == 0 && is_private(name) => spelling.push_str(PRIVATE),
            Some(_) => spelling.push(character),
            None => write!(spelling, "${:02X}$", u32::from(character)).expect("a string grows"),
        }
    }
    spelling.into()
}

/// The first character of `name` that cannot be spelt.
pub fn foreign_character(name: &str) -> Option<char> {
    name.chars().find(|&character| spell(character).is_none())
}

/// Whether a name of the library's is hidden from programs.
pub fn is_private(name: &str) -> bool {
    name.starts_with('%') && name.len() > 1
}

/// A name that no program can use. By such a name, interpreted code reaches the library's `name`
/// whatever the program defines.
pub fn private(name: &str) -> String {
    format!("%{name}")
}

/// The symbol that a global variable of the program's holds until it is set.
pub fn unbound() -> String {
    private("UNBOUND")
}

/// The symbol `T`, in a program that tells it from truth.
pub const PLAIN_T: &str = "%PLAIN-T";

const PRIVATE: &str = "$=";

/// The character whose code starts `text`, and what follows the closing dollar sign.
fn unescape(text: &str) -> Option<(char, &str)> {
    let (code, rest) = text.split_once('$')?;
    let is_code = code.len() >= 2 && code.bytes().all(|byte| byte.is_ascii_hexdigit());
    let character = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
    let was_escaped = bcd::encode(character).is_none() && !character.is_control();
    (is_code && was_escaped).then_some((character, rest))
}
