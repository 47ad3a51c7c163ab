//! A guess at how often each block runs, from the shape of the code alone.

use super::flow::predecessors;
use super::loops::Loops;
use crate::ir::{Block, BlockId, Constant, Exit, Function, Kinds, MAX_FRACTION, Op, Operand, Test};

/// How many turns a loop is taken to make.
const LOOP_TURNS: f32 = 5.0;
const LOOP_EXIT: f32 = 0.15;
const FAILURE: f32 = 0.001;
/// The chance that an integer is beyond a huge bound.
const HUGE: f32 = 0.01;
/// Keeps the sums finite, however deep loops nest.
const CEILING: f32 = 1.0e6;

/// For a function whose blocks are in reverse postorder.
pub struct Frequencies {
    runs: Vec<f32>,
    /// For each block, the chance that it leaves by its first edge.
    first_edge: Vec<f32>,
    loops: Loops,
}

impl Frequencies {
    pub fn new(function: &Function) -> Self {
        let predecessors = predecessors(function);
        let loops = Loops::new(&predecessors);
        let first_edge: Vec<f32> =
            function.block_ids().map(|block| chance(function, &loops, block)).collect();
        let mut runs = vec![0.0; function.blocks.len()];
        runs[0] = 1.0_f32;
        for block in function.block_ids() {
            let index = block.index();
            if predecessors[index].iter().any(|&source| source >= block) {
                runs[index] = (runs[index] * LOOP_TURNS).min(CEILING);
            }
            let chances = [first_edge[index], 1.0 - first_edge[index]];
            for (&next, chance) in function[block].terminator.successors().iter().zip(chances) {
                if next > block {
                    runs[next.index()] += runs[index] * chance;
                }
            }
        }
        Self { runs, first_edge, loops }
    }

    /// How often the block runs for each call.
    pub fn of_block(&self, block: BlockId) -> f32 {
        self.runs[block.index()]
    }

    /// How often the block leaves for its first (0) or second (1) successor.
    pub fn of_edge(&self, block: BlockId, edge: usize) -> f32 {
        let first = self.first_edge[block.index()];
        self.of_block(block) * if edge == 0 { first } else { 1.0 - first }
    }

    pub fn loop_depth(&self, block: BlockId) -> u32 {
        self.loops.depth(block)
    }
}

fn chance(function: &Function, loops: &Loops, block: BlockId) -> f32 {
    let terminator = &function[block].terminator;
    let Exit::Branch(test, targets) = terminator.exit else { return 1.0 };
    let fails = targets.map(|next| is_rare(&function[next]));
    let leaves = targets.map(|next| loops.depth(next) < loops.depth(block));
    let bound = terminator.operands.last().and_then(|operand| operand.as_integer());
    let huge_bound = bound.filter(|bound| bound.abs() >= MAX_FRACTION);
    match (fails, leaves, test) {
        ([true, false], ..) => FAILURE,
        ([false, true], ..) => 1.0 - FAILURE,
        (_, _, Test::Takes(_)) => 0.95,
        (_, _, Test::IntegerLess) if let Some(bound) = huge_bound => {
            if bound > 0 {
                1.0 - HUGE
            } else {
                HUGE
            }
        }
        (_, [true, false], _) => LOOP_EXIT,
        (_, [false, true], _) => 1.0 - LOOP_EXIT,
        (_, _, Test::Is { kinds: Kinds::CELL | Kinds::INTEGER | Kinds::FLOAT, .. }) => 0.7,
        (_, _, Test::Is { kinds: Kinds::NIL, .. }) => 0.4,
        (_, _, Test::Eq | Test::Eql | Test::Same | Test::NumberEqual | Test::IntegerEqual) => 0.25,
        _ => 0.5,
    }
}

/// Whether the block fails, or finds a stand-in, which is told by the constant cell that it is given.
fn is_rare(block: &Block) -> bool {
    let finds_stand_in = block.instructions.first().is_some_and(|first| {
        let is_given_cell = matches!(first.operands[..], [Operand::Constant(Constant::List(_)), _]);
        matches!(first.op, Op::Quick(_)) && is_given_cell
    });
    finds_stand_in || matches!(block.terminator.exit, Exit::Fail(_))
}
