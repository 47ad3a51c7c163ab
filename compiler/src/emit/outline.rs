//! The parts of a deck, and the headings that show them in its text.
//!
//! ```text
//! REM *** SUBST                       a function
//! REM --- SUBST.BODY                  a helper of the function or item above
//! REM === ITEM SUBST                  everything else, in words that the compiler chooses
//! REM === LISTS OF FUNCTION SUBST
//! REM === SYMBOLS
//! ```
//!
//! What a heading opens is settled before any name in it begins, and no other remark starts with
//! one of the marks. So no name or source text can imitate a heading.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;

/// What a remark must not start with, unless it is a heading.
pub const MARKS: [&str; 3] = ["*** ", "--- ", "=== "];

/// The longest name that every heading has room for.
pub const LONGEST_NAME: usize = 39;

/// A function with its helpers, cells and lists; the items that have one head; or a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeckPart {
    /// Whose cards they are.
    pub owner: Owner,
    /// Its lines, counted from 0: code, then cells, then lists. Its own headings are left out.
    pub lines: Vec<Range<usize>>,
}

/// Whose cards a part of a deck holds. Names are spelt in the 704's characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Owner {
    /// The function of that name.
    Function(String),
    /// The items with that name at their heads.
    Item(String),
    /// The whole program's, under that title.
    Table(&'static str),
    /// Those of the routines in machine language.
    MachineLanguage,
}

pub const CONSTANTS: &str = "CONSTANTS";
pub const LASTING_CELLS: &str = "CELLS THAT OUTLAST CALLS";
pub const GLOBALS: &str = "GLOBAL VARIABLES";
pub const SHARED_LISTS: &str = "LISTS OF THE PROGRAM";
/// Every program has this table.
pub const PROPERTIES: &str = "CLOSURES AND PROPERTY LISTS";
pub const INTEGERS: &str = "INTEGERS AND PRINT NAMES";
pub const FLOATS: &str = "FLOATING-POINT NUMBERS";
pub const SYMBOLS: &str = "SYMBOLS";
pub const TABLES: [&str; 8] =
    [CONSTANTS, LASTING_CELLS, GLOBALS, SHARED_LISTS, PROPERTIES, INTEGERS, FLOATS, SYMBOLS];

/// The linker writes this one.
pub const MACHINE_LANGUAGE: &str = "ROUTINES IN MACHINE LANGUAGE";

#[derive(Clone, Debug, PartialEq)]
pub enum Heading {
    /// A routine, or a table.
    Of(Owner),
    Helper(String),
    Cells(Owner),
    Lists(Owner),
}

impl Heading {
    /// From the text of a `REM` card.
    pub fn parse(remark: &str) -> Option<Self> {
        let owner = |text: &str| {
            let function = text.strip_prefix("FUNCTION ").map(|name| Owner::Function(name.into()));
            function.or_else(|| Some(Owner::Item(text.strip_prefix("ITEM ")?.into())))
        };
        let (mark, text) = remark.split_once(' ')?;
        match mark {
            "***" => Some(Self::Of(Owner::Function(text.into()))),
            "---" => Some(Self::Helper(text.into())),
            "===" if text == MACHINE_LANGUAGE => Some(Self::Of(Owner::MachineLanguage)),
            "===" => (table(text).or_else(|| owner(text)).map(Self::Of))
                .or_else(|| owner(text.strip_prefix("CELLS OF ")?).map(Self::Cells))
                .or_else(|| owner(text.strip_prefix("LISTS OF ")?).map(Self::Lists)),
            _ => None,
        }
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let in_words = |owner: &Owner| match owner {
            Owner::Function(name) => format!("FUNCTION {name}"),
            Owner::Item(name) => format!("ITEM {name}"),
            Owner::Table(title) => (*title).to_owned(),
            Owner::MachineLanguage => MACHINE_LANGUAGE.to_owned(),
        };
        match self {
            Self::Of(Owner::Function(name)) => write!(formatter, "*** {name}"),
            Self::Helper(title) => write!(formatter, "--- {title}"),
            Self::Of(owner) => write!(formatter, "=== {}", in_words(owner)),
            Self::Cells(owner) => write!(formatter, "=== CELLS OF {}", in_words(owner)),
            Self::Lists(owner) => write!(formatter, "=== LISTS OF {}", in_words(owner)),
        }
    }
}

pub fn table(title: &str) -> Option<Owner> {
    TABLES.into_iter().find(|&known| known == title).map(Owner::Table)
}

/// Makes parts of the lines under each heading, which are given in order. The first of those lines
/// is the heading's own.
pub fn gather(stretches: impl IntoIterator<Item = (Heading, Range<usize>)>) -> Vec<DeckPart> {
    // Each has a rank, by which code comes first, then cells, then lists, and then the tables.
    let mut owned: Vec<(usize, Owner, Range<usize>)> = Vec::new();
    for (heading, lines) in stretches {
        let under = lines.start + 1..lines.end;
        owned.push(match (heading, owned.last()) {
            (Heading::Of(owner), _) => (0, owner, under),
            (Heading::Helper(_), Some((_, owner, _))) => (0, owner.clone(), lines),
            (Heading::Helper(title), None) => (0, Owner::Function(title), lines),
            (Heading::Cells(owner), _) => (1, owner, under),
            (Heading::Lists(owner), _) => (2, owner, under),
        });
    }
    // A deck has its sections in another order than the cards for reading do.
    owned.sort_by_key(|(rank, owner, _)| match owner {
        Owner::Table(title) => 3 + TABLES.iter().position(|each| each == title).unwrap_or(0),
        _ => *rank,
    });
    let (mut parts, mut positions) = (Vec::new(), HashMap::new());
    for (_, owner, lines) in owned {
        let position = *positions.entry(owner.clone()).or_insert_with(|| {
            parts.push(DeckPart { owner, lines: Vec::new() });
            parts.len() - 1
        });
        parts[position].lines.push(lines);
    }
    parts
}
