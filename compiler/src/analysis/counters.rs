//! Finds the globals that are best kept as raw integers, such as a count or a total.
//!
//! Each holds only integers, and is given the results of arithmetic. What is loaded from it must
//! not be put in a box again and again, since at `-O0` every such use would share one box.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::flow::{predecessors, spread};
use super::inference::Facts;
use super::loops::Loops;
use crate::ir::{
    Callee, Constant, Entry, Exit, FunctionId, GlobalId, Op, Operand, Program, Storage, Value,
};
use crate::names::is_private;

pub fn counters(program: &Program, facts: &[Facts]) -> BTreeSet<GlobalId> {
    let is_candidate = |id: &GlobalId| {
        program[*id].storage == Storage::Permanent(Constant::Integer(0))
            && !is_private(&program[*id].name)
    };
    let mut counters: BTreeSet<GlobalId> =
        (0..program.globals.len() as u32).map(GlobalId).filter(is_candidate).collect();
    if counters.is_empty() {
        return counters;
    }
    let repeated = repeated_functions(program);
    let mut computed = HashSet::new();
    for id in program.function_ids() {
        let (function, facts) = (&program[id], &facts[id.0 as usize]);
        let (definitions, loops) = (function.definitions(), Loops::new(&predecessors(function)));
        let made_by = |value: Value| definitions[value.index()].map(|each| each.op);
        for block in function.block_ids() {
            let steps = function[block].instructions.iter().map(|it| (Some(it.op), &it.operands));
            let last = &function[block].terminator;
            // A box that only a test or an error sees is garbage at once.
            let keeps = !matches!(last.exit, Exit::Branch(..) | Exit::Fail(_));
            let steps = steps.chain(keeps.then_some((None, &last.operands)));
            let repeats = repeated.contains(&id) || loops.depth(block) > 0;
            for (index, (op, operands)) in steps.enumerate() {
                for (position, &operand) in operands.iter().enumerate() {
                    let made = operand.as_value().and_then(made_by);
                    let known = |value| facts.operand(block, index, position, value);
                    if let Some(Op::Store(global)) = op {
                        let is_integer = match operand {
                            Operand::Value(value) => known(value).is_some_and(|it| it.is_integer()),
                            _ => operand.as_integer().is_some(),
                        };
                        counters.retain(|&each| is_integer || each != global);
                        computed.extend(matches!(made, Some(Op::Integer(..))).then_some(global));
                    }
                    if let Some(Op::Load(global)) = made
                        && !matches!(op, Some(Op::Integer(..) | Op::ToFloat))
                        && op != Some(Op::Store(global))
                        && repeats
                    {
                        counters.remove(&global);
                    }
                }
            }
        }
    }
    counters.retain(|global| computed.contains(global));
    counters
}

/// The functions that may run any number of times for one run of an item.
fn repeated_functions(program: &Program) -> HashSet<FunctionId> {
    let calls = super::CallGraph::new(program);
    let mut callees: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
    let mut repeated = Vec::new();
    for id in program.function_ids() {
        let function = &program[id];
        let is_named = matches!(function.entry, Entry::Direct | Entry::Unused | Entry::Item);
        repeated.extend((!is_named || calls.is_recursive(id)).then_some(id));
        let loops = Loops::new(&predecessors(function));
        for block in function.block_ids() {
            for (callee, _) in function[block].calls() {
                let Callee::Function(callee) = callee else { continue };
                callees.entry(id).or_default().push(callee);
                repeated.extend((loops.depth(block) > 0).then_some(callee));
            }
        }
    }
    spread(repeated.into_iter(), |id| callees.get(&id).cloned().unwrap_or_default())
}
