//! Which parts of the core may borrow from which, while the program runs.
//!
//! Each part starts with [its share](super::shares), except that a short push-down list starts with
//! a [loan](Lending::loan) of cells. `sap/border.sap` and the files after it move the borders. A part
//! gives up any of its share only to one that would otherwise fail, or while it lies idle.

use super::memory::Sizes;
use super::shares::FULL_PUSH_DOWN_LIST;

/// The loan is paid back in so many steps, each of which costs a collection.
const STEPS: usize = 4;
/// Less than this is not worth the words of `border.sap`.
const LEAST_STEP: usize = 64;
/// With fewer cells than this, the words of `lending.sap` are better spent on cells.
const MANY_CELLS: usize = 8_000;
/// Fewer boxes than this are those of a program that keeps none, or that has no room.
const MANY_BOXES: usize = 1_500;

/// From the one that lends most to the one that takes fewest words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lending {
    /// The push-down list lends to the floats. Cells and integers lend to each other.
    WithFloats,
    /// Cells, integers and the push-down list all lend to each other.
    WithCells,
    /// The push-down list has a loan of cells, and no more.
    Loan,
    None,
}

impl Lending {
    /// The ways in which borders move. The first that suits a program is taken.
    pub const MOVING: [Self; 3] = [Self::WithFloats, Self::WithCells, Self::Loan];

    /// Whether it suits a program of these sizes.
    pub fn suits(self, sizes: &Sizes) -> bool {
        match self {
            Self::WithFloats => {
                sizes.float_boxes > 0 && sizes.push_down_list >= FULL_PUSH_DOWN_LIST
            }
            Self::WithCells => sizes.free_cells >= MANY_CELLS,
            Self::Loan => self.step(sizes) >= LEAST_STEP,
            Self::None => true,
        }
    }

    /// Whether it counts on the habits of the compiler's own code.
    pub fn alters_code(self) -> bool {
        matches!(self, Self::WithFloats | Self::WithCells)
    }

    /// The routines that do it, for a program that has these sizes without them.
    pub fn routines(self, sizes: &Sizes) -> Vec<&'static str> {
        match self {
            Self::WithFloats => vec!["GROW", "OFFER", "CLAIM", "FLOAN"],
            Self::WithCells if sizes.integer_boxes >= MANY_BOXES => vec!["GROW", "OFFER", "CLAIM"],
            Self::WithCells => vec!["GROW", "OFFER"],
            Self::Loan => vec!["GROW"],
            Self::None => Vec::new(),
        }
    }

    /// The cells that a short push-down list starts with the use of: enough to make it a full
    /// one, but no more than half of them.
    pub fn loan(self, sizes: &Sizes) -> usize {
        self.step(sizes) * STEPS
    }

    /// The cells of that loan that are paid back at a time.
    pub fn step(self, sizes: &Sizes) -> usize {
        let wanted = FULL_PUSH_DOWN_LIST.saturating_sub(sizes.push_down_list);
        if self == Self::None { 0 } else { wanted.min(sizes.free_cells / 2) / STEPS }
    }

    /// The further words of marks that floats need, to spread over a push-down list of this size.
    pub fn spare_marks(self, push_down_list: usize) -> usize {
        if self == Self::WithFloats { push_down_list / 31 + 1 } else { 0 }
    }
}
