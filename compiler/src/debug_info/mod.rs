//! What errors, the profile, the debugger and the explain page need to know of a compiled program.

mod frames;
mod hand_written;
mod landmarks;
mod library_calls;
mod links;
mod loops;
mod map;
mod opening;
mod source_forms;
mod written;

pub use frames::{Held, Registers};
pub use landmarks::Landmarks;
pub use map::{Activation, Binding, CodeWord, Map, RoutineInfo};
pub use opening::Opening;
pub use source_forms::SourceForm;
pub use written::{Term, Written, WrittenFunction};
