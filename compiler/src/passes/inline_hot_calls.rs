//! Inlines, in a loop or a recursion, functions that are too large to be inlined everywhere.
//!
//! ```text
//! b1: … t = call LOOKUP(x, a) … jump b1   =>   b1: … b2(a.2): … jump b2(d) … jump b1
//! ```
//!
//! By now a search is a small loop, and a recursive function is little more than the tests for its
//! base cases, so both can be copied in. The choice depends only on the caller and the callee.
//!
//! Needs: loops made from tail calls, and lists not yet spelt out.
//! Ensures: a caller grows by at most its allowance, and only where there is room in core.

use super::expand_lists::builds_list;
use super::reuse_values::reuse_in_function;
use super::simplify::simplify_function;
use crate::analysis::{CallGraph, Frequencies, Room, words};
use crate::edit::{inline_calls, remove_unused};
use crate::ir::Program;

/// The most words that a function may have and be inlined.
const LARGEST: usize = 80;

/// A caller may grow by this many words, and by a half.
const ALLOWANCE: usize = 100;

/// How many times a recursive function is taken to run for each call from outside.
const RECURSIONS: f32 = 6.0;

pub fn inline_hot_calls(program: &mut Program) {
    let room = Room::new(program);
    let calls = CallGraph::new(program);
    for caller in calls.components(program).into_iter().flatten() {
        let function = &program[caller];
        if !room.lets_grow(function) {
            continue;
        }
        let frequencies = Frequencies::new(function);
        let runs = if calls.is_recursive(caller) { RECURSIONS } else { 1.0 };
        let mut allowance = ALLOWANCE + words(function) / 2;
        let changed = inline_calls(program, caller, |program, block, id| {
            let callee = &program[id];
            let is_wanted = runs * frequencies.of_block(block) > 1.0
                // Instructions are quicker to count than words.
                && callee.size() <= LARGEST
                && words(callee) <= LARGEST.min(allowance)
                && id != caller
                && !builds_list(callee);
            if is_wanted {
                allowance -= words(callee);
            }
            is_wanted
        });
        if changed {
            simplify_function(&mut program[caller]);
            reuse_in_function(&mut program[caller]);
        }
    }
    remove_unused(program);
}
