//! The symbols of the 704 that expands macros: where each is, and how to key in a new one.
//!
//! `READ` compares a name with every symbol that there is, and that would be most of the time that
//! expanding takes.

use std::collections::{HashMap, HashSet};

use emu704::word::{self, complement};
use lisp704_runtime::{Core, Session, spelling};

/// The address field of a symbol's word.
const MINUS_ONE: u16 = 0o77777;

/// The cells of a property list that holds only a print name, besides those of the name.
const PROPERTY_CELLS: usize = 2;

/// The symbols that `READ` would find, by their print names.
pub struct Symbols {
    resident: HashMap<String, u16>,
    made: HashMap<String, u16>,
    /// Those of the words for new symbols that have been looked at since the last collection.
    seen: HashSet<u16>,
    collections: u64,
}

/// What the 704 has set aside for new symbols.
pub struct Blanks {
    pub cells: Vec<u16>,
    pub boxes: Vec<u16>,
    pub symbols: Vec<u16>,
}

impl Symbols {
    pub fn of(session: &Session) -> Self {
        let (core, symbols) = (session.core(), session.map().symbols.clone().map(complement));
        let mut resident: HashMap<_, _> =
            symbols.filter_map(|it| Some((core.name(it)?, it))).collect();
        resident.insert("NIL".into(), 0);
        Self { resident, made: HashMap::new(), seen: HashSet::new(), collections: 0 }
    }

    /// Takes note of the symbols that have been made or collected since the last time.
    pub fn update(&mut self, session: &Session) {
        let core = session.core();
        if std::mem::replace(&mut self.collections, core.collections()) != core.collections() {
            (self.made, self.seen) = Default::default();
        }
        for address in session.map().new_symbols.clone() {
            let word = session.machine().word(address);
            if word != 0 && word::tag(word) == 0 && self.seen.insert(address) {
                let symbol = complement(address);
                self.made.extend(core.name(symbol).map(|name| (name, symbol)));
            }
        }
    }

    pub fn find(&self, core: Core, name: &str) -> Option<u16> {
        let made = || self.made.get(name).filter(|&&symbol| !core.is_uninterned(symbol));
        self.resident.get(name).or_else(made).copied()
    }

    /// Makes the symbol `name` out of some of the `blanks`.
    pub fn key_in(&self, name: &str, blanks: &mut Blanks, session: &mut Session) -> u16 {
        let take = |row: &mut Vec<u16>| row.pop().expect("there are as many as `room_for` says");
        let mut set = |value, word| {
            session.machine_mut().set_word(complement(value), word);
            value
        };
        let mut list = 0;
        for name_word in spelling::name_words(name).into_iter().rev() {
            let boxed = set(take(&mut blanks.boxes), name_word);
            list = set(take(&mut blanks.cells), word::new(0, list, 0, boxed));
        }
        let second = set(take(&mut blanks.cells), word::new(0, 0, 0, list));
        let first = set(take(&mut blanks.cells), word::new(0, second, 0, self.resident["PNAME"]));
        set(take(&mut blanks.symbols), word::new(0, first, 0, MINUS_ONE))
    }
}

/// The cells, boxes and words among the symbols that these symbols take.
pub fn room_for<'a>(names: impl Iterator<Item = &'a str>) -> [usize; 3] {
    names
        .map(|name| spelling::name_words(name).len())
        .fold([0; 3], |[cells, boxes, count], words| {
            [cells + words + PROPERTY_CELLS, boxes + words, count + 1]
        })
}
