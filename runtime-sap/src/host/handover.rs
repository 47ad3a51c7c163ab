//! Carries the data of a machine that waits at its prompt over to one that has another deck.
//!
//! It is a linker's job: the old core is read as a dump, and each pointer in it is relocated. The
//! new machine sets aside the cells, boxes and symbols itself, so nothing here depends on how it
//! finds storage. Their contents are then keyed in. Objects cannot be carried.

use std::collections::{BTreeSet, HashMap};

use emu704::word::{self, complement};
use emu704::{Assembly, Machine};

use super::{Core, Kind, Session};

/// What is to be carried over. All is told by addresses.
pub struct Handover<'a> {
    old: Core<'a>,
    /// The new deck's counterpart of each word that has one.
    places: HashMap<u16, u16>,
    /// The words that have a counterpart, but may differ from it.
    roots: Vec<u16>,
    /// The cells, integers, floats and symbols that have none.
    homeless: [BTreeSet<u16>; 4],
}

const CELLS: usize = 0;
const INTEGERS: usize = 1;
const FLOATS: usize = 2;
const SYMBOLS: usize = 3;

/// What a symbol has in its address.
const SYMBOL_MARK: u16 = 0o77777;
/// The cells of a property list that hold `PNAME` and the print name.
const NAME_CELLS: usize = 2;

impl<'a> Handover<'a> {
    /// `old` was loaded with `deck`, and `new` has not run. `places` pairs the compiler's own words:
    /// code, constant lists and globals. `None` if the data hold code that the new deck lacks.
    pub fn plan(
        old: Core<'a>,
        deck: &Assembly,
        new: Core,
        places: HashMap<u16, u16>,
    ) -> Option<Self> {
        let mut loaded = Machine::new();
        loaded.load(deck.words().iter().copied());
        let is_data = |address| {
            old.map.constant_cells.contains(address) || old.map.base_registers.contains(address)
        };
        let is_changed = |address: u16| old.machine.word(address) != loaded.word(address);
        let roots = places.keys().filter(|it| is_data(*it) && is_changed(**it)).copied().collect();
        let mut handover = Self { old, places, roots, homeless: Default::default() };
        handover.pair_symbols(Core::new(&loaded, old.map), new);
        handover.find_homeless().then_some(handover)
    }

    /// How many cells, integers, floats and symbols the new machine must set aside.
    pub fn wants(&self) -> [usize; 4] {
        let [cells, integers, floats, symbols] = self.homeless.each_ref().map(BTreeSet::len);
        // Each new symbol comes with a box for its print name.
        [cells, integers.saturating_sub(symbols), floats, symbols]
    }

    /// Keys the data in. `blanks` is a list of four lists in `new`: the cells that it has set aside,
    /// and lists of the other three kinds. Cells keep their order, so a block is still one.
    pub fn key_in(mut self, new: &mut Session, blanks: u16) {
        let core = new.core();
        let lists: Vec<_> = core.elements(blanks).collect();
        let name_of = |symbol| core.elements(core.association_list(symbol)?).nth(1);
        let names = core.elements(lists[SYMBOLS]).filter_map(name_of);
        let blanks: [Vec<u16>; 4] = [
            core.cells(lists[CELLS]).collect(),
            core.elements(lists[INTEGERS]).chain(names.flat_map(|it| core.elements(it))).collect(),
            core.elements(lists[FLOATS]).collect(),
            core.elements(lists[SYMBOLS]).collect(),
        ];
        for (homeless, blanks) in self.homeless.iter().zip(blanks) {
            self.places.extend(homeless.iter().copied().zip(blanks.into_iter().map(complement)));
        }
        let lasting =
            self.old.map.inner.lasting.clone().into_iter().zip(core.map.inner.lasting.clone());
        let machine = new.machine_mut();
        for &address in self.roots.iter().chain(self.homeless.iter().flatten()) {
            machine.set_word(self.places[&address], self.relocated(address));
        }
        for (old, new) in lasting.filter_map(|(old, new)| Some(old?.zip(new?))).flatten() {
            machine.set_word(new, self.old.machine.word(old));
        }
    }

    /// A symbol is paired by its name.
    fn pair_symbols(&mut self, loaded: Core, new: Core) {
        let old = self.old;
        let named = |address| Some((new.name(complement(address))?, address));
        let is_listed = |&address: &u16| !new.is_uninterned(complement(address));
        let theirs: HashMap<_, _> =
            new.map.symbols.clone().filter(is_listed).filter_map(named).collect();
        for address in old.map.new_symbols.start..old.map.symbols.end {
            let symbol = complement(address);
            let Some(name) = old.name(symbol).filter(|_| !old.is_uninterned(symbol)) else {
                continue;
            };
            if let Some(&counterpart) = theirs.get(&name) {
                self.places.insert(address, counterpart);
                self.roots.push(address);
                self.pair_properties(address, counterpart, loaded, new);
            } else if properties(old, address).count() > NAME_CELLS {
                // `READ` can find it again, so it is kept even if nothing points at it.
                self.homeless[SYMBOLS].insert(address);
            }
        }
    }

    /// What a symbol started with makes way for what the new deck gives it, unless the program has
    /// altered that. Even then, its print name may be as it was.
    fn pair_properties(&mut self, symbol: u16, counterpart: u16, loaded: Core, new: Core) {
        let old = self.old;
        let is_of_deck = old.map.symbols.contains(&symbol);
        let given: Vec<_> = match is_of_deck {
            true => properties(loaded, symbol).collect(),
            false => from_print_name(old, symbol).collect(),
        };
        let is_intact = |cells: &[u16]| match is_of_deck {
            true => cells.iter().all(|&cell| old.fetch(cell) == loaded.fetch(cell)),
            false => given.len() == NAME_CELLS,
        };
        let print_name = &given[given.len().saturating_sub(NAME_CELLS)..];
        let pairs = [
            (print_name, from_print_name(new, counterpart).next()),
            (&given, properties(new, counterpart).next()),
        ];
        for (cells, place) in pairs.into_iter().filter(|(cells, _)| is_intact(cells)) {
            if let Some((&first, place)) = cells.first().zip(place) {
                self.places.insert(complement(first), complement(place));
            }
        }
    }

    /// Follows the pointers from the roots. Fails at code that has no counterpart.
    fn find_homeless(&mut self) -> bool {
        let mut pending: Vec<_> =
            self.roots.iter().chain(&self.homeless[SYMBOLS]).copied().collect();
        while let Some(address) = pending.pop() {
            for value in self.pointers(address).into_iter().flatten() {
                let kind = match self.old.kind(value) {
                    _ if self.places.contains_key(&complement(value)) => continue,
                    Kind::Nil | Kind::Rubbish => continue,
                    Kind::Cell | Kind::Closure => CELLS,
                    Kind::Integer(_) => INTEGERS,
                    Kind::Float(_) => FLOATS,
                    Kind::Symbol => SYMBOLS,
                    Kind::Code(_) => return false,
                };
                if self.homeless[kind].insert(complement(value)) {
                    pending.push(complement(value));
                }
            }
        }
        true
    }

    /// The values in the address and the decrement of a word, where those hold one.
    fn pointers(&self, address: u16) -> [Option<u16>; 2] {
        let word = self.old.machine.word(address);
        match self.old.kind(complement(address)) {
            Kind::Integer(_) | Kind::Float(_) => [None, None],
            Kind::Cell | Kind::Closure => [word::address(word), word::decrement(word)].map(Some),
            _ => [None, Some(word::decrement(word))],
        }
    }

    /// The word at `address`, as the new machine must have it.
    fn relocated(&self, address: u16) -> u64 {
        let word = self.old.machine.word(address);
        let moved = |value| self.places.get(&complement(value)).map_or(value, |&it| complement(it));
        match self.pointers(address).map(|value| value.map(moved)) {
            [Some(car), Some(cdr)] => word::new(0, cdr, 0, car),
            [None, Some(value)] if address < self.old.map.new_symbols.start => {
                word::new(0, value, 0, 0)
            }
            [None, Some(list)] => word::new(0, list, word::tag(word), SYMBOL_MARK),
            _ => word,
        }
    }
}

/// The cells of the property list of the symbol at `address`.
fn properties(core: Core<'_>, address: u16) -> impl Iterator<Item = u16> {
    core.cells(core.decrement(address))
}

/// Those of them from the one that holds `PNAME`.
fn from_print_name(core: Core<'_>, address: u16) -> impl Iterator<Item = u16> {
    let pname = complement(core.map.inner.pname);
    properties(core, address).skip_while(move |&cell| word::address(core.fetch(cell)) != pname)
}
