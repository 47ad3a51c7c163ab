//! Code for cells and globals.

use emu704::Op;

use super::selector::Selector;
use super::state::Fact;
use crate::backend::builder::closed_cons;
use crate::backend::instruction::{Form, Index, Instruction, Location, Place};
use crate::ir::{GlobalId, Operand, Storage};

impl Selector<'_> {
    /// No code: the half is used from the cell, as `0,i`, for as long as that register stands.
    pub(super) fn fetch(&mut self, cell: Operand, result: Operand, half: Form) {
        let index = match self.state.index_of(cell) {
            None if self.state.fetched != Some(cell) => Some(self.load_any_index(cell)),
            index => index,
        };
        if let Some(index) = index {
            self.state.add(Fact::in_memory(result, Place::Under(index), half));
        }
        if self.state.fetched == Some(cell) {
            self.state.add(Fact::in_accumulator(result, half));
        }
    }

    /// `STA 0,i` or `STD 0,i`.
    pub(super) fn replace(&mut self, cell: Operand, value: Operand, half: Form) {
        let index = self.load_any_index(cell);
        // Either register may point at this very cell.
        let is_upset = |fact: &Fact| fact.is_under_index() && fact.form == half;
        let upset: Vec<Fact> = self.state.facts().filter(is_upset).collect();
        for old in upset.iter().filter_map(|fact| fact.operand.as_value()) {
            if self.live.contains(&old) && self.state.index_of(old.into()).is_none() {
                self.store(old);
            }
        }
        self.load(value, half);
        self.state.retain(|fact| !is_upset(fact));
        self.store_half(index, cell, value, half);
    }

    /// ```text
    /// (the word, in the AC)
    /// LXD FREE,i / TXL collect,i,0 / LDQ 0,i / STO 0,i / SLQ FREE
    /// ```
    ///
    /// If it `is_closed`, a subroutine does that.
    pub(super) fn cons(&mut self, car: Operand, cdr: Operand, result: Operand, is_closed: bool) {
        let index = if is_closed { Index::Two } else { self.choose_index_after_operands(result) };
        let later = self.halves_in_turn(car, cdr);

        // An operand that dies here may stay in the register until the word is made.
        let outlasts = |operand: Operand| {
            later.is_some_and(|[_, (second, _)]| second == operand)
                || self.survivors().any(|value| operand == value.into())
        };
        let dying: Vec<Operand> = [car, cdr].into_iter().filter(|&half| !outlasts(half)).collect();
        let spoilt = if is_closed { &Index::BOTH[..] } else { &[index] };
        for &index in spoilt {
            self.doom(index, &dying);
        }
        match later {
            Some([(first, half), _]) => self.load(first, half),
            None => self.load_word(car, cdr),
        }
        self.unused = later.iter().map(|[_, (second, _)]| *second).collect();
        if later.is_none() && self.state.at(Location::Accumulator).next().is_none() {
            // The halves that are still needed can be had from the new word.
            self.state.add(Fact::in_accumulator(car, Form::Address));
            self.state.add(Fact::in_accumulator(cdr, Form::Decrement));
        }

        spoilt.iter().for_each(|&index| self.state.forget(Location::Index(index)));
        self.state.quotient = None;
        let new_word =
            Instruction::new(Op::Nop, "(AC)").says("  KEEPING THE WORD OF THE NEW CELL", &[]);
        if is_closed {
            self.call_naming_roots(&[closed_cons().says("{}", &[result]), new_word]);
        } else {
            self.emit(
                Instruction::new(Op::Lxd, "FREE").index(index).says("THE FIRST FREE CELL", &[]),
            );
            self.if_no_cell(index, |this| this.refill(index, ["(GC2)", "(GC4)"], new_word));
            self.fill_cell(index, result);
        }
        self.state.set(Fact::in_index(result, index));
        self.state.fetched = None;
        self.doomed = [false; 2];
        if let Some([_, (second, half)]) = later {
            self.load(second, half);
            self.store_half(index, result, second, half);
        }
    }

    /// Stores the AC in a free cell, and makes the cell after it the first.
    pub(super) fn fill_cell(&mut self, index: Index, cell: Operand) {
        self.emit(Instruction::on(Op::Ldq, index).says("ITS CDR IS THE NEXT FREE ONE", &[]));
        self.emit(Instruction::on(Op::Sto, index).says("IT BECOMES {=}", &[cell]).taking_cell());
        self.emit(Instruction::new(Op::Slq, "FREE").says("THE NEXT IS NOW THE FIRST", &[]));
    }

    /// The halves of a new cell in the order of their storing, unless one word is to be made of both.
    /// A half that lies beside the rest of its old cell is best stored on its own.
    pub(super) fn halves_in_turn(
        &mut self,
        car: Operand,
        cdr: Operand,
    ) -> Option<[(Operand, Form); 2]> {
        if car == Operand::NIL || cdr == Operand::NIL {
            return None;
        }
        let is_dirty = |operand, half, clean| {
            self.state.about(operand).all(|fact| fact.place().is_some())
                && self.source_in(operand, half).is_some()
                && self.source_in(operand, clean).is_none()
        };
        let is_cdr_dirty = is_dirty(cdr, Form::Decrement, Form::Clean);
        let is_car_dirty = is_dirty(car, Form::Address, Form::CleanAddress);
        let is_at_hand = self.state.pointer_in_accumulator(car).is_some_and(Form::is_in_address);
        let halves = [(car, Form::Address), (cdr, Form::Decrement)];
        let in_turn = self.choose(is_car_dirty || is_cdr_dirty);
        let car_first = in_turn && self.choose(is_cdr_dirty || is_at_hand || !is_car_dirty);
        in_turn.then_some(if car_first { halves } else { [halves[1], halves[0]] })
    }

    /// `CLA 0,i / PDX 0,j / TXL collect,j,0`
    pub(super) fn next_cell(&mut self, head: GlobalId, end: Operand, result: Operand) {
        let from = self.load_any_index(end);
        self.unused.clear();
        self.pinned = [false; 2];
        let to = self.choose_index(result);
        self.pin(from);
        self.doom(to, &[]);
        self.spend_accumulator();
        self.emit(Instruction::on(Op::Cla, from).says("{}", &[end]));
        self.state.forget(Location::Index(to));
        self.emit(
            Instruction::on(Op::Pdx, to)
                .says("THE NEXT FREE CELL IS THE NEW CELL", &[])
                .taking_cell(),
        );
        self.if_no_cell(to, |this| this.lengthen(head, to));
        self.state.set(Fact::in_index(result, to));
        self.state.quotient = None;
    }

    /// Has more free cells joined to the list that hangs from `head`.
    fn lengthen(&mut self, head: GlobalId, index: Index) {
        let routines = ["(MOR2)", "(MOR4)"];
        let keeping = |list| Instruction::new(Op::Nop, list).says("  KEEPING THE NEW LIST", &[]);
        if self.subject.program[head].storage != Storage::FreeList {
            return self.refill(index, routines, keeping(Place::Global(head)));
        }
        let list = self.scratch(Form::Clean);
        self.emit(Instruction::new(Op::Ldq, "FREE").says("THE NEW LIST MUST WAIT ELSEWHERE", &[]));
        self.emit(Instruction::new(Op::Stq, list));
        self.refill(index, routines, keeping(list));
        self.emit(Instruction::new(Op::Ldq, list).says("NOW IT HANGS FROM FREE AGAIN", &[]));
        self.emit(Instruction::new(Op::Stq, "FREE"));
    }

    /// Cuts the cells as far as `end` from the free-storage list, and ends them with `rest`.
    pub(super) fn finish_list(&mut self, end: Operand, rest: Operand, result: Operand) {
        let last = self.load_any_index(end);
        let index = if self.choose(true) { Index::Two } else { Index::Four };
        let dying = [end, rest].into_iter().filter(|&operand| !self.outlasts(operand));
        self.doom(index, &dying.collect::<Vec<_>>());
        // The register must stand until the `CDR` has been stored through it.
        self.doomed[last as usize] = false;
        self.load(rest, Form::Decrement);
        self.emit(Instruction::on(Op::Ldq, last).says("THE CELLS THAT WERE NOT USED", &[]));
        self.store_half(last, end, rest, Form::Decrement);
        self.emit(Instruction::new(Op::Lxd, "FREE").index(index).says("THE NEW LIST", &[]));
        self.emit(Instruction::new(Op::Slq, "FREE").says("THE REST ARE STILL FREE", &[]));
        self.state.set(Fact::in_index(result, index));
    }

    /// No code: the global serves as the value's place until it is written.
    pub(super) fn load_global(&mut self, global: GlobalId, result: Operand) {
        let form = Form::standard(self.subject.program.global_representation(global));
        self.state.add(Fact::in_memory(result, Place::Global(global), form));
    }

    pub(super) fn store_global(&mut self, global: GlobalId, value: Operand) {
        let form = Form::standard(self.subject.program.global_representation(global));
        let fact = Fact::in_memory(value, Place::Global(global), form);
        self.preserve_all_but(fact.location, &[value]);
        self.write(fact);
    }

    /// Makes the word of a new cell in the AC.
    pub(super) fn load_word(&mut self, car: Operand, cdr: Operand) {
        let other_half = match self.source_in(car, Form::CleanAddress) {
            _ if cdr == Operand::NIL => return self.load(car, Form::CleanAddress),
            _ if car == Operand::NIL => return self.load(cdr, Form::Clean),
            Some(word) => {
                self.load(cdr, Form::Clean);
                Instruction::new(Op::Ora, word).says("{} IN THE ADDRESS", &[car])
            }
            None => {
                let word = self.word_of(cdr, Form::Clean);
                self.load(car, Form::CleanAddress);
                Instruction::new(Op::Ora, word).says("{} IN THE DECREMENT", &[cdr])
            }
        };
        self.preserve_all_but(Location::Accumulator, &[car, cdr]);
        self.emit(other_half);
        self.state.forget(Location::Accumulator);
    }

    pub(super) fn store_half(&mut self, index: Index, cell: Operand, value: Operand, half: Form) {
        let (op, remark) = match half {
            Form::Address => (Op::Sta, "{} TO THE CAR OF {}"),
            _ => (Op::Std, "{} TO THE CDR OF {}"),
        };
        self.emit(Instruction::on(op, index).says(remark, &[value, cell]));
        self.state.fetched = None;
    }

    /// Calls the one of the routines that leaves a free cell in the index register.
    fn refill(&mut self, index: Index, routines: [&'static str; 2], first_root: Instruction) {
        let call = Instruction::new(Op::Tsx, routines[index as usize]).index(index);
        self.call_naming_roots(&[call.says("GET MORE FREE CELLS", &[]), first_root]);
    }

    /// Takes the path, out of line, if the index register holds NIL in place of a free cell.
    fn if_no_cell(&mut self, index: Index, path: impl FnOnce(&mut Self)) {
        let (refill, back) = (self.out.new_label(), self.out.new_label());
        self.emit(
            Instruction::new(Op::Txl, refill)
                .index(index)
                .decrement(0)
                .says("IF THERE IS NONE", &[]),
        );
        self.out.mark(back);
        // A trial run has no use for what it does not count.
        if self.is_final() {
            let interrupted = self.out.digress(refill);
            path(self);
            self.emit(Instruction::new(Op::Tra, back));
            self.out.resume(interrupted);
        }
    }
}
