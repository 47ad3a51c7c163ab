//! What to compile, and how.

use emu704::CoreSize;
use lisp704_runtime::Model;

use crate::{Dialect, Extent};

/// The texts of one program, as indices into its [`Sources`](crate::Sources).
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Files of LISP. The first decides the dialect.
    pub files: Vec<usize>,
    /// Expressions to evaluate after the files, in any notation.
    pub expressions: Vec<usize>,
    /// Files of hand-written SAP, whose routines LISP may call.
    pub routines: Vec<usize>,
}

/// How hard the compiler tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Level {
    /// The compiler of the 1960 paper's fourth section.
    O0,
    /// The fastest code that it can make.
    #[default]
    O1,
}

/// How to compile. Start from `Options::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How hard to try.
    pub level: Level,
    /// The dialect, if the text is not to decide.
    pub dialect: Option<Dialect>,
    /// Whether to let the program off what the original LISP 1.5 did. `None` does so only for a job.
    pub lenient: Option<bool>,
    /// Leave out the checks of types and for overflow.
    pub unchecked: bool,
    /// The machine that the deck is for. Only a deck for the 704 can be run here.
    pub machine: Model,
    /// How much core that machine has.
    pub core: CoreSize,
    /// Cells of free storage.
    pub free: Option<usize>,
    /// Words of push-down list.
    pub pdl: Option<usize>,
    /// Leave the program's functions to the 704's `APPLY`.
    pub interpret: bool,
    /// The functions to trace from the start.
    pub trace: Vec<String>,
    /// Link the interpreter, and end with a loop that evaluates what a
    /// [`Prompt`](crate::Prompt) punches.
    pub repl: bool,
    /// How much of the library that loop has.
    #[doc(hidden)]
    pub extent: Extent,
    /// Collect at every allocation, to find faults in the collector and in the code's roots.
    pub torture: bool,
}
