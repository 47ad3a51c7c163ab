//! Copies a small function into its own call of itself, so that one call does the work of two.
//!
//! ```text
//! F(l): A(l);  r = call F(d);  B(r)   =>   F(l): A(l);  A(d);  r = call F(dd);  B(r);  B(…)
//! ```
//!
//! It is meant for a recursion that goes down a list and cannot be a loop. That of a tree calls
//! itself twice, and is left alone: its copy would save fewer calls for as many words.
//!
//! Needs: base cases inlined, so that the copy starts where they have been ruled out.
//! Ensures: a function is at most doubled, and only where there is room in core.

use super::expand_lists::builds_list;
use super::reuse_values::reuse_in_function;
use super::simplify::simplify_function;
use crate::analysis::{Room, words};
use crate::edit::inline_calls;
use crate::ir::{Callee, Function, Op, Operator, Program};

/// The most words that a function may have and be copied.
const LARGEST: usize = 56;

pub fn unroll_recursions(program: &mut Program) {
    let room = Room::new(program);
    for id in program.function_ids() {
        let function = &program[id];
        let recursions = function.calls().filter(|&(to, _)| to == Callee::Function(id)).count();
        let is_small = words(function) <= LARGEST && room.lets_grow(function);
        if recursions == 1 && is_small && !builds_list(function) && !mostly_multiplies(function) {
            inline_calls(program, id, |_, _, callee| callee == id);
            simplify_function(&mut program[id]);
            reuse_in_function(&mut program[id]);
        }
    }
}

/// A multiplication takes twice as long as a call, so such a function would gain little.
fn mostly_multiplies(function: &Function) -> bool {
    let multiplies =
        |op| matches!(op, Op::Integer(Operator::Multiply, _) | Op::Arithmetic(Operator::Multiply));
    function.instructions().any(|each| multiplies(each.op))
        && function.instructions().all(|each| each.op != Op::Cons)
}
