//! The core forms: what is left of a program when its names are resolved.
//!
//! Every variable here is lexical. Dynamic binding, tracing, redefinition and calls of what may
//! not be a compiled function have become uses of globals and calls of the library. Of the
//! dialect there remains only what is false, and whether `NIL` has a `CAR`.

mod build;
pub mod objects;
mod print;
mod tree;
mod truth;
mod values;
pub mod walk;

pub use build::At;
pub use print::print;
pub use tree::*;
pub use truth::drop_truth_conversions;
pub use values::{Keeper, confine_values};

/// The routine that finds what a lenient `CAR` or `CDR` of its first operand is fetched from.
pub const STAND_IN: &str = "(CELL)";
