//! Names the uninterned symbols in expansions, so that each differs from every other name.
//!
//! A `GENSYM` is named like `#:G00003`. A symbol from the library's `%TEMPORARY` has a hint, and is
//! named like `%LIMIT`, then `%LIMIT-2`.

use std::collections::{HashMap, HashSet};

use super::transfer::GUARD;
use crate::names::{self, Name};

#[derive(Default)]
pub struct Namer {
    /// The program's own names, and those that last from one item to the next.
    taken: HashSet<Name>,
    /// The names that the library's macros have made in this item.
    in_item: HashSet<Name>,
    /// By the address and the print name of the symbol.
    given: HashMap<(u16, String), Name>,
}

impl Namer {
    pub fn new(taken: impl IntoIterator<Item = Name>) -> Self {
        Self { taken: taken.into_iter().collect(), ..Self::default() }
    }

    /// Numbering starts afresh, so that an edit to one function leaves the code of the others alone.
    pub fn start_item(&mut self) {
        self.in_item.clear();
    }

    /// For a new 704, whose symbols may lie where those of the last did.
    pub fn forget_addresses(&mut self) {
        self.given.clear();
    }

    pub fn name(&mut self, symbol: u16, print_name: String, hint: Option<String>) -> Name {
        let stem =
            hint.as_ref().map_or_else(|| format!("{GUARD}{print_name}"), |it| names::private(it));
        let Self { taken, in_item, given } = self;
        let fresh = || {
            let numbered = (2..).map(|number| format!("{stem}-{number}"));
            let mut candidates = std::iter::once(stem.clone()).chain(numbered).map(Name::from);
            let name = candidates.find(|it| !taken.contains(it) && !in_item.contains(it));
            let name = name.expect("numbers have no end");
            (if hint.is_some() { in_item } else { taken }).insert(name.clone());
            name
        };
        given.entry((symbol, print_name)).or_insert_with(fresh).clone()
    }
}
