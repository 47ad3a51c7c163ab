//! Copies a function for the calls that may give it floats, if other calls give it none.
//!
//! ```text
//! call FIB(20) … call FIB(1.0)   =>   call FIB(20) … call FIB.for-floats(1.0)
//! ```
//!
//! One caller then cannot spoil a function's arithmetic, or the type of its result, for the rest.
//! A list that holds a float counts as one.
//!
//! Needs: closures built.
//! Ensures: what a copy calls is copied too, where it has callers of both sorts and there is room.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::{Facts, Instance, infer_types_by_floats, words};
use crate::ir::{Callee, Entry, Exit, Function, FunctionId, Op, Program, Role, Test};

/// The most words that a function may have and be copied, and that the copies may have in all.
const LARGEST: usize = 300;
const ALLOWANCE: usize = 1_200;

pub fn separate_floats(program: &mut Program) {
    if !program.holds_floats() && !program.routines.iter().any(|routine| routine.makes_floats) {
        return;
    }
    let facts = infer_types_by_floats(program);
    let facts =
        |instance: Instance| &facts[instance.function.0 as usize][usize::from(instance.has_floats)];
    let reached = reached(program, &facts);
    let has_both = |function| {
        [false, true].iter().all(|&has_floats| reached.contains(&Instance { function, has_floats }))
    };

    let mut allowance = ALLOWANCE;
    let mut copies: BTreeMap<Instance, FunctionId> = BTreeMap::new();
    for &instance in reached.iter().filter(|each| each.has_floats && has_both(each.function)) {
        let original = &program[instance.function];
        let (plain, mixed) = (facts(Instance { has_floats: false, ..instance }), facts(instance));
        let would_spoil = computes(original)
            || plain.result.leads_to_floats() != mixed.result.leads_to_floats()
            || mixed.calls.iter().any(|&(.., to)| to != instance && has_both(to.function));
        let size = words(original);
        if would_spoil && !original.favours_size && size <= LARGEST.min(allowance) {
            allowance -= size;
            let mut copy = original.clone();
            (copy.role, copy.entry) = (Some(Role::For("floats".into())), Entry::Direct);
            copies.insert(instance, program.add_function(copy));
        }
    }

    for &instance in &reached {
        let id = copies.get(&instance).copied().unwrap_or(instance.function);
        for &(block, index, callee) in &facts(instance).calls {
            let Some(&copy) = copies.get(&callee) else { continue };
            let block = &mut program[id][block];
            match block.instructions.get_mut(index) {
                Some(call) => call.op = Op::Call(Callee::Function(copy)),
                None => block.terminator.exit = Exit::TailCall(Callee::Function(copy)),
            }
        }
    }
}

/// The instances that the entries call, however indirectly, once the types have settled.
fn reached<'a>(program: &Program, facts: &impl Fn(Instance) -> &'a Facts) -> BTreeSet<Instance> {
    let entries =
        program.function_ids().into_iter().filter(|&id| program[id].entry != Entry::Direct);
    let mut pending: Vec<Instance> =
        entries.map(|function| Instance { function, has_floats: false }).collect();
    let mut reached = BTreeSet::new();
    while let Some(instance) = pending.pop() {
        if reached.insert(instance) {
            pending.extend(facts(instance).calls.iter().map(|&(.., callee)| callee));
        }
    }
    reached
}

/// Whether it does arithmetic, or compares numbers.
fn computes(function: &Function) -> bool {
    let compares = |exit| {
        matches!(exit, Exit::Branch(Test::Same | Test::NumberEqual | Test::Less | Test::Greater, _))
    };
    function.instructions().any(|instruction| matches!(instruction.op, Op::Arithmetic(_)))
        || function.blocks.iter().any(|block| compares(block.terminator.exit))
}
