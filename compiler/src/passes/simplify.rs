//! Folds what is constant, and sends a jump straight to where its arguments will take it.
//!
//! ```text
//! jump b1('T) … b1(t): if t is nil then b2 else b3   =>   jump b3
//! jump b1(x)  … b1(t): return t                      =>   return x
//! ```
//!
//! The first rewrite is what makes an inlined predicate a conditional transfer.
//! The other passes call [`simplify_function`] to clear up after themselves.
//!
//! Needs: nothing.
//! Ensures: what `tidy` does, and that no sum or test of small constants is left.

use std::collections::HashMap;

use super::tidy::tidy_function;
use crate::ir::{
    Block, BlockId, Constant, Exit, Function, MAX_INTEGER, Op, Operand, Program, Terminator, Test,
    Value,
};
use crate::syntax::float_word;

pub fn simplify(program: &mut Program) {
    program.for_each_function(simplify_function);
}

pub fn simplify_function(function: &mut Function) {
    loop {
        tidy_function(function);
        let changed = fold_instructions(function) | fold_branches(function);
        if !(thread_jumps(function) || changed) {
            return;
        }
    }
}

fn fold_instructions(function: &mut Function) -> bool {
    let size = function.size();
    let mut replacements: HashMap<Value, Operand> = HashMap::new();
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            let resolved = |operand: Operand| {
                operand
                    .as_value()
                    .and_then(|value| replacements.get(&value))
                    .map_or(operand, |&o| o)
            };
            let folded = match (instruction.op, &instruction.operands[..]) {
                (Op::Check { allowed, .. }, [Operand::Constant(constant)]) => {
                    return !constant.kind().is_within(allowed);
                }
                (Op::Copy, &[operand]) => Some(resolved(operand)),
                (Op::ToFloat, &[operand]) => {
                    let word = resolved(operand).as_integer().and_then(|it| float_word(it as f64));
                    word.map(|word| Constant::Float(word).into())
                }
                (Op::Arithmetic(operator) | Op::Integer(operator, _), &[left, right]) => {
                    let integers = resolved(left).as_integer().zip(resolved(right).as_integer());
                    let exact = integers.and_then(|(left, right)| operator.apply(left, right));
                    let fits = exact.filter(|exact| exact.abs() <= MAX_INTEGER.into());
                    fits.map(|integer| Operand::integer(integer as i64))
                }
                _ => None,
            };
            replacements.extend(instruction.result.zip(folded));
            folded.is_none()
        });
    }
    function.substitute(&replacements);
    function.size() != size
}

fn fold_branches(function: &mut Function) -> bool {
    let mut changed = false;
    for block in &mut function.blocks {
        if let Some(target) = decided_target(&block.terminator) {
            block.terminator = Terminator::new(Exit::Jump(target), vec![], block.terminator.site);
            changed = true;
        }
    }
    changed
}

fn decided_target(terminator: &Terminator) -> Option<BlockId> {
    let Exit::Branch(test, [yes, no]) = terminator.exit else { return None };
    let integers = |x: Operand, y: Operand| x.as_integer().zip(y.as_integer());
    let holds = match (test, &terminator.operands[..]) {
        (Test::Is { .. } | Test::Eq | Test::Eql | Test::Same, _) if yes == no => true,
        (Test::Is { kinds, .. }, [Operand::Constant(x)]) => x.kind().is_within(kinds),
        (Test::Eq | Test::Eql | Test::Same, [x, y]) if x == y => true,
        (Test::Eq, [Operand::Constant(x @ Constant::Symbol(_)), Operand::Constant(y)]) => x == y,
        (Test::Less | Test::IntegerLess, &[x, y]) => integers(x, y).map(|(x, y)| x < y)?,
        (Test::Greater, &[x, y]) => integers(x, y).map(|(x, y)| x > y)?,
        (_, &[x, y]) => integers(x, y).map(|(x, y)| x == y)?,
        _ => return None,
    };
    Some(if holds { yes } else { no })
}

/// Gives a jump the terminator of its target, where that is all there is and no test remains.
fn thread_jumps(function: &mut Function) -> bool {
    let uses = function.use_counts();
    // Such a block can be passed by, since no later block uses its parameters.
    let is_bare = |block: &Block| {
        let operands = &block.terminator.operands;
        let here = |value: Value| operands.iter().filter(|&&each| each == value.into()).count();
        block.instructions.is_empty()
            && block.parameters.iter().all(|&each| uses[each.index()] as usize == here(each))
    };
    let bare: Vec<bool> = function.blocks.iter().map(is_bare).collect();
    let mut changed = false;
    // From the last, so that a chain of such blocks is passed in one go.
    for id in function.block_ids().rev() {
        let jump = &function[id].terminator;
        let Exit::Jump(target) = jump.exit else { continue };
        if target <= id || !bare[target.index()] {
            continue;
        }
        let mut threaded = function[target].terminator.clone();
        for operand in &mut threaded.operands {
            let parameters = &function[target].parameters;
            if let Some(index) = parameters.iter().position(|&each| *operand == each.into()) {
                *operand = jump.operands[index];
            }
        }
        let is_worthwhile = match threaded.exit {
            Exit::Return => true,
            Exit::Jump(next) => next != target,
            Exit::Branch(..) => decided_target(&threaded).is_some(),
            Exit::TailCall(_) | Exit::Fail(_) | Exit::Unreachable => false,
        };
        if is_worthwhile {
            function[id].terminator = threaded;
            changed = true;
        }
    }
    changed
}
