//! What the last few tests and checks on the way to a block have shown.

use super::flow::{Dominators, predecessors};
use crate::ir::{BlockId, Constant, Exit, Function, Instruction, Kinds, Op, Operand, Test};

/// How many blocks are looked back over. It keeps the passes linear.
const MEMORY: usize = 12;

pub struct Known<'a> {
    function: &'a Function,
    pub predecessors: Vec<Vec<BlockId>>,
    pub dominators: Dominators,
    definitions: Vec<Option<&'a Instruction>>,
}

/// A block, and which of its successors control goes to.
pub type Edge = (BlockId, usize);

impl<'a> Known<'a> {
    pub fn new(function: &'a Function) -> Self {
        let predecessors = predecessors(function);
        let dominators = Dominators::new(function, &predecessors);
        Self { function, predecessors, dominators, definitions: function.definitions() }
    }

    /// How the test would come out on that edge, if that is known.
    pub fn outcome(&self, edge: Edge, test: Test, operands: &[Operand]) -> Option<bool> {
        match (test, operands) {
            (Test::Is { kinds, possible }, &[x]) => {
                let known = self.kinds(edge, x) & possible;
                let (can_hold, can_fail) = (known.overlaps(kinds), !known.is_within(kinds));
                (can_hold != can_fail).then_some(can_hold)
            }
            (Test::Eq, [Operand::Constant(x @ Constant::Symbol(_)), Operand::Constant(y)]) => {
                Some(x == y)
            }
            // The `CAR` of a closure may have been replaced since.
            (Test::Takes(_), _) => None,
            _ => self.path(edge).find_map(|(block, taken)| {
                let terminator = &self.function[block].terminator;
                let is_same = matches!(terminator.exit, Exit::Branch(made, _) if made == test);
                taken.filter(|_| is_same && terminator.operands == operands).map(|edge| edge == 0)
            }),
        }
    }

    /// The kinds that the operand may be of on that edge.
    pub fn kinds(&self, edge: Edge, operand: Operand) -> Kinds {
        let mut known = match operand {
            Operand::Constant(constant) => return constant.kind(),
            Operand::Shared(_) => Kinds::ANY,
            Operand::Value(value) => match self.definitions[value.index()].map(|each| each.op) {
                Some(Op::Cons | Op::Closure(_)) => Kinds::CELL,
                Some(Op::Integer(..)) => Kinds::INTEGER,
                Some(Op::Float(_) | Op::ToFloat) => Kinds::FLOAT,
                Some(Op::Arithmetic(_)) => Kinds::NUMBER,
                _ => Kinds::ANY,
            },
        };
        for (block, taken) in self.path(edge) {
            let block = &self.function[block];
            for instruction in block.instructions.iter().rev().take(MEMORY) {
                if let Op::Check { allowed, .. } = instruction.op
                    && instruction.operands[0] == operand
                {
                    known = known & allowed;
                }
            }
            if let Exit::Branch(Test::Is { kinds, possible }, _) = block.terminator.exit
                && block.terminator.operands[0] == operand
            {
                known = match taken {
                    Some(0) => known & possible & kinds,
                    Some(_) => (known & possible) - kinds,
                    None => known & possible,
                };
            }
        }
        known
    }

    /// The blocks that every path to the edge has passed, latest first, each with the edge by which
    /// it was left if that is certain.
    fn path(&self, (block, edge): Edge) -> impl Iterator<Item = (BlockId, Option<usize>)> {
        let earlier = |&(block, _): &(BlockId, Option<usize>)| {
            let parent = self.dominators.parent(block);
            let edges = self.function[parent].terminator.successors();
            let is_only_way = self.predecessors[block.index()].len() == 1;
            let taken = edges.iter().position(|&next| is_only_way && next == block);
            (block != BlockId::ENTRY).then_some((parent, taken))
        };
        std::iter::successors(Some((block, Some(edge))), earlier).take(MEMORY)
    }
}
