//! Code for tests. Each leaves one state, which holds on both of its edges.

use emu704::Op;

use super::calls::quick_operands;
use super::selector::Selector;
use super::state::Fact;
use crate::backend::instruction::{Field, Form, Index, Instruction, Label, Location, Word};
use crate::ir::{Constant, Kinds, MAX_INTEGER, Operand, Test};

impl Selector<'_> {
    pub(super) fn branch(
        &mut self,
        test: Test,
        operands: &[Operand],
        targets @ [yes, no]: [Label; 2],
    ) {
        let x = operands[0];
        match test {
            Test::Is { kinds, possible } => self.test_kind(x, kinds & possible, possible, targets),
            Test::Takes(arity) => {
                let index = self.load_any_index(x);
                self.doom(index.other(), &[]);
                self.spend_accumulator();
                self.state.forget(Location::Index(index.other()));
                self.describe_frame();
                self.out.test_closure(index, x, arity, targets);
                self.state.code = Some((x, index.other()));
            }
            Test::AtMost(symbol) | Test::AtLeast(symbol) => {
                let symbol = Constant::Symbol(symbol);
                let (op, offset, remarks) = match test {
                    Test::AtMost(_) => (Op::Txl, 0, ["IF {} IS {} OR BELOW", "IF {} IS ABOVE {}"]),
                    _ => (Op::Txh, -1, ["IF {} IS {}", "IF {} IS NOT {}"]),
                };
                let index = self.load_any_index(x);
                let transfer = Instruction::new(op, yes)
                    .index(index)
                    .decrement(Field::Pointer(symbol, offset));
                self.out.fork(transfer, no, remarks, &[x, symbol.into()]);
            }
            Test::Eq => self.test_eq([x, operands[1]], targets),
            // Normal floats are in the same order as their words.
            Test::IntegerEqual | Test::FloatEqual => self.test_equal([x, operands[1]], targets),
            Test::IntegerLess | Test::FloatLess => self.test_less([x, operands[1]], targets),
            Test::Eql | Test::Same | Test::NumberEqual | Test::Less | Test::Greater => {
                self.prepare_quick(&quick_operands(operands), Operand::NIL);
                self.describe_frame();
                self.out.test_by_runtime(test, operands, targets);
            }
        }
    }

    fn test_kind(
        &mut self,
        x: Operand,
        kinds: Kinds,
        possible: Kinds,
        targets @ [yes, no]: [Label; 2],
    ) {
        let is_clean =
            matches!(self.state.pointer_in_accumulator(x), Some(Form::Clean | Form::CleanAddress));
        let remarks = ["IF {} IS NIL", "IF {} IS NOT NIL"];
        match is_clean && self.state.index_of(x).is_none() {
            true if kinds == Kinds::NIL => {
                self.out.fork(Instruction::new(Op::Tze, yes), no, remarks, &[x])
            }
            true if possible - kinds == Kinds::NIL => {
                self.out.fork(Instruction::new(Op::Tze, no), yes, remarks, &[x])
            }
            _ => {
                let index = self.load_any_index(x);
                self.out.test_kind(index, x, [kinds, possible], targets);
            }
        }
    }

    /// With a constant: `TXH no,i,c / TXH yes,i,c-1`. Otherwise one is subtracted from the other.
    fn test_eq(&mut self, operands: [Operand; 2], targets: [Label; 2]) {
        match operands {
            [x, Operand::NIL] | [Operand::NIL, x] => {
                self.test_kind(x, Kinds::NIL, Kinds::ANY, targets);
            }
            [x, Operand::Constant(constant)] | [Operand::Constant(constant), x] => {
                let index = self.load_any_index(x);
                self.out.test_constant(index, x, constant, targets);
            }
            [mut x, mut y] => {
                let is_stored = |operand| self.source(operand, |_, _| true).is_some();
                let is_at_hand = |operand| self.state.pointer_in_accumulator(operand).is_some();
                let comes_with_a_half = |operand| {
                    let word = self.state.about(operand).find(Fact::is_under_index);
                    word.is_some_and(|word| self.state.at(word.location).count() > 1)
                };
                let is_reversed = is_stored(x)
                    && (!is_stored(y) || is_at_hand(y) || (comes_with_a_half(y) && !is_at_hand(x)));
                if self.choose(is_reversed) {
                    (x, y) = (y, x);
                }
                self.subtract_pointers([x, y], targets);
            }
        }
    }

    /// `SUB y / TZE yes`. Between addresses, whatever the decrements hold is then left out.
    fn subtract_pointers(&mut self, [x, y]: [Operand; 2], [yes, no]: [Label; 2]) {
        let is_a_car = |operand| self.state.about(operand).any(|fact| fact.form.is_in_address());
        let is_clean = |operand| {
            self.state.index_of(operand).is_some() || self.source_in(operand, Form::Clean).is_some()
        };
        let by_address = match self.source_in(y, Form::Address) {
            Some(_) => is_a_car(x) || !is_clean(y),
            None => is_a_car(y) && is_a_car(x) && !(is_clean(x) && is_clean(y)),
        };
        let has_choice = is_a_car(x) || is_a_car(y);
        let by_address = if has_choice { self.choose(by_address) } else { by_address };
        if !by_address
            && self.source_in(y, Form::Clean).is_none()
            && let Some(word) = self.source_in(y, Form::Decrement)
            && self.choose(self.state.index_of(y).is_none())
        {
            return self.subtract_cells([x, y], word, [yes, no]);
        }
        let word = match self.source_in(y, Form::CleanAddress).or(self.source_in(y, Form::Address))
        {
            _ if !by_address => self.word_of(y, Form::Clean),
            Some(word) => word,
            None => self.word_of(y, Form::CleanAddress),
        };
        self.pin_under(word);
        self.load(x, if by_address { Form::Address } else { Form::Clean });
        let is_exact = !by_address
            || (self.state.holds(Fact::in_accumulator(x, Form::CleanAddress))
                && self.source_in(y, Form::CleanAddress) == Some(word));
        if is_exact && self.outlasts(x) && !self.subject.function.favours_size && self.choose(false)
        {
            self.describe_frame();
            return self.out.compare(word, [x, y], [no, yes, no]);
        }
        self.spend_accumulator();
        self.emit(Instruction::new(Op::Sub, word).says("COMPARE IT WITH {}", &[y]));

        self.pinned = [false; 2];
        let mut transfer = Instruction::new(Op::Tze, yes);
        match Index::BOTH.into_iter().find(|&index| self.is_spare(index)) {
            _ if is_exact => {}
            Some(index) => {
                self.emit(Instruction::on(Op::Pax, index).says("ONLY THE ADDRESSES COUNT", &[]));
                self.state.forget(Location::Index(index));
                transfer = Instruction::new(Op::Txl, yes).index(index).decrement(0);
            }
            None => {
                let mask = Instruction::new(Op::Ana, Word::AddressMask);
                self.emit(mask.says("ONLY THE ADDRESSES COUNT", &[]));
            }
        }
        self.out.fork(transfer, no, ["IF {} IS {}", "IF {} IS NOT {}"], &[x, y]);
    }

    /// Compares two decrements, whatever the addresses beside them hold. Those cannot differ by as
    /// much as half a decrement, since the highest bit of a tag is never set in a value's word.
    fn subtract_cells(&mut self, [x, y]: [Operand; 2], word: Field, [yes, no]: [Label; 2]) {
        self.pin_under(word);
        self.load(x, Form::Decrement);
        self.spend_accumulator();
        self.emit(Instruction::new(Op::Sub, word).says("COMPARE IT WITH {}", &[y]));
        self.emit(Instruction::new(Op::Ars, 17).says("ONLY THE DECREMENTS COUNT", &[]));
        let remarks = ["IF {} IS {}", "IF {} IS NOT {}"];
        self.out.fork(Instruction::new(Op::Tze, yes), no, remarks, &[x, y]);
    }

    fn test_equal(&mut self, [mut x, mut y]: [Operand; 2], [yes, no]: [Label; 2]) {
        if x.as_integer().is_some() || (self.has_raw(y) && y.as_integer().is_none()) {
            (x, y) = (y, x);
        }
        if y.as_integer() == Some(0) {
            self.load(x, Form::Raw);
            return self.out.fork(
                Instruction::new(Op::Tze, yes),
                no,
                ["IF {} IS ZERO", "IF {} IS NOT ZERO"],
                &[x],
            );
        }
        self.compare([x, y], [no, yes, no]);
    }

    /// `TLQ` transfers if the MQ is less than the AC, and unlike `SUB` it cannot overflow.
    fn test_less(&mut self, [x, y]: [Operand; 2], [yes, no]: [Label; 2]) {
        let remarks = ["IF {} IS LESS THAN {}", "IF {} IS AT LEAST {}"];
        match y.as_integer() {
            Some(0) => {
                self.load(x, Form::Raw);
                self.out.fork(Instruction::new(Op::Tmi, yes), no, remarks, &[x, y]);
            }
            Some(bound) if bound > -MAX_INTEGER => {
                self.load(x, Form::Raw);
                self.load_quotient(
                    Operand::integer(bound - 1),
                    Word::integer(bound - 1).into(),
                    Form::Raw,
                );
                self.out.fork(
                    Instruction::new(Op::Tlq, no),
                    yes,
                    [remarks[1], remarks[0]],
                    &[x, y],
                );
            }
            _ if self.source_in(x, Form::Raw).is_none() => self.compare([x, y], [no, no, yes]),
            _ => {
                let word = self.word_of(x, Form::Raw);
                self.pin_under(word);
                self.load(y, Form::Raw);
                self.load_quotient(x, word, Form::Raw);
                self.out.fork(Instruction::new(Op::Tlq, yes), no, remarks, &[x, y]);
            }
        }
    }

    fn compare(&mut self, [x, y]: [Operand; 2], targets: [Label; 3]) {
        let word = self.word_of(y, Form::Raw);
        self.pin_under(word);
        self.load(x, Form::Raw);
        self.describe_frame();
        self.out.compare(word, [x, y], targets);
    }
}
