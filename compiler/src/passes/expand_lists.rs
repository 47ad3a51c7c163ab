//! Spells out how a loop builds its list.
//!
//! ```text
//! e2 = append-to-list e, x   =>   e2 = cons x, NIL;  set-cdr e, e2
//!                            or   e2 = next-cell e;  set-car e2, x
//! ```
//!
//! The second serves where nothing else takes storage in the loop. The free cells are chained by
//! their `CDR`s already, so the loop only fills in `CAR`s, and cuts its list from the free-storage
//! list as it is left.
//!
//! Needs: representations chosen, since a box is storage too.
//! Ensures: no `start-list`, `append-to-list` or `finish-list` is left.

use std::collections::HashMap;

use super::tidy::tidy_function;
use crate::analysis::{CallGraph, predecessors};
use crate::ir::{
    Block, BlockId, Constant, Exit, Function, GlobalId, Instruction, Op, Operand, Program, SiteId,
    Storage,
};

pub fn expand_lists(program: &mut Program) {
    let calls = CallGraph::new(program);
    let free = program.add_global("FREE".into(), Storage::FreeList);
    for id in program.function_ids() {
        if !builds_list(&program[id]) {
            continue;
        }
        let takes_storage = |each: &Instruction| match each.op {
            Op::AppendToList(_) => false,
            Op::Call(callee) => calls.effects(program, callee).collects,
            op => program.allocates(op),
        };
        let (function, in_loop) = (&program[id], loop_blocks(&program[id]));
        let takers = function.block_ids().filter(|&block| {
            let instructions = function[block].instructions.iter();
            instructions.take_while(|each| !matches!(each.op, Op::FinishList(_))).any(takes_storage)
        });
        let takers: Vec<BlockId> = takers.collect();
        if takers.iter().any(|block| in_loop[block.index()]) {
            expand(&mut program[id], None, None);
        } else if takers.is_empty() {
            expand(&mut program[id], Some(free), Some(free));
        } else {
            let is_cut = cut_on_leaving(&mut program[id], &in_loop, free);
            expand(&mut program[id], is_cut.then_some(free), None);
        }
    }
}

/// The first way alone, for `-O0`.
pub fn cons_lists(program: &mut Program) {
    for function in program.functions.iter_mut().filter(|function| builds_list(function)) {
        expand(function, None, None);
    }
}

fn builds_list(function: &Function) -> bool {
    function.instructions().any(|each| matches!(each.op, Op::StartList(_)))
}

/// For each block, whether an element may yet be added from there.
fn loop_blocks(function: &Function) -> Vec<bool> {
    let predecessors = predecessors(function);
    let adds = |each: &Instruction| matches!(each.op, Op::AppendToList(_));
    let mut pending: Vec<BlockId> =
        function.block_ids().filter(|&id| function[id].instructions.iter().any(adds)).collect();
    let mut in_loop = vec![false; function.blocks.len()];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut in_loop[id.index()], true) {
            pending.extend(&predecessors[id.index()]);
        }
    }
    in_loop
}

/// Ends the list on each way out of the loop, so that what follows may take storage. Yields whether
/// that could be done, for which the loop itself must hold the end that each way finishes.
fn cut_on_leaving(function: &mut Function, in_loop: &[bool], free: GlobalId) -> bool {
    let mut finishes: Vec<Option<Instruction>> = vec![None; function.blocks.len()];
    let mut cuts = Vec::new();
    let later = function.block_ids().filter(|id| !in_loop[id.index()]);
    let later: Vec<Operand> =
        later.flat_map(|id| function[id].definitions()).map(Into::into).collect();
    for id in function.block_ids().rev() {
        let block = &function[id];
        let own = block.instructions.iter().find(|each| matches!(each.op, Op::FinishList(_)));
        if own.is_some_and(|finish| in_loop[id.index()] || later.contains(&finish.operands[0])) {
            return false;
        }
        let mut onwards = block.terminator.successors().iter().map(|next| &finishes[next.index()]);
        if in_loop[id.index()] {
            cuts.extend(onwards.enumerate().filter_map(|(edge, it)| Some((id, edge, it.clone()?))));
        } else {
            finishes[id.index()] = own.cloned().or_else(|| onwards.find_map(Clone::clone));
        }
    }
    for (source, edge, Instruction { operands, site, .. }) in cuts {
        let mut code = release(function, operands[0], free, site).to_vec();
        code.push(Instruction::new(None, Op::SetCdr, vec![operands[0], Operand::NIL], site));
        if let Exit::Branch(_, targets) = function[source].terminator.exit {
            let cut = Block { instructions: code, ..Block::jump(targets[edge], Vec::new(), site) };
            function[source].terminator.successors_mut()[edge] = function.add_block(cut);
        } else {
            function[source].instructions.extend(code);
        }
    }
    true
}

/// Makes the cells after `end` the free-storage list again.
fn release(
    function: &mut Function,
    end: Operand,
    free: GlobalId,
    site: SiteId,
) -> [Instruction; 2] {
    let unused = function.add_pointer();
    [
        Instruction::new(Some(unused), Op::Cdr, vec![end], site),
        Instruction::new(None, Op::Store(free), vec![unused.into()], site),
    ]
}

/// With `free`, the list is made of the free cells as they are chained. With `rest`, those that are
/// left go back when it is finished.
fn expand(function: &mut Function, free: Option<GlobalId>, rest: Option<GlobalId>) {
    let mut replacements = HashMap::new();
    for block in function.block_ids() {
        let mut code: Vec<Instruction> = Vec::new();
        for instruction in std::mem::take(&mut function[block].instructions) {
            let Instruction { result, op, ref operands, site } = instruction;
            let new = |result, op, operands: &[Operand]| {
                Instruction::new(result, op, operands.to_vec(), site)
            };
            let value = result.map_or(Operand::NIL, Operand::from);
            match (op, free) {
                (Op::StartList(head), _) => {
                    replacements.extend(result.zip(Some(Constant::Address(head).into())));
                    if let Some(free) = free {
                        let first = function.add_pointer();
                        code.push(new(Some(first), Op::Load(free), &[]));
                        code.push(new(None, Op::Store(head), &[first.into()]));
                    }
                }
                (Op::AppendToList(_), None) => {
                    code.push(new(result, Op::Cons, &[operands[1], Operand::NIL]));
                    code.push(new(None, Op::SetCdr, &[operands[0], value]));
                }
                (Op::AppendToList(head), Some(_)) => {
                    // Ahead of the fetches, so that the element is still in the AC to be stored.
                    let fetches =
                        code.iter().rev().take_while(|each| matches!(each.op, Op::Car | Op::Cdr));
                    code.insert(
                        code.len() - fetches.count(),
                        new(result, Op::NextCell(head), &operands[..1]),
                    );
                    code.push(new(None, Op::SetCar, &[value, operands[1]]));
                }
                (Op::FinishList(head), _) => {
                    if let Some(free) = rest {
                        code.extend(release(function, operands[0], free, site));
                    }
                    code.push(new(None, Op::SetCdr, operands));
                    code.push(new(result, Op::Load(head), &[]));
                    code.push(new(None, Op::Store(head), &[Operand::NIL]));
                }
                _ => code.push(instruction),
            }
        }
        function[block].instructions = code;
    }
    function.substitute(&replacements);
    tidy_function(function);
}
