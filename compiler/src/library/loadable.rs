//! The part of the library that an interpreter is given only when it is named: `library/roots/`.
//!
//! The rest is *resident*: it is linked into every interpreter that may be asked for any name.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::extent::Extent;
use super::helpers::Helper;
use super::index::{COMMON_LISP, Entry, FILES, Index, MACROS, entries, index};
use super::{builtins, original};
use crate::syntax::{Sexpr, trusted};
use crate::{Dialect, Span, names};

/// The files of that folder that are resident all the same, since the interpreter is made of them.
const RESIDENT: &[&str] = &[
    "division.lisp",
    "further-arguments.lisp",
    "local-functions.lisp",
    "objects.lisp",
    "printer.lisp",
    "reader.lisp",
    "transfers.lisp",
    "values.lisp",
];

/// What the host itself has an interpreter call.
const CALLED_BY_HOST: [Helper; 11] = [
    Helper::Blanks,
    Helper::DefineMacro,
    Helper::Expand,
    Helper::Fault,
    Helper::Load,
    Helper::Put,
    Helper::PutDefinition,
    Helper::PutGlobal,
    Helper::Serve,
    Helper::Supply,
    Helper::Unload,
];

const SETTER_PREFIX: &str = "%SETF-";

/// The names in `library/roots/macros/` that the compiler uses.
pub const MATCH: &str = "%MATCH";
pub const ADD_SETTER: &str = "%ADD-SETTER";
pub const SETTERS: &str = "%SETTERS";

#[derive(Clone, Copy, PartialEq)]
pub enum Loadable {
    Macro,
    /// A function that macros are written with. It is never compiled.
    Tool,
    Function,
}

pub fn loadable(name: &str) -> Option<Loadable> {
    match macro_index().get(name) {
        Some(entries) if entries[0].text.starts_with("(DEFMACRO") => Some(Loadable::Macro),
        Some(_) => Some(Loadable::Tool),
        None => {
            let entries = index(Dialect::Roots).get(name)?;
            let is_wholly = entries.iter().all(|entry| is_loadable(entry.path));
            (is_wholly && row(name).is_none() && !original::has(Dialect::Roots, name))
                .then_some(Loadable::Function)
        }
    }
}

/// Whether `name` is one of the library's macros in `dialect`.
pub fn is_macro(dialect: Dialect, name: &str) -> bool {
    dialect == Dialect::Roots && loadable(name) == Some(Loadable::Macro)
}

/// Whether `name` is a macro that defines or declares, and so prints nothing at the top level.
pub fn is_defining_macro(dialect: Dialect, name: &str) -> bool {
    is_macro(dialect, name) && macro_index()[name][0].path.ends_with("/definitions.lisp")
}

/// The definitions of a [`loadable`] name. Their spans mean nothing.
pub fn written(name: &str) -> Vec<Sexpr> {
    let found = macro_index().get(name).or_else(|| index(Dialect::Roots).get(name));
    let alone = |entry: &Entry| trusted::read(entry.text, Span::default());
    found.into_iter().flatten().filter_map(alone).collect()
}

/// Whether the library of `roots` has an operator of this name, hidden or not.
pub fn knows(name: &str) -> bool {
    macro_index().contains_key(name)
        || index(Dialect::Roots).contains_key(name)
        || row(name).is_some()
}

/// Whether `name`, in the library's code, is one of its global variables.
pub fn is_global(name: &str) -> bool {
    names::is_private(name) && !knows(name)
}

/// The function that sets the place `name`.
pub fn setter_of(name: &str) -> Option<String> {
    Some(format!("{SETTER_PREFIX}{name}")).filter(|setter| knows(setter))
}

pub fn is_setter(name: &str) -> bool {
    name.starts_with(SETTER_PREFIX)
}

/// The operators that have aliases at a prompt of this `extent`.
pub fn aliases(dialect: Dialect, extent: Extent) -> impl Iterator<Item = &'static str> {
    let in_use = resident_names_in_use(dialect).into_iter();
    in_use.filter(move |name| Extent::of_alias(dialect, name) <= extent)
}

/// The resident operators that the host and the loadable files speak of.
fn resident_names_in_use(dialect: Dialect) -> BTreeSet<&'static str> {
    let files = FILES.iter().filter(|(path, _)| dialect == Dialect::Roots && is_loadable(path));
    let code =
        files.flat_map(|file| file.1.lines()).filter(|line| !line.trim_start().starts_with(';'));
    let mut words: BTreeSet<_> =
        code.flat_map(|line| line.split([' ', '(', ')', '`', ','])).collect();
    words.retain(|name| knows(name) && loadable(name).is_none() && !builtins::is_reserved(name));
    words.into_iter().chain(CALLED_BY_HOST.map(Helper::name)).collect()
}

fn is_loadable(path: &str) -> bool {
    path.strip_prefix(COMMON_LISP).is_some_and(|file| !RESIDENT.contains(&file))
}

fn row(name: &str) -> Option<builtins::Builtin> {
    builtins::find_for_library(name, Dialect::Roots)
}

pub(super) fn macro_index() -> &'static Index {
    static INDEX: OnceLock<Index> = OnceLock::new();
    INDEX.get_or_init(|| {
        let files = FILES.iter().filter(|(path, _)| path.starts_with(MACROS));
        files.flat_map(|(path, text)| entries(path, text)).map(|it| (it.name, vec![it])).collect()
    })
}
