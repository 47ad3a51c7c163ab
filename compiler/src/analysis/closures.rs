//! What becomes of each closure: whether it is called, and whether it is put to any other use.

use std::collections::{HashMap, HashSet};

use super::flow::{Dominators, predecessors, spread};
use crate::ir::{BlockId, Callee, Constant, Exit, FunctionId, Op, Operand, Program, Test, Value};

/// What may hold a closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Holder {
    Value(FunctionId, Value),
    /// The constant closure of a function.
    Constant(FunctionId),
}

/// Each set includes whatever is passed to a parameter that is in it.
pub struct Fates {
    called: HashSet<Holder>,
    /// Tested for its kind, or compared with a constant.
    tested: HashSet<Holder>,
    /// Used in any way but to be called or tested.
    escaping: HashSet<Holder>,
}

impl Fates {
    pub fn new(program: &Program) -> Self {
        let mut uses = Uses::default();
        program.function_ids().into_iter().for_each(|id| uses.survey(program, id));
        let sources = |holder| uses.passed_from.get(&holder).cloned().unwrap_or_default();
        let [called, tested, escaping] = [&uses.called, &uses.tested, &uses.escaping]
            .map(|holders| spread(holders.iter().copied(), sources));
        Self { called, tested, escaping }
    }

    pub fn is_called(&self, id: FunctionId, operand: Operand) -> bool {
        holder(id, operand).is_some_and(|holder| self.called.contains(&holder))
    }

    pub fn is_tested(&self, id: FunctionId, operand: Operand) -> bool {
        holder(id, operand).is_some_and(|holder| self.tested.contains(&holder))
    }

    pub fn escapes(&self, id: FunctionId, operand: Operand) -> bool {
        holder(id, operand).is_some_and(|holder| self.escaping.contains(&holder))
    }
}

fn holder(id: FunctionId, operand: Operand) -> Option<Holder> {
    match operand {
        Operand::Value(value) => Some(Holder::Value(id, value)),
        Operand::Constant(Constant::Closure(function)) => Some(Holder::Constant(function)),
        Operand::Constant(_) | Operand::Shared(_) => None,
    }
}

#[derive(Default)]
struct Uses {
    called: Vec<Holder>,
    tested: Vec<Holder>,
    escaping: Vec<Holder>,
    passed_from: HashMap<Holder, Vec<Holder>>,
}

impl Uses {
    fn survey(&mut self, program: &Program, id: FunctionId) {
        let function = &program[id];
        let predecessors = predecessors(function);
        let dominators = Dominators::new(function, &predecessors);
        // Where a value has proved to be no closure, its uses do not matter.
        let mut refusals: HashMap<Operand, Vec<BlockId>> = HashMap::new();
        for block in &function.blocks {
            if let Exit::Branch(Test::Takes(_), [_, no]) = block.terminator.exit
                && predecessors[no.index()].len() == 1
            {
                refusals.entry(block.terminator.operands[0]).or_default().push(no);
            }
        }
        let mut is_followed = vec![false; function.value_count()];
        let made = function.instructions().filter(|each| matches!(each.op, Op::Closure(_)));
        for value in made.filter_map(|each| each.result).chain(function.parameters().to_vec()) {
            is_followed[value.index()] = true;
        }

        for block in function.block_ids() {
            let followed = |operand: Operand| {
                let mut refusals = refusals.get(&operand).into_iter().flatten();
                let is_wanted = operand.as_value().is_none_or(|value| is_followed[value.index()])
                    && !refusals.any(|&no| dominators.dominates(no, block));
                holder(id, operand).filter(|_| is_wanted)
            };
            for instruction in &function[block].instructions {
                let callee =
                    if let Op::Call(callee) = instruction.op { Some(callee) } else { None };
                self.note(program, callee, &instruction.operands, followed);
            }
            let operands = &function[block].terminator.operands;
            let has_constant = operands.iter().any(|each| matches!(each, Operand::Constant(_)));
            match function[block].terminator.exit {
                Exit::Branch(Test::Takes(_), _) | Exit::Fail(_) => {}
                Exit::Branch(Test::Is { .. }, _) => self.tested.extend(followed(operands[0])),
                Exit::Branch(Test::Eq, _) if has_constant => {
                    self.tested.extend(operands.iter().copied().filter_map(followed));
                }
                Exit::TailCall(callee) => self.note(program, Some(callee), operands, followed),
                _ => self.note(program, None, operands, followed),
            }
        }
    }

    fn note(
        &mut self,
        program: &Program,
        callee: Option<Callee>,
        operands: &[Operand],
        followed: impl Fn(Operand) -> Option<Holder>,
    ) {
        for (index, &operand) in operands.iter().enumerate() {
            let Some(holder) = followed(operand) else { continue };
            match callee {
                Some(Callee::Closure) if index + 1 == operands.len() => self.called.push(holder),
                Some(Callee::Function(id)) => {
                    let parameter = Holder::Value(id, program[id].parameters()[index]);
                    self.passed_from.entry(parameter).or_default().push(holder);
                }
                _ => self.escaping.push(holder),
            }
        }
    }
}
