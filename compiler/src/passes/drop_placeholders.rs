//! Takes from a global the values that only stand in for one, if nothing can see them.
//!
//! ```text
//! store @N, 'NIL;  store @N, 0   =>   store @N, 0
//! store @N, '%UNBOUND            =>   store @N, 0   (where no use of N tests for that mark)
//! ```
//!
//! The first is how a `PROG` starts its variable. The second marks a variable that has no value.
//! Both are symbols, so inference would have each use of a number check for one. Only a variable
//! that seems to hold numbers loses its mark, since a debugger has a use for it.
//!
//! Needs: the tests as the front end wrote them, each on a `load`.
//! Ensures: a global that is tested keeps its mark.

use std::collections::{BTreeMap, HashSet};

use crate::ir::{Block, Constant, Exit, GlobalId, Op, Operand, Program, Storage, Test};
use crate::names;

pub fn drop_placeholders(program: &mut Program) {
    program.for_each_function(|function| function.blocks.iter_mut().for_each(drop_dead_stores));
    drop_marks(program);
}

/// An operation that may fail keeps the stores before it, since the next item could see them.
fn drop_dead_stores(block: &mut Block) {
    let mut overwritten = HashSet::new();
    block.instructions.reverse();
    block.instructions.retain(|instruction| {
        match instruction.op {
            Op::Store(global) => return overwritten.insert(global),
            Op::Load(global) => _ = overwritten.remove(&global),
            op if op.is_removable() && !op.effects().allocates => {}
            _ => overwritten.clear(),
        }
        true
    });
    block.instructions.reverse();
}

fn drop_marks(program: &mut Program) {
    let name = names::mangle(&names::unbound());
    let is_mark = |constant: &Constant| matches!(*constant, Constant::Symbol(symbol) if *program.constants.name(symbol) == *name);
    let Some(mark) = program.initial_values().find(is_mark) else { return };
    let zeros = zeros(program, mark);
    let blank = |global: GlobalId| zeros.get(&global).copied().unwrap_or(mark);
    for (id, global) in (0..).map(GlobalId).zip(&mut program.globals) {
        if global.storage == Storage::Permanent(mark) {
            global.storage = Storage::Permanent(blank(id));
        }
    }
    let blocks = program.functions.iter_mut().flat_map(|function| &mut function.blocks);
    for store in blocks.flat_map(|block| &mut block.instructions) {
        if let Op::Store(global) = store.op
            && store.operands[0] == mark.into()
        {
            store.operands[0] = blank(global).into();
        }
    }
}

/// A zero for each global that seems to hold numbers, and is never tested for the mark.
fn zeros(program: &Program, mark: Constant) -> BTreeMap<GlobalId, Constant> {
    let (mut tested, mut zeros) = (HashSet::new(), BTreeMap::new());
    for function in &program.functions {
        let definitions = function.definitions();
        let loaded = |operand: &Operand| match definitions[operand.as_value()?.index()]?.op {
            Op::Load(global) => Some(global),
            _ => None,
        };
        for instruction in function.instructions() {
            match (instruction.op, &instruction.operands[..]) {
                (Op::Store(global), [Operand::Constant(Constant::Float(_))]) => {
                    zeros.insert(global, Constant::Float(0));
                }
                (Op::Arithmetic(_), operands) => {
                    for global in operands.iter().filter_map(loaded) {
                        zeros.entry(global).or_insert(Constant::Integer(0));
                    }
                }
                _ => {}
            }
        }
        for test in function.blocks.iter().map(|block| &block.terminator) {
            if matches!(test.exit, Exit::Branch(Test::Eq, _))
                && test.operands.contains(&mark.into())
            {
                tested.extend(test.operands.iter().filter_map(loaded));
            }
        }
    }
    zeros.retain(|global, _| !tested.contains(global));
    zeros
}
