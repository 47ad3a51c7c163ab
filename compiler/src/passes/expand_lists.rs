//! Spells out how a loop builds its list.
//!
//! ```text
//! e2 = append-to-list e, x   =>   e2 = cons x, NIL;  set-cdr e, e2
//!                            or   e2 = next-cell e;  set-car e2, x
//! ```
//!
//! The second serves where nothing else takes storage in the loop. The free cells are chained by
//! their `CDR`s already, so the loop only fills in `CAR`s, and cuts its list from the free-storage
//! list as it is left. If nothing takes storage even then, the list hangs from `FREE` to the end.
//!
//! Needs: representations chosen, since a box is storage too.
//! Ensures: no `start-list` or `append-to-list` is left, and `finish-list` only of `FREE`.

use std::collections::HashMap;

use super::tidy::tidy_function;
use crate::analysis::{CallGraph, predecessors};
use crate::ir::{
    Block, BlockId, Constant, Exit, Function, GlobalId, Instruction, Op, Operand, Program, Storage,
};

/// How a loop comes by its cells. The global is `FREE`.
#[derive(Clone, Copy)]
enum Method {
    /// By a `cons` for each.
    Consing,
    /// It uses the free cells as they are chained, and gives back the rest as it is left.
    CutFrom(GlobalId),
    /// The same, but its list hangs from `FREE` itself until it is finished.
    FromFree(GlobalId),
}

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
        let takes_in_loop = takers.iter().any(|block| in_loop[block.index()]);
        let method = if takers.is_empty() {
            Method::FromFree(free)
        } else if !takes_in_loop && cut_on_leaving(&mut program[id], &in_loop, free) {
            Method::CutFrom(free)
        } else {
            Method::Consing
        };
        expand(&mut program[id], method);
    }
}

/// The first way alone, for `-O0`.
pub fn cons_lists(program: &mut Program) {
    for function in program.functions.iter_mut().filter(|function| builds_list(function)) {
        expand(function, Method::Consing);
    }
}

/// Such a function cannot be inlined, since its list may hang from a cell of its own.
pub fn builds_list(function: &Function) -> bool {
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
        let unused = function.add_pointer();
        let code = vec![
            Instruction::new(Some(unused), Op::Cdr, vec![operands[0]], site),
            Instruction::new(None, Op::Store(free), vec![unused.into()], site),
            Instruction::new(None, Op::SetCdr, vec![operands[0], Operand::NIL], site),
        ];
        if let Exit::Branch(_, targets) = function[source].terminator.exit {
            let cut = Block { instructions: code, ..Block::jump(targets[edge], Vec::new(), site) };
            function[source].terminator.successors_mut()[edge] = function.add_block(cut);
        } else {
            function[source].instructions.extend(code);
        }
    }
    true
}

fn expand(function: &mut Function, method: Method) {
    let mut replacements = HashMap::new();
    for block in function.block_ids() {
        let mut code: Vec<Instruction> = Vec::new();
        for instruction in std::mem::take(&mut function[block].instructions) {
            let Instruction { result, op, ref operands, site } = instruction;
            let new = |result, op, operands: &[Operand]| {
                Instruction::new(result, op, operands.to_vec(), site)
            };
            let value = result.map_or(Operand::NIL, Operand::from);
            let hook = |head| if let Method::FromFree(free) = method { free } else { head };
            match (op, method) {
                (Op::StartList(head), _) => {
                    replacements.extend(result.zip(Some(Constant::Address(hook(head)).into())));
                    if let Method::CutFrom(free) = method {
                        let first = function.add_pointer();
                        code.push(new(Some(first), Op::Load(free), &[]));
                        code.push(new(None, Op::Store(head), &[first.into()]));
                    }
                }
                (Op::AppendToList(_), Method::Consing) => {
                    code.push(new(result, Op::Cons, &[operands[1], Operand::NIL]));
                    code.push(new(None, Op::SetCdr, &[operands[0], value]));
                }
                (Op::AppendToList(head), _) => {
                    // Ahead of the fetches, so that the element is still in the AC to be stored.
                    let fetches =
                        code.iter().rev().take_while(|each| matches!(each.op, Op::Car | Op::Cdr));
                    code.insert(
                        code.len() - fetches.count(),
                        new(result, Op::NextCell(hook(head)), &operands[..1]),
                    );
                    code.push(new(None, Op::SetCar, &[value, operands[1]]));
                }
                (Op::FinishList(_), Method::FromFree(free)) => {
                    code.push(new(result, Op::FinishList(free), operands));
                }
                (Op::FinishList(head), _) => {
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
