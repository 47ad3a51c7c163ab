//! Code for raw floats. It gives the very words that the runtime's routines give.
//!
//! The 704 shows a result that is too small as it shows one that is too large. The first becomes
//! zero, and only the second is an error.

use emu704::Op;
use lisp704_runtime::Fault;

use super::selector::Selector;
use super::state::Fact;
use crate::backend::builder::fail;
use crate::backend::instruction::{Field, Form, Instruction, Label, Word};
use crate::ir::{Constant, Operand, Operator};

const FRACTION_BITS: i64 = 27;

/// What is added to a float's exponent, in its word, so that it is never negative.
const EXCESS: i64 = 128;

/// The exponent of a float whose fraction is a whole number, in its place in the word.
const WHOLE_CHARACTERISTIC: i64 = (EXCESS + FRACTION_BITS) << FRACTION_BITS;

impl Selector<'_> {
    pub(super) fn float(
        &mut self,
        operator: Operator,
        [mut x, mut y]: [Operand; 2],
        result: Operand,
    ) {
        if (operator == Operator::Add && self.has_raw(y))
            || (operator == Operator::Multiply && power_of_two(x).is_some())
        {
            (x, y) = (y, x);
        }
        match (operator, power_of_two(y)) {
            (Operator::Multiply, Some(1)) => self.float_operation(Operator::Add, [x, x], result),
            (Operator::Multiply, Some(power)) if power < 0 => self.halve(x, -power, result),
            (Operator::Quotient, Some(power)) if power > 0 => self.halve(x, power, result),
            _ => self.float_operation(operator, [x, y], result),
        }
        self.state.set(Fact::in_accumulator(result, Form::Raw));
        self.make_zero_plus(result);
    }

    /// To halve a float is to take one from its exponent, in a third of the time of an `FMP`.
    fn halve(&mut self, x: Operand, times: i64, result: Operand) {
        let (step, back) = (Word::integer(times << FRACTION_BITS), self.out.new_label());
        self.load(x, Form::Raw);
        self.spend_accumulator();
        let too_small = self.out.aside(underflow(back));
        let negative = self.out.aside([
            Instruction::new(Op::Add, step).says("LOWER ITS EXPONENT", &[]),
            Instruction::new(Op::Tmi, back).says("IF IT IS STILL IN RANGE", &[]),
            Instruction::new(Op::Tra, too_small),
        ]);
        self.emit(Instruction::new(Op::Tmi, negative).says("IF {} IS NEGATIVE", &[x]));
        self.emit(Instruction::new(Op::Sub, step).says("LOWER ITS EXPONENT. {=}", &[result]));
        self.emit(Instruction::new(Op::Tmi, too_small).says("IF IT IS OUT OF RANGE", &[]));
        self.out.mark(back);
    }

    fn float_operation(&mut self, operator: Operator, [x, y]: [Operand; 2], result: Operand) {
        let second = self.word_of(y, Form::Raw);
        self.pin_under(second);
        let bare = |op| Instruction::new(op, Field::Absent);
        // Q is set if the result is too small.
        let by_q = [Instruction::new(Op::Ars, 1), bare(Op::Pbt), fail(Fault::Overflow)];
        match operator {
            Operator::Add | Operator::Subtract => {
                self.apply(
                    x,
                    if operator == Operator::Add { Op::Fad } else { Op::Fsb },
                    second,
                    result,
                );
                self.if_out_of_range(Op::Tov, &by_q);
            }
            Operator::Multiply => {
                let first = self.word_of(x, Form::Raw);
                self.multiply_or_divide([(Op::Ldq, first), (Op::Fmp, second)], result);
                self.if_out_of_range(Op::Tov, &by_q);
            }
            Operator::Quotient | Operator::Remainder => self.divide_floats(x, second, result),
        }
    }

    /// The integer becomes the fraction of a float, which the addition of a zero normalises.
    pub(super) fn convert_to_float(&mut self, integer: Operand, result: Operand) {
        let zero = Word::integer(WHOLE_CHARACTERISTIC);
        self.load(integer, Form::Raw);
        self.spend_accumulator();
        self.emit(Instruction::new(Op::Ora, zero).says("GIVE {} AN EXPONENT", &[integer]));
        self.emit(Instruction::new(Op::Fad, zero).says("NORMALIZE IT. {}", &[result]));
        self.state.set(Fact::in_accumulator(result, Form::Raw));
    }

    pub(super) fn box_float(&mut self, float: Operand, result: Operand) {
        self.prepare_quick(&[Fact::in_accumulator(float, Form::Raw)], result);
        self.finish_quick("(BOXF)".into(), result);
    }

    /// The quotient comes to the AC by a scratch cell, since its home may be an operand's.
    fn divide_floats(&mut self, x: Operand, divisor: Field, result: Operand) {
        let dividend = self.word_of(x, Form::Raw);
        self.pin_under(dividend);
        self.emit(Instruction::new(Op::Tqo, Field::Here(1)).says("TURN OFF MQ OVERFLOW", &[]));
        self.load(x, Form::Raw);
        // SIMH, unlike the 704, does not clear the MQ first.
        self.multiply_or_divide([(Op::Ldq, Word::integer(0).into()), (Op::Fdp, divisor)], result);
        self.emit(Instruction::new(Op::Dct, Field::Absent));
        self.fail_if(true, Op::Tra, Fault::DivisionByZero);
        self.emit(
            Instruction::new(Op::Tov, Field::Here(1)).says("THE REMAINDER IS NOT WANTED", &[]),
        );
        let quotient = self.scratch(Form::Raw);
        self.emit(Instruction::new(Op::Stq, quotient));
        self.emit(Instruction::new(Op::Cla, quotient));
        let by_operands = [
            Instruction::new(Op::Cla, dividend),
            Instruction::new(Op::Ssp, Field::Absent),
            Instruction::new(Op::Sbm, divisor),
            Instruction::new(Op::Tmi, Field::Here(2)),
            fail(Fault::Overflow),
        ];
        self.if_out_of_range(Op::Tqo, &by_operands);
    }

    /// `test` fails if the result is too large, and otherwise runs on.
    fn if_out_of_range(&mut self, transfer: Op, test: &[Instruction]) {
        let back = self.out.new_label();
        let out_of_range = self.out.aside(test.iter().copied().chain(underflow(back)));
        self.emit(Instruction::new(transfer, out_of_range).says("IF IT IS OUT OF RANGE", &[]));
        self.out.mark(back);
    }
}

fn underflow(back: Label) -> [Instruction; 2] {
    [Instruction::new(Op::Pxd, 0).says("TOO SMALL, SO ZERO", &[]), Instruction::new(Op::Tra, back)]
}

/// The power of two that a constant float is. Its fraction is then one half.
fn power_of_two(float: Operand) -> Option<i64> {
    let Operand::Constant(Constant::Float(word)) = float else { return None };
    let characteristic = word as i64 >> FRACTION_BITS;
    let is_a_half = i64::from(word.trailing_zeros()) == FRACTION_BITS - 1;
    (is_a_half && characteristic < 2 * EXCESS).then_some(characteristic - EXCESS - 1)
}
