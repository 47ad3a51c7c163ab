//! Has a function return `NIL` in place of a number that it has computed, if no caller wants that.
//!
//! ```text
//! COUNT(): t = #plus @N, 1;  store @N, t;  return t   =>   … return 'NIL
//! ```
//!
//! A function that ends in a `SETQ` is mostly called for that effect, and its value might need a box.
//!
//! Needs: types applied, so that arithmetic is open code.
//! Ensures: no result that is used is changed.

use std::collections::HashMap;

use crate::analysis::spread;
use crate::ir::{Callee, Entry, Exit, FunctionId, Op, Operand, Program};

pub fn drop_unused_results(program: &mut Program) {
    let mut used = Vec::new();
    let mut tail_calls: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
    for id in program.function_ids() {
        let (function, uses) = (&program[id], program[id].use_counts());
        used.extend((function.entry != Entry::Direct).then_some(id));
        for call in function.instructions() {
            if let (Op::Call(Callee::Function(callee)), Some(result)) = (call.op, call.result) {
                used.extend((uses[result.index()] > 0).then_some(callee));
            }
        }
        for block in &function.blocks {
            if let Exit::TailCall(Callee::Function(callee)) = block.terminator.exit {
                tail_calls.entry(id).or_default().push(callee);
            }
        }
    }
    let used = spread(used.into_iter(), |id| tail_calls.get(&id).cloned().unwrap_or_default());

    for id in program.function_ids().into_iter().filter(|id| !used.contains(id)) {
        let function = &mut program[id];
        let numbers =
            function.instructions().filter(|it| matches!(it.op, Op::Integer(..) | Op::Float(_)));
        let numbers: Vec<Operand> = numbers.filter_map(|it| Some(it.result?.into())).collect();
        for last in function.blocks.iter_mut().map(|block| &mut block.terminator) {
            if last.exit == Exit::Return && numbers.contains(&last.operands[0]) {
                last.operands[0] = Operand::NIL;
            }
        }
    }
}
