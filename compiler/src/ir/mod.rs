//! The intermediate representation: a control-flow graph for each function.
//!
//! Each value is assigned once. Where paths meet, a block takes parameters, and each jump to it
//! gives arguments. `docs/ir.md` teaches the text form from one worked function.

mod constant;
mod effects;
mod function;
mod ids;
mod instruction;
mod kinds;
#[cfg(test)]
mod parse;
mod print;
mod program;
mod role;

pub use constant::{Constant, List, MAX_FRACTION, MAX_INTEGER, MAX_SMALL_INTEGER, SymbolId};
pub use effects::{Memory, Repetition};
pub use function::{Block, Entry, Function, Linkage, Representation};
pub use ids::{BlockId, RoutineId, SiteId, Value};
pub use instruction::{
    Callee, Exit, Hazards, Instruction, Op, Operand, Operator, Terminator, Test,
};
pub use kinds::Kinds;
#[cfg(test)]
pub use parse::parse;
pub use program::{Program, Site, Stage, Storage};
pub use role::Role;

pub use crate::forms::{FunctionId, GlobalId, Origin};
