//! How much of the library is linked into an interpreter that may be asked for any name.
//!
//! All that is [resident](super::loadable) would leave far less than the paper's 15,000 cells. So
//! such an interpreter starts with the basic part, and has more only if that is named.

use super::helpers::Helper;
use super::index::{Entry, index};
use super::{builtins, original};
use crate::Dialect;

/// Each has all that the one before has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[doc(hidden)]
pub enum Extent {
    /// The names of version 0.1.0.
    #[default]
    Basic,
    /// In `roots`, the other special forms, parameters such as `&KEY`, and the means of loading.
    Control,
    /// All that is resident. In `roots` this adds strings and the other objects.
    Whole,
}

/// The files of `roots` that deal in objects.
const OF_OBJECTS: [&str; 3] =
    ["library/roots/objects.lisp", "library/roots/printer.lisp", "library/roots/reader.lisp"];

/// The open code that does.
pub(super) const ROWS_OF_OBJECTS: &str = "\
    %ADDRESS %BLOCK %COLUMN %DROP-CARD %INTERN %NEXT-CODE %OBJECT %PARSE %SKIP %TEXT %VET";

/// What the commonest macros of `roots` expand into, and the means of marking a variable.
pub(super) const BASIC_ALIASES: [&str; 13] =
    ["%PUT", "+", "1+", ">=", "CAR", "CDR", "CONS", "EQ", "IF", "LET", "NULL", "PROGN", "WHEN"];

impl Extent {
    /// The least in which a program has the library's `name`. One that is loaded needs no more.
    pub(crate) fn of_name(dialect: Dialect, name: &str) -> Self {
        let is_in_objects = |entries: &Vec<Entry>| OF_OBJECTS.contains(&entries[0].path);
        match dialect {
            _ if dialect == Dialect::Paper || original::has(dialect, name) => Self::Basic,
            Dialect::Roots if ROWS_OF_OBJECTS.split(' ').any(|it| it == name) => Self::Whole,
            Dialect::Roots if !index(dialect).get(name).is_some_and(is_in_objects) => Self::Control,
            _ => Self::Whole,
        }
    }

    /// The least that has the alias of `name`, by which macros and the library itself reach it.
    pub(crate) fn of_alias(dialect: Dialect, name: &str) -> Self {
        let is_basic = builtins::SUPPLIED.contains(&name)
            || dialect == Dialect::Roots && BASIC_ALIASES.contains(&name);
        let serves_expander = name == Helper::Serve.name();
        match dialect {
            _ if is_basic => Self::Basic,
            Dialect::Roots if !serves_expander => Self::of_name(dialect, name).max(Self::Control),
            _ => Self::Whole,
        }
    }
}
