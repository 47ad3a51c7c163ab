//! Takes out of a small loop the test of a value that the loop never changes.
//!
//! ```text
//! b1: … if x is atom then A else B … jump b1   =>   if x is atom then b1 else b2
//!                                                   b1: … A … jump b1
//!                                                   b2: … B … jump b2
//! ```
//!
//! A check is taken out in the same way. Its second loop fails when it comes to the check, so little
//! is left of that one, and the error is still made at the right time.
//!
//! Needs: loops made from tail calls.
//! Ensures: each copy of the loop knows the outcome, which `apply_types` then uses.

use std::collections::HashMap;

use super::apply_types::apply_types;
use super::simplify::simplify_function;
use crate::analysis::{Frequencies, Room, SmallLoop, small_loops};
use crate::edit::restore_single_assignment;
use crate::ir::{Block, Exit, Function, Kinds, Op, Operand, Program, Terminator, Test};

/// The most words that a loop may have and be copied.
const LARGEST: usize = 48;

/// The test must be made in at least this share of the turns.
const LEAST_SHARE: f32 = 0.3;

pub fn split_loops(program: &mut Program) {
    let room = Room::new(program);
    program.for_each_function(|function| {
        if room.lets_grow(function) && function.has_loop() {
            split_in_function(function);
        }
    });
    apply_types(program);
}

fn split_in_function(function: &mut Function) {
    let frequencies = Frequencies::new(function);
    let mut changed = false;
    for found in small_loops(function, LARGEST) {
        if let Some((kinds, operand)) = invariant_test(function, &found, &frequencies) {
            // What was impossible at the test in the loop may be possible before it.
            split(function, &found, Test::is(kinds), operand);
            changed = true;
        }
    }
    if changed {
        restore_single_assignment(function);
        simplify_function(function);
    }
}

/// The first test or check of a kind that is often made of a value from outside the loop.
fn invariant_test(
    function: &Function,
    found: &SmallLoop,
    frequencies: &Frequencies,
) -> Option<(Kinds, Operand)> {
    let inner = found.definitions(function);
    let least = LEAST_SHARE * frequencies.of_block(found.body[0]);
    let frequent = found.body.iter().filter(|&&id| frequencies.of_block(id) >= least);
    let mut tests = frequent.flat_map(|&id| {
        let Block { instructions, terminator, .. } = &function[id];
        let checks = instructions.iter().filter_map(|each| match each.op {
            Op::Check { allowed, .. } => Some((allowed, each.operands[0])),
            _ => None,
        });
        checks.chain(match terminator.exit {
            Exit::Branch(Test::Is { kinds, .. }, _) => Some((kinds, terminator.operands[0])),
            _ => None,
        })
    });
    tests.find(|(_, operand)| operand.as_value().is_some_and(|value| !inner.contains(&value)))
}

fn split(function: &mut Function, found: &SmallLoop, test: Test, operand: Operand) {
    let mut copies = HashMap::new();
    for &id in &found.body {
        copies.insert(id, function.add_block(function[id].clone()));
    }
    for id in &found.body {
        for next in function[copies[id]].terminator.successors_mut() {
            *next = copies.get(next).copied().unwrap_or(*next);
        }
    }
    let header = found.body[0];
    let site = function[header].terminator.site;
    let choice = found.add_preheader(function, site);
    let arguments = function[choice].terminator.operands.clone();
    let ways = [header, copies[&header]]
        .map(|start| function.add_block(Block::jump(start, arguments.clone(), site)));
    function[choice].terminator = Terminator::new(Exit::Branch(test, ways), vec![operand], site);
}
