//! The shape of a control-flow graph: order, predecessors and dominators.

use std::collections::HashSet;
use std::hash::Hash;

use crate::ir::{BlockId, Function};

/// The blocks that can be reached, each before its successors unless a loop forbids it.
/// A branch's first target comes before its second, so source order is kept.
pub fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let mut seen = vec![false; function.blocks.len()];
    let mut order = Vec::with_capacity(seen.len());
    let mut stack = vec![(BlockId::ENTRY, 0)];
    seen[0] = true;
    while let Some((block, visited)) = stack.pop() {
        match function[block].terminator.successors().iter().rev().nth(visited) {
            Some(&next) => {
                stack.push((block, visited + 1));
                if !std::mem::replace(&mut seen[next.index()], true) {
                    stack.push((next, 0));
                }
            }
            None => order.push(block),
        }
    }
    order.reverse();
    order
}

/// For each block, the source of each edge to it.
pub fn predecessors(function: &Function) -> Vec<Vec<BlockId>> {
    let mut predecessors = vec![Vec::new(); function.blocks.len()];
    for block in function.block_ids() {
        for next in function[block].terminator.successors() {
            predecessors[next.index()].push(block);
        }
    }
    predecessors
}

/// The dominator tree of a function whose blocks are in reverse postorder.
pub struct Dominators {
    /// Every block, after its dominator and, loops aside, its predecessors.
    pub preorder: Vec<BlockId>,
    /// For each block, the positions in `preorder` of the blocks that it dominates.
    subtrees: Vec<std::ops::Range<usize>>,
    /// For each block but the entry, the nearest other block that dominates it.
    parents: Vec<BlockId>,
}

impl Dominators {
    /// By the iteration of Cooper, Harvey and Kennedy.
    pub fn new(function: &Function, predecessors: &[Vec<BlockId>]) -> Self {
        let count = function.blocks.len();
        let mut parents: Vec<Option<usize>> = vec![None; count];
        parents[0] = Some(0);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for block in 1..count {
                // The latest first: then a chain of tests is climbed only once.
                let sources = predecessors[block].iter().rev().map(|source| source.index());
                let known = sources.filter(|&source| parents[source].is_some());
                let parent = known.reduce(|left, right| common_ancestor(&parents, left, right));
                changed |= std::mem::replace(&mut parents[block], parent) != parent;
            }
        }

        let parent = |block: usize| parents[block].unwrap_or(0);
        let mut sizes = vec![1; count];
        (1..count).rev().for_each(|block| sizes[parent(block)] += sizes[block]);
        let mut subtrees = vec![0..count; count];
        let mut next_child = vec![1; count];
        let mut preorder = vec![BlockId::ENTRY; count];
        for block in 1..count {
            let start = next_child[parent(block)];
            next_child[parent(block)] += sizes[block];
            next_child[block] = start + 1;
            subtrees[block] = start..start + sizes[block];
            preorder[start] = BlockId(block as u32);
        }
        let parents = (0..count).map(|block| BlockId(parent(block) as u32)).collect();
        Self { preorder, subtrees, parents }
    }

    pub fn parent(&self, block: BlockId) -> BlockId {
        self.parents[block.index()]
    }

    /// For each block, the joins at which a path from it first meets one that avoids it.
    pub fn frontiers(&self, predecessors: &[Vec<BlockId>]) -> Vec<Vec<BlockId>> {
        let mut frontiers = vec![Vec::new(); predecessors.len()];
        for (index, sources) in predecessors.iter().enumerate() {
            let join = BlockId(index as u32);
            for &source in sources {
                let mut block = source;
                while block != self.parent(join) && frontiers[block.index()].last() != Some(&join) {
                    frontiers[block.index()].push(join);
                    block = self.parent(block);
                }
            }
        }
        frontiers
    }

    /// Whether every path to `later` passes `earlier`. A block dominates itself.
    pub fn dominates(&self, earlier: BlockId, later: BlockId) -> bool {
        self.subtrees[earlier.index()].contains(&self.subtrees[later.index()].start)
    }
}

fn common_ancestor(parents: &[Option<usize>], mut left: usize, mut right: usize) -> usize {
    while left != right {
        let later = if left > right { &mut left } else { &mut right };
        *later = parents[*later].unwrap_or(0);
    }
    left
}

/// The starting nodes of any graph, and all that `next` leads to from them.
pub fn spread<Node: Copy + Eq + Hash>(
    start: impl Iterator<Item = Node>,
    next: impl Fn(Node) -> Vec<Node>,
) -> HashSet<Node> {
    let mut pending: Vec<Node> = start.collect();
    let mut reached = HashSet::new();
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            pending.extend(next(node));
        }
    }
    reached
}
