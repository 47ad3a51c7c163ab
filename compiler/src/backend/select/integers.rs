//! Code for raw integers.
//!
//! A raw integer is minus zero only on its way to a box, or to an operation that allows for that.
//! Between operations the overflow indicator is off.

use emu704::Op;
use lisp704_runtime::Fault;

use super::selector::Selector;
use super::state::Fact;
use crate::backend::instruction::{Field, Form, Instruction, Location, Place, Word};
use crate::ir::{Hazards, Operand, Operator};

impl Selector<'_> {
    pub(super) fn integer(
        &mut self,
        operator: Operator,
        hazards: Hazards,
        [mut x, mut y]: [Operand; 2],
        result: Operand,
    ) {
        let commutes = matches!(operator, Operator::Add | Operator::Multiply);
        if commutes && (x.as_integer().is_some() || (self.has_raw(y) && y.as_integer().is_none())) {
            (x, y) = (y, x);
        }
        match (operator, y.as_shift()) {
            (Operator::Add | Operator::Subtract, _) => {
                let word = self.word_of(y, Form::Raw);
                self.apply(
                    x,
                    if operator == Operator::Add { Op::Add } else { Op::Sub },
                    word,
                    result,
                );
                self.fail_if(hazards.fails, Op::Tov, Fault::Overflow);
            }
            (Operator::Multiply, Some(places)) => {
                self.apply(x, Op::Als, places.into(), result);
                self.fail_if(hazards.fails, Op::Tov, Fault::Overflow);
            }
            (Operator::Quotient, Some(places)) => self.apply(x, Op::Ars, places.into(), result),
            (Operator::Remainder, Some(places)) if !hazards.signed => {
                self.apply(x, Op::Ana, Word::integer((1 << places) - 1).into(), result);
            }
            (Operator::Multiply, None)
                if let Some(factor) = y.as_integer().filter(has_few_bits) =>
            {
                self.multiply_by_shifts(x, factor, result);
                self.fail_if(hazards.fails, Op::Tov, Fault::Overflow);
            }
            (Operator::Multiply, None) => {
                let words = [x, y].map(|factor| self.word_of(factor, Form::Raw));
                self.multiply_or_divide([(Op::Ldq, words[0]), (Op::Mpy, words[1])], result);
                self.fail_if(hazards.fails, Op::Tnz, Fault::Overflow);
                self.take_from_quotient_register(result);
            }
            (Operator::Quotient | Operator::Remainder, _) => {
                self.divide([x, y], hazards, result);
                match operator {
                    Operator::Quotient => self.take_from_quotient_register(result),
                    _ => self.state.set(Fact::in_accumulator(result, Form::Raw)),
                }
            }
        }
        self.mend_zero(result, hazards);
    }

    /// Ten times x is four times x, plus x, doubled: eight cycles in place of twenty-six.
    fn multiply_by_shifts(&mut self, x: Operand, factor: i64, result: Operand) {
        let word = self.word_of(x, Form::Raw);
        self.pin_under(word);
        let bits: Vec<i32> = (0..35).rev().filter(|bit| factor >> bit & 1 == 1).collect();
        self.apply(x, Op::Als, (bits[0] - bits[1]).into(), result);
        for (bit, next) in bits[1..].iter().zip(bits[2..].iter().chain(&[0])) {
            self.emit(Instruction::new(Op::Add, word).says("  BY SHIFTING AND ADDING", &[]));
            if bit > next {
                self.emit(Instruction::new(Op::Als, bit - next));
            }
        }
    }

    /// One `DVP` gives both the quotient and the remainder.
    pub(super) fn divide_once(&mut self, operands: [Operand; 2], results: [(Operand, Hazards); 2]) {
        let [(quotient, hazards), (remainder, _)] = results;
        self.divide(operands, hazards, quotient);
        self.take_from_quotient_register(quotient);
        self.state.set(Fact::in_accumulator(remainder, Form::Raw));
        for (result, hazards) in results.into_iter().rev() {
            self.mend_zero(result, hazards);
        }
    }

    fn mend_zero(&mut self, result: Operand, hazards: Hazards) {
        if hazards.minus_zero {
            self.make_zero_plus(result);
        }
    }

    /// Turns minus zero into zero, if some use of the number would tell them apart.
    pub(super) fn make_zero_plus(&mut self, number: Operand) {
        let usage = number.as_value().map(|value| &self.subject.usage[value.index()]);
        if usage.is_none_or(|usage| !usage.minds_zeros_sign) {
            return;
        }
        self.load(number, Form::Raw);
        self.emit(Instruction::new(Op::Tnz, Field::Here(2)).says("IF IT IS NOT ZERO", &[]));
        self.emit(Instruction::new(Op::Ssp, Field::Absent).says("MAKE MINUS ZERO PLUS", &[]));
        self.state.quotient = None;
        self.state.retain(|fact| fact.operand != number || fact.location == Location::Accumulator);
    }

    /// No code: every integer's pointer points at its word, which instructions can use in place.
    pub(super) fn unbox(&mut self, pointer: Operand, result: Operand) {
        let index = self.load_any_index(pointer);
        self.state.add(Fact::in_memory(result, Place::Under(index), Form::Raw));
    }

    /// The cell that lies `count` words after another. A value falls as its address rises.
    pub(super) fn skip(&mut self, cell: Operand, count: Operand, result: Operand) {
        let word = self.word_of(cell, Form::Clean);
        self.pin_under(word);
        let index = self.choose_index(result);
        let dying = [cell, count].into_iter().filter(|&operand| !self.outlasts(operand));
        self.doom(index, &dying.collect::<Vec<_>>());
        self.load(count, Form::Raw);
        self.spend_accumulator();
        self.emit(Instruction::new(Op::Als, 18).says("{} IN THE DECREMENT", &[count]));
        self.emit(Instruction::new(Op::Sub, word).says("SO MANY WORDS AFTER {}", &[cell]));
        self.emit(Instruction::on(Op::Pdx, index).says("IS THE CELL OF THE ELEMENT", &[]));
        self.state.set(Fact::in_index(result, index));
    }

    pub(super) fn has_raw(&self, operand: Operand) -> bool {
        self.state.holds(Fact::in_accumulator(operand, Form::Raw))
    }

    pub(super) fn apply(&mut self, operand: Operand, op: Op, address: Field, result: Operand) {
        self.pin_under(address);
        self.load(operand, Form::Raw);
        self.spend_accumulator();
        self.emit(Instruction::new(op, address).says("{=}", &[result]));
        self.state.set(Fact::in_accumulator(result, Form::Raw));
    }

    /// The dividend is the AC and the MQ together, with the sign of the AC.
    fn divide(&mut self, [x, y]: [Operand; 2], hazards: Hazards, result: Operand) {
        let divisor = (Op::Dvp, self.word_of(y, Form::Raw));
        match self.source_in(x, Form::Raw) {
            Some(dividend) => {
                let sign = hazards.signed.then_some((Op::Lls, 0.into()));
                let steps = [(Op::Ldq, dividend), (Op::Pxd, 0.into())].into_iter().chain(sign);
                self.multiply_or_divide(steps.chain([divisor]), result);
            }
            None => self.multiply_or_divide([(Op::Lrs, 35.into()), divisor], result),
        }
        if hazards.fails {
            self.emit(Instruction::new(Op::Dct, Field::Absent));
            self.fail_if(true, Op::Tra, Fault::DivisionByZero);
        }
    }

    pub(super) fn multiply_or_divide(
        &mut self,
        steps: impl IntoIterator<Item = (Op, Field)>,
        result: Operand,
    ) {
        let steps: Vec<(Op, Field)> = steps.into_iter().collect();
        steps.iter().for_each(|&(_, address)| self.pin_under(address));
        self.spend_accumulator();
        for (op, address) in steps {
            let remark = match op {
                Op::Mpy | Op::Dvp | Op::Fmp | Op::Fdp => "{=}",
                Op::Ldq | Op::Lrs => "THE FIRST OPERAND GOES IN THE MQ",
                Op::Pxd => "THE HIGH HALF OF THE DIVIDEND IS ZERO",
                Op::Lls => "  WITH THE SIGN OF THE LOW HALF",
                _ => "",
            };
            self.emit(Instruction::new(op, address).says(remark, &[result]));
        }
    }

    pub(super) fn take_from_quotient_register(&mut self, result: Operand) {
        if let Some(home) = result.as_value().map(|value| self.subject.home(value)) {
            self.emit(Instruction::new(Op::Stq, home).says("KEEP {}", &[result]));
            self.state.set(Fact::in_memory(result, home, Form::Raw));
            self.state.quotient = Some((result, Form::Raw));
        }
    }

    pub(super) fn fail_if(&mut self, is_possible: bool, transfer: Op, fault: Fault) {
        if is_possible {
            let exit = self.out.error_exit(fault, None);
            let remark = match fault {
                Fault::DivisionByZero => "IF THE DIVISOR WAS ZERO",
                _ => "IF IT OVERFLOWS",
            };
            self.emit(Instruction::new(transfer, exit).says(remark, &[]));
        }
    }
}

fn has_few_bits(factor: &i64) -> bool {
    *factor > 0 && factor.count_ones() <= 3
}
