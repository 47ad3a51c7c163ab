//! Counts the words that each part of a program takes.

use std::fmt;

use super::hand_written::HandWritten;
use super::modules::Selection;
use super::shares::{self, Shares};
use super::{Manifest, Settings};

/// The words that each part of the core takes, in the order of their addresses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sizes {
    /// Free storage.
    pub free_cells: usize,
    /// Constant lists and property lists.
    pub constant_cells: usize,
    /// Room for integers and print names made at run time.
    pub integer_boxes: usize,
    /// Constant integers and print names.
    pub constant_integers: usize,
    /// The table of small integers.
    pub small_integers: usize,
    /// Room for floats made at run time.
    pub float_boxes: usize,
    /// Constant floats.
    pub constant_floats: usize,
    /// Compiled and hand-written routines.
    pub program: usize,
    /// The runtime, with its table of items.
    pub runtime: usize,
    /// The `ARG` cells, temporaries and globals.
    pub base_registers: usize,
    /// The words that the push-down list can hold.
    pub push_down_list: usize,
    /// The spare words at its ends.
    pub slack: usize,
    /// Room for symbols made at run time.
    pub new_symbols: usize,
    /// The program's symbols.
    pub symbols: usize,
}

/// A program that does not fit. Its text says what takes the room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// The least that would do.
    pub sizes: Box<Sizes>,
}

/// The words below free storage: `NIL`, and the card loader.
pub const ORIGIN: usize = 100;

const SMALL_INTEGERS: usize = 2_047;
/// Enough boxes or symbols for a program that keeps hardly any.
const FEW: usize = 64;

pub fn plan(
    manifest: &Manifest,
    items: usize,
    hand_written: &[HandWritten],
    runtime: &Selection,
    settings: &Settings,
) -> Result<Sizes, TooLarge> {
    let by_hand = hand_written.iter().map(HandWritten::words);
    let fixed = Sizes {
        constant_cells: manifest.cells,
        constant_integers: manifest.integers,
        small_integers: if runtime.has_small_integers { SMALL_INTEGERS } else { 0 },
        constant_floats: manifest.floats,
        program: manifest.code + by_hand.sum::<usize>(),
        runtime: runtime.words() + items,
        base_registers: runtime.arguments + manifest.base_registers,
        symbols: manifest.symbols,
        ..Sizes::default()
    };
    let has = |symbol| runtime.defines(symbol);
    let (makes_integers, makes_floats) = (has("(BOX)"), has("(BOXF)"));
    let (makes_symbols, makes_objects) = (has("NEWSY"), has("(OBJ)"));
    let keeps_integers = settings.integer_boxes || makes_symbols || !hand_written.is_empty();
    // More than this cannot fit, and must not overflow the sums.
    let given = |size: Option<usize>| size.map(|size| size.min(u32::MAX as usize / 4));
    let sizes = |shares: Shares| {
        let free_cells = given(settings.free).unwrap_or(shares.cells);
        // Each box or symbol that is kept needs a cell to keep it, and a symbol needs several.
        let part = |is_needed: bool, share: usize, cells_to_each: usize| {
            if is_needed { share.min((free_cells / cells_to_each).max(FEW)) } else { 0 }
        };
        let integers = if keeps_integers { shares.integers } else { shares.integers.min(FEW) };
        let push_down_list = given(settings.pdl).unwrap_or(shares.push_down_list);
        Sizes {
            free_cells,
            push_down_list,
            slack: slack(settings) + runtime.lending.spare_marks(push_down_list),
            integer_boxes: part(makes_integers, integers, 1) + manifest.spare_symbols,
            float_boxes: part(makes_floats, shares.floats, 2),
            new_symbols: part(makes_symbols, shares.symbols, 16)
                + part(makes_objects, shares.objects, 2)
                + manifest.spare_symbols,
            ..fixed
        }
    };
    let best = shares::largest(|shares| sizes(shares).total() <= manifest.target.core.words());
    best.map(sizes).ok_or_else(|| TooLarge { sizes: Box::new(sizes(shares::least())) })
}

/// The spare words at the two ends of the push-down list.
pub fn slack(settings: &Settings) -> usize {
    settings.slack + 2
}

impl Sizes {
    /// The words of core in use.
    pub fn total(&self) -> usize {
        let code = self.program + self.runtime + self.base_registers;
        self.code_origin() + code + self.new_symbols + self.symbols
    }

    pub(super) fn code_origin(&self) -> usize {
        ORIGIN
            + self.free_cells
            + self.constant_cells
            + self.push_down_list
            + self.slack
            + self.mark_bits()
            + self.integers()
            + self.float_boxes
            + self.constant_floats
    }

    /// The words of the table in which boxes are marked: a bit for each word from its own
    /// first to the last box.
    pub(super) fn mark_bits(&self) -> usize {
        match (self.integer_boxes, self.float_boxes) {
            (0, 0) => 0,
            (integers, 0) => integers / 31 + 3,
            (_, floats) => (self.integers() + self.constant_floats + floats) / 31 + 3,
        }
    }

    fn integers(&self) -> usize {
        self.integer_boxes + self.constant_integers + self.small_integers
    }
}

impl TooLarge {
    /// What takes the room, the largest first.
    pub fn parts(&self) -> Vec<(&'static str, usize)> {
        let sizes = &self.sizes;
        let constants = sizes.constant_integers + sizes.constant_floats + sizes.symbols;
        let boxes = sizes.integer_boxes + sizes.float_boxes + sizes.new_symbols + sizes.mark_bits();
        let mut parts = vec![
            ("code", sizes.program + sizes.base_registers),
            ("constant lists and property lists", sizes.constant_cells),
            ("symbols and constant numbers", constants),
            ("free storage (--free)", sizes.free_cells),
            ("the push-down list (--pdl)", sizes.push_down_list + sizes.slack),
            ("numbers and symbols made at run time", boxes + sizes.small_integers),
            ("the runtime", sizes.runtime + ORIGIN),
        ];
        parts.retain(|&(_, words)| words > 0);
        parts.sort_by_key(|&(_, words)| std::cmp::Reverse(words));
        parts
    }
}

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<_> =
            self.parts().iter().map(|(part, words)| format!("{words} for {part}")).collect();
        let (total, parts) = (self.sizes.total(), parts.join(", "));
        write!(
            formatter,
            "the program needs {total} words, which is more than the core has: {parts}"
        )
    }
}
