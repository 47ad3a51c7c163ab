//! The rule by which the core that a program leaves is shared out.
//!
//! A program gets the last row of [`TABLE`] that fits, and as much of the way towards the next
//! row as fills the core. A part that the program has no use for gets nothing.

/// The words of each part.
#[derive(Clone, Copy)]
pub struct Shares {
    pub cells: usize,
    pub push_down_list: usize,
    pub integers: usize,
    pub floats: usize,
    pub symbols: usize,
    /// Further words in the range of symbols, for strings, vectors and structures.
    pub objects: usize,
}

pub const FULL_PUSH_DOWN_LIST: usize = TABLE[3][1];

#[rustfmt::skip]
const TABLE: [[usize; 6]; 7] = [
    // cells  push-down integers floats symbols objects
    [    200,       100,      32,    32,     32,      0],
    [ 15_000,     2_000,   1_050,   150,    150,    400], // the paper's 15,000 cells come first
    [ 15_000,     4_000,   2_000, 1_000,    400,    600],
    [ 15_000,     8_000,   2_000, 1_500,    500,  1_500],
    [ 15_000,     8_000,  15_000, 7_500,  1_000,  3_000],
    [ 32_768,     8_000,  15_000, 7_500,  1_000,  3_000],
    [ 32_768,    32_768,  15_000, 7_500,  1_000,  3_000],
];

/// From one row to the next: so many that no part grows by more than a word in a step.
const STEPS: usize = 32_768;

/// The largest shares that `fit`, if even the least do.
pub fn largest(fit: impl Fn(Shares) -> bool) -> Option<Shares> {
    let (mut low, mut high) = (0, (TABLE.len() - 1) * STEPS);
    while low < high {
        let middle = (low + high).div_ceil(2);
        (low, high) = if fit(after(middle)) { (middle, high) } else { (low, middle - 1) };
    }
    Some(after(low)).filter(|&shares| fit(shares))
}

pub fn least() -> Shares {
    after(0)
}

/// The shares that lie so many steps down the table.
fn after(steps: usize) -> Shares {
    let (row, next) = (TABLE[steps / STEPS], TABLE[steps.div_ceil(STEPS)]);
    let [cells, push_down_list, integers, floats, symbols, objects] =
        std::array::from_fn(|part| row[part] + (next[part] - row[part]) * (steps % STEPS) / STEPS);
    Shares { cells, push_down_list, integers, floats, symbols, objects }
}
