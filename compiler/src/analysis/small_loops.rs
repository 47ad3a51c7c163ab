//! Finds the loops that a pass can copy, or put code in front of.

use std::collections::HashSet;

use super::flow::predecessors;
use super::known::Edge;
use super::loops::Loops;
use super::size::block_words;
use crate::ir::{Block, BlockId, Function, SiteId, Value};

/// A loop that holds no other, and is entered only by its header.
pub struct SmallLoop {
    /// Its blocks in order, the header first.
    pub body: Vec<BlockId>,
    /// The edges to the header from outside.
    pub entries: Vec<Edge>,
}

/// The loops of at most so many words.
pub fn small_loops(function: &Function, largest: usize) -> Vec<SmallLoop> {
    let predecessors = predecessors(function);
    let loops = Loops::new(&predecessors);
    let mut found = Vec::new();
    for body in loops.innermost_bodies() {
        let header = body[0];
        let outside = |id: &BlockId| {
            let sources = predecessors[id.index()].iter().copied();
            sources.filter(|&source| loops.around(source) != Some(header))
        };
        let words: usize = body.iter().map(|&id| block_words(&function[id])).sum();
        if words <= largest && body[1..].iter().flat_map(outside).next().is_none() {
            let edges = outside(&header).flat_map(|source| {
                let targets = function[source].terminator.successors().iter().enumerate();
                targets.filter(|&(_, &to)| to == header).map(move |(edge, _)| (source, edge))
            });
            found.push(SmallLoop { entries: edges.collect(), body });
        }
    }
    found
}

impl SmallLoop {
    /// The values that are made anew in its turns.
    pub fn definitions(&self, function: &Function) -> HashSet<Value> {
        self.body.iter().flat_map(|&id| function[id].definitions()).collect()
    }

    /// Sends the edges from outside to a new block, which only jumps to the header.
    pub fn add_preheader(&self, function: &mut Function, site: SiteId) -> BlockId {
        let parameters = function[self.body[0]].parameters.clone().into_iter();
        let parameters: Vec<Value> = parameters.map(|each| function.add_value_like(each)).collect();
        let arguments = parameters.iter().map(|&each| each.into()).collect();
        let block = Block { parameters, ..Block::jump(self.body[0], arguments, site) };
        let block = function.add_block(block);
        for &(source, edge) in &self.entries {
            function[source].terminator.successors_mut()[edge] = block;
        }
        block
    }
}
