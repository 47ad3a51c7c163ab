//! Reuses a value in place of computing it again.
//!
//! ```text
//! a = car e … b = car e   =>   a = car e
//! ```
//!
//! It looks back no further than a call or the top of a loop: to keep a value across either costs
//! more than the fetch that it saves. There are two exceptions. A box is kept across calls, since a
//! second would be another cell. So is a half of a cell that is saved in any case, if the callee
//! changes no cell.
//!
//! Needs: nothing.
//! Ensures: nothing that may have been written since is reused, by the table of effects.

use std::collections::HashMap;

use super::simplify::simplify_function;
use crate::analysis::{CallGraph, live_across_calls, predecessors};
use crate::ir::{BlockId, Function, Op, Operand, Program, Repetition, Value};

/// How many computations are remembered. It keeps the pass linear.
const MEMORY: usize = 24;

/// An operation, its operands and its result.
type Computation = (Op, Vec<Operand>, Operand);

pub fn reuse_values(program: &mut Program) {
    let calls = CallGraph::new(program);
    for id in program.function_ids() {
        let function = &program[id];
        let saved = live_across_calls(function, |callee| !calls.effects(program, callee).mutates);
        let saved = saved.into_iter().filter_map(|(block, index, live)| {
            Some((function[block].instructions[index].result?.into(), live))
        });
        let saved = saved.collect();
        reuse(&mut program[id], &saved);
    }
}

pub fn reuse_in_function(function: &mut Function) {
    reuse(function, &HashMap::new());
}

/// `saved` gives, for the result of each call that changes no cell, what is live across that call.
fn reuse(function: &mut Function, saved: &HashMap<Operand, Vec<Value>>) {
    let predecessors = predecessors(function);
    let mut known_after: Vec<Vec<Computation>> = Vec::new();
    let mut replacements: HashMap<Value, Operand> = HashMap::new();
    for (block, sources) in function.blocks.iter_mut().zip(predecessors) {
        let after = |source: &BlockId| known_after.get(source.index());
        let mut known = sources.first().and_then(after).cloned().unwrap_or_default();
        known.retain(|one| {
            sources.iter().all(|source| after(source).is_some_and(|all| all.contains(one)))
        });
        block.instructions.retain_mut(|instruction| {
            for operand in &mut instruction.operands {
                let replaced = operand.as_value().and_then(|value| replacements.get(&value));
                *operand = replaced.map_or(*operand, |&replacement| replacement);
            }
            let (op, operands) = (instruction.op, &instruction.operands);
            let earlier =
                known.iter().find(|known| does_the_same(known.0, op) && known.1 == *operands);
            match (earlier, instruction.result) {
                (Some(&(.., earlier)), result) => {
                    replacements.extend(result.zip(Some(earlier)));
                    false
                }
                (None, result) => {
                    let result = result.map_or(Operand::NIL, Operand::from);
                    forget(&mut known, op, saved.get(&result).map_or(&[], Vec::as_slice));
                    learn(&mut known, op, operands, result);
                    true
                }
            }
        });
        known_after.push(known);
    }
    function.substitute(&replacements);
    simplify_function(function);
}

fn does_the_same(earlier: Op, later: Op) -> bool {
    match (earlier, later) {
        (Op::Check { allowed: passed, .. }, Op::Check { allowed, .. }) => passed.is_within(allowed),
        _ => earlier == later,
    }
}

fn forget(known: &mut Vec<Computation>, op: Op, saved: &[Value]) {
    known.retain(|&(earlier, _, result)| match (op, earlier) {
        (Op::Call(_), Op::Car | Op::Cdr) => saved.iter().any(|&each| result == each.into()),
        (Op::Call(_), Op::Box { small: false, .. } | Op::BoxFloat | Op::Check { .. }) => true,
        (Op::Call(_), _) => false,
        _ => !earlier.effects().reads.overlaps(op.effects().writes),
    });
}

fn learn(known: &mut Vec<Computation>, op: Op, operands: &[Operand], result: Operand) {
    if matches!(op.effects().repetition, Repetition::Pure | Repetition::MayFail) {
        known.push((op, operands.to_vec(), result));
    }
    // What a fetch would find there now.
    match op {
        Op::Cons => {
            known.push((Op::Car, vec![result], operands[0]));
            known.push((Op::Cdr, vec![result], operands[1]));
        }
        Op::SetCar => known.push((Op::Car, vec![operands[0]], operands[1])),
        Op::SetCdr => known.push((Op::Cdr, vec![operands[0]], operands[1])),
        Op::Store(global) => known.push((Op::Load(global), Vec::new(), operands[0])),
        _ => {}
    }
    known.drain(..known.len().saturating_sub(MEMORY));
}
