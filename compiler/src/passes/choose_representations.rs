//! Keeps numbers raw from the operation that makes them to the one that needs a pointer.
//!
//! ```text
//! FIB(n): … t = #difference n, 1;  call FIB(t)   =>   FIB(#n): … #t = #difference #n, 1;  call FIB(#t)
//! ```
//!
//! `analysis/numbers.rs` says which parameters and results are raw, and `analysis/counters.rs` which
//! globals. The index of an array is raw too, so `(SKIP)` becomes open code here.
//!
//! Needs: types applied, and loops made from tail calls.
//! Ensures: `box` and `unbox` stand wherever a raw number and a pointer meet. A number that a loop or
//! a recursion does not change is boxed at most once for it.

use std::collections::HashMap;

use super::reuse_values::reuse_in_function;
use crate::analysis::{CallGraph, Facts, RawNumbers, Type, counters, infer_types};
use crate::ir::Representation::{Pointer, Raw, RawFloat};
use crate::ir::{
    BlockId, Callee, Constant, Exit, FunctionId, Instruction, Op, Operand, Program, Representation,
    SiteId, Stage, Storage, Value,
};

pub fn choose_representations(program: &mut Program) {
    program
        .routines
        .iter_mut()
        .for_each(|routine| routine.is_open_skip = &*routine.symbol == "(SKIP)");
    let facts = infer_types(program);
    for global in counters(program, &facts) {
        program[global].storage = Storage::Counter;
    }
    let numbers = RawNumbers::new(program, &facts);
    for &(id, value) in &numbers.raw {
        let facts = &facts[id.0 as usize];
        let known = value.map_or(Some(&facts.result), |value| facts.values.get(value.index()));
        let representation =
            if known.is_some_and(|known| known.is_float()) { RawFloat } else { Raw };
        match value {
            Some(value) => program[id].set_representation(value, representation),
            None => program[id].result = representation,
        }
    }
    agree_on_tail_calls(program);
    // The result of a call, a load or arithmetic is as the operation leaves it.
    for id in program.function_ids() {
        let results = program[id].instructions().filter_map(|each| match each.op {
            Op::Call(callee) => Some((each.result?, program.result_representation(callee))),
            Op::Load(global) => Some((each.result?, program.global_representation(global))),
            Op::Integer(..) => Some((each.result?, Raw)),
            Op::Float(_) | Op::ToFloat => Some((each.result?, RawFloat)),
            _ => None,
        });
        for (value, representation) in results.collect::<Vec<_>>() {
            program[id].set_representation(value, representation);
        }
    }
    for id in program.function_ids() {
        let (facts, numbers, boxes) = (&facts[id.0 as usize], &numbers, HashMap::new());
        let mut converter =
            Converter { facts, numbers, id, block: BlockId::ENTRY, index: 0, boxes };
        for block in program[id].block_ids() {
            converter.block(program, block);
        }
        reuse_in_function(&mut program[id]);
    }
    program.stage = Stage::Represented;
}

/// A tail call cannot convert a result. One that may recur must stay a tail call, so both
/// functions return pointers; any other becomes an ordinary call.
fn agree_on_tail_calls(program: &mut Program) {
    let calls = CallGraph::new(program);
    let disagreements = |program: &Program, id: FunctionId| -> Vec<(BlockId, Callee)> {
        let exits =
            program[id].block_ids().map(|block| (block, program[id][block].terminator.exit));
        let disagreeing = exits.filter_map(|(block, exit)| match exit {
            Exit::TailCall(to) if program.result_representation(to) != program[id].result => {
                Some((block, to))
            }
            _ => None,
        });
        disagreeing.collect()
    };
    for component in calls.components(program) {
        let recurs = |&id: &FunctionId| {
            disagreements(program, id)
                .iter()
                .any(|&(_, callee)| calls.reenters(program, id, callee))
        };
        if component.iter().any(recurs) {
            component.iter().for_each(|&id| program[id].result = Pointer);
        }
        for id in component {
            for (block, _) in disagreements(program, id) {
                program[id].return_after_tail_call(block);
            }
        }
    }
}

/// Goes through one function's instructions in order.
struct Converter<'a> {
    facts: &'a Facts,
    numbers: &'a RawNumbers,
    id: FunctionId,
    block: BlockId,
    index: usize,
    /// The box of each number that was boxed as soon as it was made.
    boxes: HashMap<Value, Operand>,
}

impl Converter<'_> {
    fn block(&mut self, program: &mut Program, block: BlockId) {
        let id = self.id;
        (self.block, self.index) = (block, 0);
        for mut instruction in std::mem::take(&mut program[id][block].instructions) {
            let Instruction { op, result, site, .. } = instruction;
            let required = |program: &Program, index| program.operand_representation(op, index);
            self.convert(program, &mut instruction.operands, site, required);
            program[id][block].instructions.push(instruction);
            if let Some(value) =
                result.filter(|_| self.numbers.boxed_at_once.contains(&(id, result)))
            {
                let mut boxed = [value.into()];
                self.convert(program, &mut boxed, site, |_, _| Some(Pointer));
                self.boxes.insert(value, boxed[0]);
            }
            self.index += 1;
        }
        let mut terminator = program[id][block].terminator.clone();
        let exit = terminator.exit;
        self.convert(program, &mut terminator.operands, terminator.site, |program, index| {
            program.exit_representation(&program[id], exit, index)
        });
        program[id][block].terminator = terminator;
    }

    fn convert(
        &mut self,
        program: &mut Program,
        operands: &mut [Operand],
        site: SiteId,
        required: impl Fn(&Program, usize) -> Option<Representation>,
    ) {
        for (position, operand) in operands.iter_mut().enumerate() {
            let Some(required) = required(program, position) else { continue };
            let function = &mut program[self.id];
            let op = match (*operand, required) {
                (Operand::Constant(constant), _) if required.suits(constant) => continue,
                (Operand::Value(value), Pointer) if self.boxes.contains_key(&value) => {
                    *operand = self.boxes[&value];
                    continue;
                }
                (Operand::Value(value), _) => match (function.representation(value), required) {
                    (actual, _) if actual == required => continue,
                    (Pointer, _) => Some(Op::Unbox),
                    (RawFloat, Pointer) => Some(Op::BoxFloat),
                    (Raw, Pointer) => Some(self.boxing(value, position)),
                    _ => None,
                },
                _ => None,
            };
            *operand = match op.zip(operand.as_value()) {
                Some((op, value)) => {
                    let converted = function.add_value(function.name_of(value).cloned(), required);
                    let conversion = Instruction::new(Some(converted), op, vec![*operand], site);
                    function[self.block].instructions.push(conversion);
                    converted.into()
                }
                // The wrong kind of value comes only by a path that never runs, so any will do.
                None if required == RawFloat => Constant::Float(0).into(),
                None => Operand::integer(0),
            };
        }
    }

    /// The sign is judged where the integer is made, so that all its boxes are alike and one will serve.
    fn boxing(&self, value: Value, position: usize) -> Op {
        let small = self.is_small(value, position);
        let signed = self.facts.values.get(value.index()).is_none_or(|known| known.low < 0);
        Op::Box { small, signed: signed && !small }
    }

    fn is_small(&self, value: Value, position: usize) -> bool {
        !self.numbers.boxed_at_once.contains(&(self.id, Some(value)))
            && self
                .facts
                .operand(self.block, self.index, position, value)
                .is_some_and(Type::has_no_boxes)
    }
}
