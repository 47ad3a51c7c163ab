//! Inlines the functions that have become small now that their needless tests are gone.
//!
//! ```text
//! t = call EQUAL(x, y);  if t is nil …   =>   if eq x, y …   (where `y` is always a symbol)
//! ```
//!
//! Needs: types applied.
//! Ensures: what `inline` does.

use super::inline::inline;
use super::reuse_values::reuse_values;
use crate::ir::Program;

pub fn inline_again(program: &mut Program) {
    inline(program);
    reuse_values(program);
}
