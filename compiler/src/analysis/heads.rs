//! Finds a function's head: the tests at its start, and those ways out of them that return at once.

use super::flow::predecessors;
use super::size::{block_words, call_words, words};
use crate::ir::{Block, BlockId, Exit, Function, Op, Program};

/// The most words in a head, the calls that leave it apart.
const LARGEST: usize = 24;

/// The most calls by which a head may be left.
const MOST_CALLS: usize = 2;

/// The most words that may follow more than one cut, and so be written twice.
const MOST_SHARED: usize = 12;

pub struct Head {
    /// The blocks at which the rest of the function starts.
    pub cuts: Vec<BlockId>,
    /// The words of a copy, beyond those of the one call that it replaces.
    pub words: usize,
}

impl Head {
    /// The heads of the function, longest first. Each takes in the paths to a return that are no
    /// longer than some bound.
    pub fn candidates<'a>(
        program: &Program,
        function: &'a Function,
    ) -> impl Iterator<Item = Self> + use<'a> {
        let is_cheap = cheap_blocks(program, function);
        let lengths = path_lengths(function, &is_cheap);
        let mut bounds = lengths.clone();
        bounds.retain(|&length| length <= LARGEST);
        bounds.sort_unstable();
        bounds.dedup();
        bounds.into_iter().rev().filter_map(move |bound| {
            Self::of(function, &is_cheap, |block| lengths[block.index()] <= bound)
        })
    }

    fn of(
        function: &Function,
        is_cheap: &[bool],
        is_on_path: impl Fn(BlockId) -> bool,
    ) -> Option<Self> {
        let mut is_reached = vec![false; function.blocks.len()];
        is_reached[0] = true;
        let (mut cuts, mut calls, mut size) = (Vec::new(), 0, 0);
        for id in function.block_ids() {
            let block = &function[id];
            if !is_reached[id.index()] {
                continue;
            }
            if !(is_on_path(id) || is_cheap[id.index()] && is_way_out(block)) {
                cuts.push(id);
                continue;
            }
            size += block_words(block);
            if let Exit::TailCall(_) = block.terminator.exit {
                calls += 1;
                size -= call_words(block.terminator.operands.len());
            }
            block.terminator.successors().iter().for_each(|next| is_reached[next.index()] = true);
        }
        calls += cuts.len();
        let rest = || cuts.iter().map(|&cut| words_from(function, cut)).sum::<usize>();
        let is_good = size <= LARGEST
            && calls <= MOST_CALLS
            && (cuts.len() < 2 || size + rest() <= words(function) + MOST_SHARED);
        let further_calls = calls.saturating_sub(1) * call_words(function.parameters().len());
        is_good.then_some(Self { cuts, words: size + further_calls })
    }
}

/// For each block, whether it is free of calls and storage, and starts no loop.
fn cheap_blocks(program: &Program, function: &Function) -> Vec<bool> {
    let is_costly = |op| matches!(op, Op::Call(_)) || program.allocates(op);
    let blocks = function.block_ids().zip(predecessors(function));
    let is_cheap = |(id, sources): (BlockId, Vec<BlockId>)| {
        sources.iter().all(|&source| source < id)
            && !function[id].instructions.iter().any(|each| is_costly(each.op))
    };
    blocks.map(is_cheap).collect()
}

/// For each block, the words on the shortest cheap path through it from the entry to a return.
fn path_lengths(function: &Function, is_cheap: &[bool]) -> Vec<usize> {
    const NONE: usize = usize::MAX / 4;
    let cheap = || function.block_ids().filter(|id| is_cheap[id.index()]);
    let (mut before, mut from) = (vec![NONE; is_cheap.len()], vec![NONE; is_cheap.len()]);
    before[0] = 0;
    for id in cheap() {
        let so_far = before[id.index()] + block_words(&function[id]);
        for next in function[id].terminator.successors() {
            before[next.index()] = before[next.index()].min(so_far);
        }
    }
    for id in cheap().rev() {
        let terminator = &function[id].terminator;
        let onwards = terminator.successors().iter().map(|next| from[next.index()]).min();
        let rest = if terminator.exit == Exit::Return { 0 } else { onwards.unwrap_or(NONE) };
        from[id.index()] = NONE.min(block_words(&function[id]) + rest);
    }
    before.into_iter().zip(from).map(|(before, from)| before + from).collect()
}

/// Whether the block only leads on, so that it is not worth a function of its own.
fn is_way_out(block: &Block) -> bool {
    match block.terminator.exit {
        Exit::Fail(_) | Exit::Unreachable => true,
        Exit::TailCall(_) => block.instructions.len() <= 4,
        Exit::Jump(_) => block.instructions.len() <= 1,
        Exit::Branch(..) | Exit::Return => false,
    }
}

/// The words of all that can follow the start of the block.
fn words_from(function: &Function, start: BlockId) -> usize {
    let mut is_seen = vec![false; function.blocks.len()];
    let (mut pending, mut total) = (vec![start], 0);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_seen[id.index()], true) {
            total += block_words(&function[id]);
            pending.extend(function[id].terminator.successors());
        }
    }
    total
}
