//! Fetches once, before a loop, what the loop would fetch alike at every turn.
//!
//! ```text
//! b1: a = car x;  if eq a, b … jump b1   =>   a = car x;  b1: if eq a, b … jump b1
//! ```
//!
//! A fetch is moved only if it is sure to be from a list, since the collector may see its result.
//!
//! Needs: types applied, and checks taken out of loops.
//! Ensures: nothing more is live across a call than was.

use super::tidy::tidy_function;
use crate::analysis::{Frequencies, Known, SmallLoop, small_loops};
use crate::ir::{Function, Instruction, Kinds, Op, Operand, Program};

/// The most words that a loop may have and be looked at.
const LARGEST: usize = 200;

/// The instruction must be done in at least this share of the turns.
const LEAST_SHARE: f32 = 0.3;

pub fn hoist_invariants(program: &mut Program) {
    program.for_each_function(|function| {
        if function.has_loop() {
            hoist_in_function(function);
        }
    });
}

fn hoist_in_function(function: &mut Function) {
    let (known, frequencies) = (Known::new(function), Frequencies::new(function));
    let loops = small_loops(function, LARGEST).into_iter();
    let loops = loops.map(|found| (invariants(function, &found, &known, &frequencies), found));
    for (hoisted, found) in loops.collect::<Vec<_>>() {
        if hoisted.is_empty() {
            continue;
        }
        let is_hoisted = |each: &Instruction| hoisted.iter().any(|one| one.result == each.result);
        for &id in &found.body {
            function[id].instructions.retain(|each| !is_hoisted(each));
        }
        let before = found.add_preheader(function, hoisted[0].site);
        function[before].instructions = hoisted;
    }
    tidy_function(function);
}

fn invariants(
    function: &Function,
    found: &SmallLoop,
    known: &Known,
    frequencies: &Frequencies,
) -> Vec<Instruction> {
    let least = LEAST_SHARE * frequencies.of_block(found.body[0]);
    let all = || found.body.iter().flat_map(|&id| &function[id].instructions);
    if all().any(|each| matches!(each.op, Op::Call(_))) {
        return Vec::new();
    }
    let mut varying = found.definitions(function);
    let is_list = |cell: Operand| {
        found
            .entries
            .iter()
            .all(|&edge| known.kinds(edge, cell).is_within(Kinds::CELL | Kinds::NIL))
    };
    let mut hoisted = Vec::new();
    for &id in found.body.iter().filter(|&&id| frequencies.of_block(id) >= least) {
        for instruction in &function[id].instructions {
            let (effects, operands) = (instruction.op.effects(), &instruction.operands);
            let mut values = operands.iter().filter_map(|operand| operand.as_value());
            if matches!(instruction.op, Op::Car | Op::Cdr)
                && is_list(operands[0])
                && values.all(|value| !varying.contains(&value))
                && !all().any(|other| other.op.effects().writes.overlaps(effects.reads))
                && let Some(result) = instruction.result
            {
                varying.remove(&result);
                hoisted.push(instruction.clone());
            }
        }
    }
    hoisted
}
