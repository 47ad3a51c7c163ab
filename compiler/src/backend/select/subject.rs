//! A function, and all that is known of it whatever the allocation.

use super::usage::Usage;
use crate::analysis::{CallGraph, Frequencies, Liveness};
use crate::backend::homes::Homes;
use crate::backend::instruction::{Label, Place};
use crate::ir::{BlockId, Function, FunctionId, Linkage, Op, Program, Value};

/// With more slots than this to name to the collector, it is shorter to push them as a frame.
pub const MOST_NAMED: usize = 7;

pub struct Subject<'a> {
    pub program: &'a Program,
    pub id: FunctionId,
    pub function: &'a Function,
    pub is_recursive: bool,
    pub liveness: Liveness,
    pub frequencies: Frequencies,
    /// By block: the edges that lead to it, in the order of their sources.
    pub entries: Vec<Vec<Edge>>,
    pub homes: Homes,
    /// By value, the link last.
    pub usage: Vec<Usage>,
    /// Stands for what `TSX` left in IR4, which is live to the end. Its number is the last.
    pub link: Option<Value>,
    link_home: Place,
}

/// The way from a block to its first (0) or second (1) successor.
#[derive(Clone, Copy)]
pub struct Edge {
    pub source: BlockId,
    pub position: usize,
}

impl<'a> Subject<'a> {
    pub fn new(program: &'a Program, calls: &CallGraph, id: FunctionId) -> Self {
        let function = &program[id];
        let liveness = Liveness::new(function);
        let frequencies = Frequencies::new(function);
        let frames = smallest_frames(program, function, &liveness);
        let homes = Homes::new(id, function, &liveness, |value| frames[value.index()]);
        let is_recursive = calls.is_recursive(id);
        Self {
            program,
            id,
            function,
            is_recursive,
            liveness,
            usage: Usage::of(function, &frequencies, &homes.classes),
            frequencies,
            entries: entries(function),
            link: (function.linkage != Linkage::Stack)
                .then_some(Value(function.value_count() as u32)),
            link_home: if is_recursive {
                Place::Slot(homes.last_slot() + 1)
            } else {
                Place::Link(id)
            },
            homes,
        }
    }

    pub fn home(&self, value: Value) -> Place {
        if Some(value) == self.link { self.link_home } else { self.homes.of(value) }
    }

    pub fn is_raw(&self, value: Value) -> bool {
        Some(value) != self.link && self.function.representation(value).is_raw()
    }

    /// Whether paths meet at the block. The function's callers meet at its first.
    pub fn is_join(&self, block: BlockId) -> bool {
        self.entries[block.index()].len() != 1
    }

    pub fn is_loop_header(&self, block: BlockId) -> bool {
        self.entries[block.index()].last().is_some_and(|edge| edge.source >= block)
    }

    /// Whether one of the blocks, which are sorted, lies within the loop that has this header.
    pub fn is_any_in_loop(&self, blocks: &[BlockId], header: BlockId) -> bool {
        let first = blocks.get(blocks.partition_point(|&block| block < header));
        first.zip(self.entries[header.index()].last()).is_some_and(|(&it, back)| it <= back.source)
    }

    pub fn frequency_of(&self, edge: Edge) -> f32 {
        self.frequencies.of_edge(edge.source, edge.position).max(f32::MIN_POSITIVE)
    }

    /// Each block has three labels: its own, and one for each edge that leaves it.
    pub fn label_count(&self) -> u32 {
        3 * self.function.blocks.len() as u32
    }

    pub fn label_of(&self, block: BlockId) -> Label {
        Label(3 * block.index() as u32)
    }
}

impl Edge {
    pub fn label(self) -> Label {
        Label((3 * self.source.index() + 1 + self.position) as u32)
    }
}

fn entries(function: &Function) -> Vec<Vec<Edge>> {
    let mut entries = vec![Vec::new(); function.blocks.len()];
    for source in function.block_ids() {
        for (position, target) in function[source].terminator.successors().iter().enumerate() {
            entries[target.index()].push(Edge { source, position });
        }
    }
    entries
}

/// For each value that is ever saved, how many values the smallest such frame has. A crowd of
/// values that wait while the collector may run is saved too.
fn smallest_frames(
    program: &Program,
    function: &Function,
    liveness: &Liveness,
) -> Vec<Option<usize>> {
    let mut frames: Vec<Option<usize>> = vec![None; function.value_count()];
    for block in function.block_ids() {
        for (index, instruction) in function[block].instructions.iter().enumerate() {
            let live = liveness.before(block, index);
            let saved: Vec<Value> = match instruction.op {
                Op::Save => {
                    instruction.operands.iter().filter_map(|each| each.as_value()).collect()
                }
                op if live.len() > 2 * MOST_NAMED && program.allocates(op) => live.to_vec(),
                _ => continue,
            };
            for value in &saved {
                let smallest = frames[value.index()].get_or_insert(saved.len());
                *smallest = saved.len().min(*smallest);
            }
        }
    }
    frames
}
