//! Uses the inferred types to drop checks and tests, and to do arithmetic in open code.
//!
//! ```text
//! check x is cell         =>   (nothing, after a test that x is no atom)
//! t = plus x, 1           =>   check x is integer;  t = #plus x, 1 checked
//! if eql x, y             =>   if eq x, y   (where neither can be in a box)
//! ```
//!
//! Later passes call it again, to clear up after they have copied code.
//!
//! Needs: closures built.
//! Ensures: the runtime is left only arithmetic that may meet a float, or is sure to fail.

use std::collections::HashMap;

use lisp704_runtime::Fault;

use super::reuse_values::reuse_in_function;
use crate::analysis::{Type, infer_types};
use crate::edit::remove_unused;
use crate::ir::{
    Block, BlockId, Constant, Exit, Function, Hazards, Instruction, Kinds, MAX_FRACTION,
    MAX_INTEGER, Op, Operand, Operator, Program, RoutineId, SiteId, Terminator, Test, Value,
};

pub fn apply_types(program: &mut Program) {
    let facts = infer_types(program);
    let to_float = program.routine("(FLT)");
    for (function, facts) in program.functions.iter_mut().zip(facts) {
        if facts.operands.is_empty() {
            continue;
        }
        let cells = &mut HashMap::new();
        for (block, types) in function.block_ids().zip(facts.operands) {
            Rewrite { function, block, checked: program.checked, to_float, cells }.block(&types);
        }
        function.substitute(cells);
        crate::edit::order_blocks(function);
        reuse_in_function(function);
    }
    remove_unused(program);
}

struct Rewrite<'a> {
    function: &'a mut Function,
    block: BlockId,
    checked: bool,
    to_float: RoutineId,
    /// The stand-ins that have proved to be the cells themselves.
    cells: &'a mut HashMap<Value, Operand>,
}

impl Rewrite<'_> {
    fn block(&mut self, types: &[[Type; 2]]) {
        let instructions = std::mem::take(&mut self.function[self.block].instructions);
        let count = instructions.len();
        for (instruction, &types) in instructions.into_iter().zip(types) {
            self.instruction(instruction, types);
        }
        let Terminator { exit, operands, site } = self.function[self.block].terminator.clone();
        self.function[self.block].terminator = match (exit, types.get(count)) {
            (_, None) => Terminator::new(Exit::Unreachable, Vec::new(), site),
            (Exit::Branch(test, targets), Some(&types)) => {
                self.branch(test, operands, targets, types, site)
            }
            _ => return,
        };
    }

    fn instruction(&mut self, mut instruction: Instruction, types @ [x, y]: [Type; 2]) {
        match instruction.op {
            Op::Check { allowed, possible, fault } => {
                let x = x.only(possible);
                return self.check(instruction.operands[0], x, allowed, fault, instruction.site);
            }
            Op::AsCell if x.kinds.is_within(Kinds::CELL) => {
                return self.cells.extend(instruction.result.zip(Some(instruction.operands[0])));
            }
            Op::Arithmetic(operator) if are_integers_if_numbers(types) => {
                self.check_integers(&instruction.operands, types, instruction.site);
                let mut hazards = hazards(operator, x.only(Kinds::INTEGER), y.only(Kinds::INTEGER));
                hazards.fails &= self.checked || is_division(operator);
                instruction.op = Op::Integer(operator, hazards);
            }
            Op::Arithmetic(operator) if operator != Operator::Remainder && has_float(types) => {
                self.make_floats(&mut instruction.operands, types, instruction.site);
                instruction.op = Op::Float(operator);
            }
            _ => {}
        }
        self.function[self.block].instructions.push(instruction);
    }

    fn check(&mut self, operand: Operand, known: Type, allowed: Kinds, fault: Fault, site: SiteId) {
        if self.checked && !known.kinds.is_within(allowed) {
            let op = Op::Check { allowed: allowed & known.kinds, possible: known.kinds, fault };
            self.function[self.block].instructions.push(Instruction::new(
                None,
                op,
                vec![operand],
                site,
            ));
        }
    }

    fn check_integers(&mut self, operands: &[Operand], types: [Type; 2], site: SiteId) {
        for (&operand, known) in operands.iter().zip(types) {
            self.check(operand, known, Kinds::INTEGER, Fault::NotNumber, site);
        }
    }

    /// The runtime converts what is not known to be a float, and reports what is no number.
    fn make_floats(&mut self, operands: &mut [Operand], types: [Type; 2], site: SiteId) {
        for (operand, _) in operands.iter_mut().zip(types).filter(|(_, known)| !known.is_float()) {
            let exact = operand.as_integer().filter(|integer| integer.abs() <= MAX_FRACTION);
            *operand = match exact.and_then(|integer| crate::syntax::float_word(integer as f64)) {
                Some(word) => Constant::Float(word).into(),
                None => {
                    let float = self.function.add_pointer();
                    let convert = Instruction::new(
                        Some(float),
                        Op::Quick(self.to_float),
                        vec![*operand],
                        site,
                    );
                    self.function[self.block].instructions.push(convert);
                    float.into()
                }
            };
        }
    }

    fn branch(
        &mut self,
        test: Test,
        mut operands: Vec<Operand>,
        targets @ [yes, no]: [BlockId; 2],
        types @ [x, y]: [Type; 2],
        site: SiteId,
    ) -> Terminator {
        let is_numeric = matches!(test, Test::NumberEqual | Test::Less | Test::Greater);
        let is_open_code = is_numeric && are_integers_if_numbers(types);
        if is_open_code {
            self.check_integers(&operands, types, site);
        }
        let can = |holds| !Type::refine(test, holds, types).into_iter().any(Type::is_never);
        let test = match test {
            _ if is_numeric && has_float(types) => {
                self.make_floats(&mut operands, types, site);
                if test == Test::Greater {
                    operands.reverse();
                }
                if test == Test::NumberEqual { Test::FloatEqual } else { Test::FloatLess }
            }
            // The runtime's routine must still be called, to report what is no number.
            _ if is_numeric && !is_open_code => test,
            _ if !can(true) || !can(false) => {
                return Terminator::new(Exit::Jump(if can(true) { yes } else { no }), vec![], site);
            }
            Test::Is { kinds, possible } => Test::Is { kinds, possible: x.kinds & possible },
            // Every cell that it may be is such a closure.
            Test::Takes(count) if x.takes == Some(count) => {
                Test::Is { kinds: Kinds::CELL, possible: x.kinds }
            }
            // Such as the mark of an unbound variable, which otherwise holds numbers or lists.
            Test::Eq if x.has_only(y) && !x.kinds.overlaps(Kinds::NIL | Kinds::F) => {
                operands.pop();
                Test::Is { kinds: Kinds::OTHER_SYMBOL, possible: x.kinds }
            }
            Test::NumberEqual => Test::IntegerEqual,
            Test::Less => Test::IntegerLess,
            Test::Greater => {
                operands.reverse();
                Test::IntegerLess
            }
            Test::Eq | Test::Eql | Test::Same => {
                let meets_floats = (x.kinds | y.kinds).overlaps(Kinds::FLOAT);
                let are_numbers = types.iter().all(|each| each.kinds.overlaps(Kinds::NUMBER));
                let test = if test == Test::Same && !(meets_floats && are_numbers) {
                    Test::Eql
                } else {
                    test
                };
                return self.equality(test, operands, targets, types, site);
            }
            _ => test,
        };
        Terminator::new(Exit::Branch(test, targets), operands, site)
    }

    /// Compares pointers where that settles it, and leaves to the runtime only numbers in boxes.
    fn equality(
        &mut self,
        test: Test,
        operands: Vec<Operand>,
        targets @ [yes, no]: [BlockId; 2],
        types @ [x, y]: [Type; 2],
        site: SiteId,
    ) -> Terminator {
        let branch = |test, operands: &[Operand], targets| {
            Terminator::new(Exit::Branch(test, targets), operands.to_vec(), site)
        };
        let mut first_if = |kinds, index: usize, then: Test| {
            let then = self.function.add_block(Block::ending(branch(then, &operands, targets)));
            let test = Test::Is { kinds, possible: types[index].kinds };
            branch(test, &operands[index..=index], [then, no])
        };
        let has_boxes = !x.has_no_boxes() && !y.has_no_boxes();
        // An integer that was computed is raw, and is better compared so than boxed.
        let computed = (0..2).find(|&index| {
            types[index].is_integer() && (has_boxes || operands[index].as_value().is_some())
        });
        match computed {
            _ if x.is_integer() && y.is_integer() => branch(Test::IntegerEqual, &operands, targets),
            Some(index) if test != Test::Same => {
                first_if(Kinds::INTEGER, 1 - index, Test::IntegerEqual)
            }
            _ if test == Test::Eq || (test == Test::Eql && !has_boxes) => {
                branch(Test::Eq, &operands, targets)
            }
            _ if x.kinds.is_within(Kinds::NUMBER) => branch(test, &operands, targets),
            _ => {
                let unless_eq = Block::ending(first_if(Kinds::NUMBER, 0, test));
                branch(Test::Eq, &operands, [yes, self.function.add_block(unless_eq)])
            }
        }
    }
}

fn are_integers_if_numbers(types: [Type; 2]) -> bool {
    types.iter().all(|each| each.kinds & Kinds::NUMBER == Kinds::INTEGER)
}

fn has_float(types: [Type; 2]) -> bool {
    types.into_iter().any(Type::is_float)
}

fn is_division(operator: Operator) -> bool {
    matches!(operator, Operator::Quotient | Operator::Remainder)
}

fn hazards(operator: Operator, x: Type, y: Type) -> Hazards {
    let (low, high) = Type::exact_range(operator, x, y);
    let overflows = low.abs().max(high.abs()) > MAX_INTEGER.into();
    let zero_has_a_sign = match operator {
        Operator::Subtract => x.low < 0 && y.low < 0,
        Operator::Remainder => x.low < 0,
        Operator::Add | Operator::Multiply | Operator::Quotient => x.low < 0 || y.low < 0,
    };
    Hazards {
        fails: if is_division(operator) { (y.low..=y.high).contains(&0) } else { overflows },
        minus_zero: zero_has_a_sign && (low..=high).contains(&0),
        signed: x.low < 0,
    }
}
