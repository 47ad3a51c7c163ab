//! Code that makes a pointer of a raw integer.
//!
//! ```text
//!       TMI neg          unless the integer is known not to be negative
//!       LDQ 1023         unless it is known to be small
//!       TLQ large
//! small SUB zero         the pointer to a small integer is that to zero, less the integer
//!       PAX 0,i
//!       …
//! neg   LDQ -1024        out of line
//!       TLQ small
//! large TSX (BIG),4
//! ```

use emu704::Op;

use super::selector::Selector;
use super::state::Fact;
use crate::backend::instruction::{Field, Form, Index, Instruction, Label, Location, Place, Word};
use crate::ir::{Constant, MAX_SMALL_INTEGER, Operand};

/// Code that runs less often than this for each call had better be short.
const RARE: f32 = 0.05;

impl Selector<'_> {
    pub(super) fn box_integer(
        &mut self,
        integer: Operand,
        is_small: bool,
        is_signed: bool,
        result: Operand,
    ) {
        let is_rare = self.subject.frequencies.of_block(self.block) < RARE;
        if !is_small && (is_rare || self.subject.function.favours_size) {
            return self.box_by_runtime("(BOX)", integer, result);
        }
        // A pointer that is to be a `CAR` is best left in the address, where it is made.
        let is_car = result.as_value().is_some_and(|it| self.subject.usage[it.index()].is_car);
        let index = (!self.choose(is_car)).then(|| self.choose_index(result));
        let dying = if self.outlasts(integer) { &[][..] } else { &[integer] };
        index.into_iter().for_each(|index| self.doom(index, dying));
        // The runtime spoils the other registers, and only a live value can be put back in one.
        let others = Index::BOTH.into_iter().filter(|&other| !is_small && Some(other) != index);
        let words = others.map(|other| Location::Memory(Place::Under(other)));
        words.clone().for_each(|word| self.preserve_all_but(word, dying));
        self.load(integer, Form::Raw);
        words.for_each(|word| self.state.forget(word));
        self.unused.clear();
        self.preserve(Location::Accumulator);
        index.into_iter().for_each(|index| self.state.forget(Location::Index(index)));

        let otherwise =
            (!is_small).then(|| (self.leave_unless_small(integer, is_signed), self.state.clone()));
        self.point_at_small(integer, result, index);
        if let Some(([negative, small, large], state)) = otherwise {
            self.out_of_line(negative, state, |this| {
                if is_signed {
                    let least = Instruction::new(Op::Ldq, Word::integer(-MAX_SMALL_INTEGER - 1));
                    this.emit(least.says("JUST BELOW THE SMALL INTEGERS", &[]));
                    this.emit(
                        Instruction::new(Op::Tlq, small).says("IF {} IS ONE OF THEM", &[integer]),
                    );
                }
                this.out.mark(large);
                this.unused.push(integer);
                this.box_by_runtime("(BIG)", integer, result);
            });
        }
    }

    /// Yields where control goes if the integer in the AC is negative, small or large.
    fn leave_unless_small(&mut self, integer: Operand, is_signed: bool) -> [Label; 3] {
        let labels @ [negative, small, large] = [(); 3].map(|()| self.out.new_label());
        if is_signed {
            self.emit(Instruction::new(Op::Tmi, negative).says("IF {} IS NEGATIVE", &[integer]));
        }
        self.emit(
            Instruction::new(Op::Ldq, Word::integer(MAX_SMALL_INTEGER))
                .says("THE LARGEST SMALL INTEGER", &[]),
        );
        self.emit(Instruction::new(Op::Tlq, large).says("IF IT IS LARGER, IT NEEDS A BOX", &[]));
        self.out.mark(small);
        labels
    }

    /// Leaves the pointer in the index register, or else in the address of the AC.
    fn point_at_small(&mut self, integer: Operand, result: Operand, index: Option<Index>) {
        self.emit(
            Instruction::new(Op::Sub, Word::InAddress(Constant::Integer(0)))
                .says("ITS PLACE IN THE TABLE OF INTEGERS", &[]),
        );
        let (last, fact) = match index {
            Some(index) => (Instruction::on(Op::Pax, index), Fact::in_index(result, index)),
            None => (
                Instruction::new(Op::Ssp, Field::Absent),
                Fact::in_accumulator(result, Form::CleanAddress),
            ),
        };
        self.emit(last.says("A POINTER TO {}", &[integer]));
        self.state.forget(Location::Accumulator);
        self.state.set(fact);
    }

    fn box_by_runtime(&mut self, routine: &'static str, integer: Operand, result: Operand) {
        self.prepare_quick(&[Fact::in_accumulator(integer, Form::Raw)], result);
        self.finish_quick(routine.into(), result);
    }
}
