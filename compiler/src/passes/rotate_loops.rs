//! Copies the test at the top of a loop to the way in, so that the loop itself tests at its bottom.
//!
//! ```text
//! jump b1(l)                           if l is nil then b3 else b2
//! b1(x): if x is nil then b3 else b2   =>   b2(x): … if d is nil then b3 else b2
//! b2: … jump b1(d)
//! ```
//!
//! A function that leaves its loop at once then saves nothing for it, and its test for that is a
//! base case like any other.
//!
//! Needs: types applied, so that the test is as short as it will be.
//! Ensures: only the first loop of a recursive function is changed.

use super::simplify::simplify_function;
use crate::analysis::{CallGraph, block_words};
use crate::edit::restore_single_assignment;
use crate::ir::{BlockId, Exit, Function, Op, Program};

/// The most words that the top of a loop may have and be copied.
const LARGEST: usize = 6;

pub fn rotate_loops(program: &mut Program) {
    let calls = CallGraph::new(program);
    for id in program.function_ids() {
        let function = &mut program[id];
        if calls.is_recursive(id)
            && !function.favours_size
            && let Some(top) = first_test(function)
        {
            let copy = function.add_block(function[top].clone());
            function[BlockId::ENTRY].terminator.exit = Exit::Jump(copy);
            restore_single_assignment(function);
            simplify_function(function);
        }
    }
}

/// The top of the loop that the function starts with, if that is only a test for leaving it.
fn first_test(function: &Function) -> Option<BlockId> {
    let Exit::Jump(top) = function[BlockId::ENTRY].terminator.exit else { return None };
    let Exit::Branch(_, targets) = function[top].terminator.exit else { return None };
    let returns = |next: &BlockId| function[*next].terminator.exit == Exit::Return;
    let calls = function[top].instructions.iter().any(|each| matches!(each.op, Op::Call(_)));
    (targets.iter().any(returns) && !calls && block_words(&function[top]) <= LARGEST).then_some(top)
}
