//! What the linker must know of a program's cards before it can place them.

use std::collections::BTreeSet;

use emu704::SapCards;

use super::Sections;
use super::names::belongs_to_runtime;
use crate::Target;

/// The words of core that each of the [`Sections`] takes, and what they need of the runtime.
/// Whoever wrote the cards knows all this. Routines in machine language are no part of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Manifest {
    /// The words of the routines.
    pub code: usize,
    /// Of the temporaries and the globals together.
    pub base_registers: usize,
    /// Of the constant cells.
    pub cells: usize,
    /// Of the constant integers and print names.
    pub integers: usize,
    /// Of the constant floats.
    pub floats: usize,
    /// Of the symbols.
    pub symbols: usize,
    /// How many symbols it is to have room for, with their print names, besides its share.
    #[doc(hidden)]
    pub spare_symbols: usize,
    /// The runtime's symbols that the cards use.
    pub needs: BTreeSet<String>,
    /// The machine that they are for.
    pub target: Target,
    /// Whether the compiler wrote the routines, and the runtime may alter them to move a border.
    #[doc(hidden)]
    pub may_be_altered: bool,
}

impl Manifest {
    /// Finds it out from the cards.
    pub fn read(sections: &Sections) -> Manifest {
        let mut needs = BTreeSet::new();
        let mut words = |text: &str| {
            let cards = SapCards::of_fragment(text);
            let used = cards.iter().flat_map(|card| card.uses()).map(|symbol| symbol.name);
            needs.extend(used.filter(|name| belongs_to_runtime(name)).map(str::to_owned));
            cards.words()
        };
        Manifest {
            code: words(&sections.code),
            base_registers: words(&sections.temporaries) + words(&sections.globals),
            cells: words(&sections.cells),
            integers: words(&sections.integers),
            floats: words(&sections.floats),
            symbols: words(&sections.symbols),
            spare_symbols: 0,
            needs,
            ..Manifest::default()
        }
    }
}
