//! What can be learnt of the IR without changing it.

mod calls;
mod closures;
mod counters;
mod flow;
mod frequency;
mod heads;
mod inference;
mod known;
mod liveness;
mod loops;
mod numbers;
mod reach;
mod size;
mod small_loops;
mod types;

pub use calls::CallGraph;
pub use closures::Fates;
pub use counters::counters;
pub use flow::{Dominators, predecessors, reverse_postorder, spread};
pub use frequency::Frequencies;
pub use heads::Head;
pub use inference::{Facts, Instance, infer_types, infer_types_by_floats};
pub use known::{Edge, Known};
pub use liveness::{Liveness, live_across_calls};
pub use numbers::RawNumbers;
pub use reach::Reach;
pub use size::{Room, block_words, call_words, words};
pub use small_loops::{SmallLoop, small_loops};
pub use types::Type;
