//! How often each value is used, and how.

use crate::analysis::Frequencies;
use crate::ir::{
    BlockId, Callee, Constant, Exit, Function, Hazards, Op, Operand, Terminator, Test, Value,
};

#[derive(Clone, Default)]
pub struct Usage {
    pub total: f32,
    pub in_index: f32,
    /// How often it is saved for a call.
    pub saved: f32,
    /// Whether some use needs the rest of its word to be zero.
    pub needs_clean: bool,
    /// Whether it comes in the address of a word, or some use could take it there.
    pub suits_address: bool,
    /// Whether some use makes it the `CAR` of a cell.
    pub is_car: bool,
    /// The blocks that want it in an index register, and those that want it in an address.
    pub indexed_in: Vec<BlockId>,
    pub addressed_in: Vec<BlockId>,
    /// Whether some use could not take minus zero for zero.
    pub minds_zeros_sign: bool,
    /// Its most frequent use that wants it in a given place, and how frequent that is.
    pub destination: Option<(Destination, f32)>,
}

#[derive(Clone, Copy)]
pub enum Destination {
    Result,
    /// The argument in this position.
    Argument(Callee, usize),
    /// The closure that is called.
    Closure,
    /// The parameter of a block.
    Parameter(Value),
}

/// What an operation wants of one operand.
#[derive(Clone, Copy)]
enum Use {
    /// To have it in an index register: to fetch through it, or to test its kind.
    Indexed,
    /// To make it the `CAR` of a cell.
    AsCar,
    /// To make it the `CDR` of a new cell, by `ORA`.
    AsCdr,
    /// To subtract it from another pointer, in the same half of a word.
    Compared {
        with_car: bool,
    },
    Passed(Destination),
    Saved,
    Other,
}

impl Usage {
    /// By value, the link last.
    pub fn of(function: &Function, frequencies: &Frequencies, classes: &[Vec<Value>]) -> Vec<Self> {
        let mut usage = vec![Self::default(); function.value_count() + 1];
        let definitions = function.definitions();
        let is_car = |operand: Operand| {
            let definition = operand.as_value().and_then(|value| definitions[value.index()]);
            definition.is_some_and(|instruction| instruction.op == Op::Car)
        };
        for block in function.block_ids() {
            let frequency = frequencies.of_block(block);
            let mut note = |operands: &[Operand], use_of: &dyn Fn(usize) -> Use| {
                for (position, operand) in operands.iter().enumerate() {
                    if let Some(value) = operand.as_value() {
                        usage[value.index()].note(use_of(position), block, frequency);
                    }
                }
            };
            for each in function[block].instructions.iter().filter(|each| each.op != Op::Unsave) {
                note(&each.operands, &|position| use_by(each.op, &each.operands, position));
            }
            let last = &function[block].terminator;
            note(&last.operands, &|position| last_use(function, last, position, is_car));
        }
        find_uses_that_mind_zeros_sign(function, &mut usage);
        let cars = function.instructions().filter(|each| each.op == Op::Car);
        for value in cars.filter_map(|each| each.result).chain(function.parameters().to_vec()) {
            usage[value.index()].suits_address = true;
        }
        for block in &function.blocks {
            let Exit::Jump(target) = block.terminator.exit else { continue };
            let passed = function[target].parameters.iter().zip(&block.terminator.operands);
            for (parameter, argument) in passed {
                let suits = argument.as_value().is_some_and(|it| usage[it.index()].suits_address);
                usage[parameter.index()].suits_address |= suits;
            }
        }
        for class in classes {
            let needs_clean = class.iter().any(|value| usage[value.index()].needs_clean);
            for value in class {
                usage[value.index()].needs_clean = needs_clean;
            }
        }
        usage
    }

    fn note(&mut self, how: Use, block: BlockId, frequency: f32) {
        match how {
            Use::Indexed => self.indexed_in.push(block),
            Use::AsCar | Use::Compared { with_car: true } => self.addressed_in.push(block),
            _ => {}
        }
        match how {
            Use::Saved => return self.saved += frequency,
            Use::Indexed => self.in_index += frequency,
            Use::AsCar => (self.is_car, self.suits_address) = (true, true),
            Use::AsCdr => self.needs_clean = true,
            Use::Compared { .. } => (self.needs_clean, self.suits_address) = (true, true),
            Use::Passed(destination) => {
                if self.destination.is_none_or(|(_, most)| frequency > most) {
                    self.destination = Some((destination, frequency));
                }
            }
            Use::Other => {}
        }
        self.total += frequency;
    }
}

fn use_by(op: Op, operands: &[Operand], position: usize) -> Use {
    match (op, position) {
        (Op::Save, _) => Use::Saved,
        (Op::Check { .. } | Op::Car | Op::Cdr | Op::Unbox | Op::NextCell(_), _) => Use::Indexed,
        (Op::SetCar | Op::SetCdr | Op::FinishList(_), 0) => Use::Indexed,
        (Op::SetCar, _) | (Op::Cons, 0) => Use::AsCar,
        (Op::Cons, _) => Use::AsCdr,
        (Op::Call(callee), _) => use_by_call(callee, operands, position),
        _ => Use::Other,
    }
}

fn last_use(
    function: &Function,
    last: &Terminator,
    position: usize,
    is_car: impl Fn(Operand) -> bool,
) -> Use {
    let (exit, operands) = (last.exit, &last.operands);
    let has_constant = || operands.iter().any(|each| matches!(each, Operand::Constant(_)));
    match exit {
        Exit::Branch(Test::Eq, _) if !has_constant() => {
            Use::Compared { with_car: is_car(operands[1 - position]) }
        }
        Exit::Branch(..) => Use::Indexed,
        Exit::Return => Use::Passed(Destination::Result),
        Exit::TailCall(callee) => use_by_call(callee, operands, position),
        Exit::Jump(target) => {
            Use::Passed(Destination::Parameter(function[target].parameters[position]))
        }
        Exit::Fail(_) | Exit::Unreachable => Use::Other,
    }
}

fn use_by_call(callee: Callee, operands: &[Operand], position: usize) -> Use {
    if callee == Callee::Closure && position + 1 == operands.len() {
        Use::Passed(Destination::Closure)
    } else {
        Use::Passed(Destination::Argument(callee, position))
    }
}

fn find_uses_that_mind_zeros_sign(function: &Function, usage: &mut [Usage]) {
    let mut minded: Vec<Operand> = Vec::new();
    let mut arguments: Vec<Vec<Operand>> = vec![Vec::new(); function.value_count()];
    for block in &function.blocks {
        let minding = block.instructions.iter().filter(|each| minds_zeros_sign(each.op));
        minded.extend(minding.flat_map(|each| &each.operands));
        let operands = &block.terminator.operands;
        match block.terminator.exit {
            Exit::Jump(target) => {
                for (parameter, &argument) in function[target].parameters.iter().zip(operands) {
                    arguments[parameter.index()].push(argument);
                }
            }
            // Both zeros lie on the same side of any other number.
            Exit::Branch(..) if operands.iter().any(|&each| is_number_but_zero(each)) => {}
            Exit::Branch(Test::IntegerEqual, _) if operands.contains(&Operand::integer(0)) => {}
            _ => minded.extend(operands),
        }
    }
    while let Some(operand) = minded.pop() {
        if let Some(value) = operand.as_value() {
            usage[value.index()].minds_zeros_sign = true;
            minded.append(&mut arguments[value.index()]);
        }
    }
}

fn minds_zeros_sign(op: Op) -> bool {
    match op {
        Op::Box { .. } | Op::Integer(_, Hazards { minus_zero: true, .. }) => false,
        Op::Float(_) | Op::BoxFloat => false,
        // A frame only keeps the value for its other uses.
        Op::Save | Op::Unsave => false,
        _ => true,
    }
}

fn is_number_but_zero(operand: Operand) -> bool {
    match operand {
        Operand::Constant(Constant::Integer(integer)) => integer != 0,
        Operand::Constant(Constant::Float(word)) => word != 0,
        _ => false,
    }
}
