//! Code for a nest of `CONS`es, such as a `LIST`, in which each new cell goes only into the next.
//!
//! The free cells are chained by their `CDR`s already, so a list takes them as they stand:
//!
//! ```text
//! LXD FREE,2
//! CLA 0,2 / PDX 0,4 / TXL few,4,0     two cells at one test, since word 0 holds NIL
//! CLA a / STA 0,2
//! LDQ 0,4 / SLQ FREE
//! CLA b / STO 0,4
//! ```
//!
//! If too few are left, the cells are made one by one, out of line.

use emu704::Op;

use super::selector::Selector;
use super::state::Fact;
use crate::backend::instruction::{Form, Index, Instruction, Label, Location};
use crate::ir::{self, Operand};

/// The most cells in a nest. A longer list is several.
const LONGEST: usize = 6;

impl Selector<'_> {
    /// How many instructions of this block, from that one, make a nest. One alone is no nest.
    pub(super) fn nest_at(&self, start: usize) -> usize {
        let subject = self.subject;
        let instructions = &subject.function[self.block].instructions;
        // Whether the instruction takes the cell before it for that half, and nothing else does.
        let takes_as = |half: usize, index: usize| match instructions.get(index - 1..=index) {
            Some([inner, outer]) if inner.op == ir::Op::Cons && outer.op == ir::Op::Cons => {
                let live = subject.liveness.before(self.block, index + 1);
                outer.operands[half] == cell_of(inner)
                    && outer.operands[1 - half] != cell_of(inner)
                    && inner.result.is_some_and(|cell| !live.contains(&cell))
            }
            _ => false,
        };
        match subject.function.favours_size {
            true => 1,
            false if takes_as(0, start + 1) => 2,
            false => 1 + (start + 1..start + LONGEST).take_while(|&at| takes_as(1, at)).count(),
        }
    }

    /// The instructions are a nest, which starts at that index in this block.
    pub(super) fn nest(&mut self, conses: &[ir::Instruction], start: usize) {
        let (subject, block) = (self.subject, self.block);
        let [innermost, middle @ .., outermost] = conses else {
            unreachable!("a nest has two cells")
        };
        let halves: Vec<Operand> = conses.iter().flat_map(|each| each.operands.clone()).collect();
        self.begin(subject.liveness.before(block, start + conses.len()), &halves);
        let first = self.choose_index_after_operands(cell_of(outermost));
        let last = first.other();
        self.empty_registers();
        let (few, before) = (self.out.new_label(), self.state.clone());

        self.out.site = outermost.site;
        self.emit(Instruction::new(Op::Lxd, "FREE").index(first).says("THE FIRST FREE CELL", &[]));
        self.take_next(first, last, few);
        if outermost.operands[0] == cell_of(innermost) {
            self.nest_in_car(outermost, first);
        } else {
            self.fill_car(outermost, first);
        }
        for cons in middle.iter().rev() {
            self.fill_car(cons, last);
            self.take_next(last, last, few);
        }
        self.out.site = innermost.site;
        let (car, cdr) = (innermost.operands[0], innermost.operands[1]);
        let later = self.halves_in_turn(car, cdr);
        match later {
            Some([(first, half), _]) => self.load(first, half),
            None => self.load_word(car, cdr),
        }
        self.fill_cell(last, cell_of(innermost));
        if let Some([_, (second, half)]) = later {
            self.load(second, half);
            self.store_half(last, cell_of(innermost), second, half);
        }
        self.state.set(Fact::in_index(cell_of(outermost), first));

        self.state.forget(Location::Accumulator);
        self.out_of_line(few, before, |this| {
            for (after, cons) in (start + 1..).zip(conses) {
                this.out.site = cons.site;
                this.begin(subject.liveness.before(block, after), &cons.operands);
                this.cons(cons.operands[0], cons.operands[1], cell_of(cons), true);
            }
        });
    }

    /// Stores what only the registers hold, and claims both index registers.
    fn empty_registers(&mut self) {
        (self.pinned, self.doomed) = ([true; 2], [true; 2]);
        self.preserve(Location::Accumulator);
        Index::BOTH.into_iter().for_each(|index| self.preserve(Location::Index(index)));
        // The halves of the cells that those pointed at have passed through the AC.
        self.preserve(Location::Accumulator);
        self.doomed = [false; 2];
        self.state.retain(Fact::is_lasting);
        (self.state.fetched, self.state.code, self.state.quotient) = (None, None, None);
    }

    /// Leaves the word of one free cell in the AC, and the next cell in an index register.
    fn take_next(&mut self, from: Index, to: Index, few: Label) {
        self.state.forget(Location::Accumulator);
        self.emit(Instruction::on(Op::Cla, from).says("ITS CDR", &[]));
        self.emit(Instruction::on(Op::Pdx, to).says("IS THE NEXT FREE CELL", &[]));
        let none = Instruction::new(Op::Txl, few).index(to).decrement(0);
        self.emit(none.says("IF THERE ARE TOO FEW", &[]));
    }

    fn fill_car(&mut self, cons: &ir::Instruction, index: Index) {
        self.out.site = cons.site;
        self.load(cons.operands[0], Form::Address);
        let store = Instruction::on(Op::Sta, index).taking_cell();
        self.emit(store.says("IS THE CAR OF {=}", &[cell_of(cons)]));
    }

    /// The AC has the inner cell in its decrement.
    fn nest_in_car(&mut self, cons: &ir::Instruction, index: Index) {
        self.emit(Instruction::new(Op::Ars, 18).says("THAT WILL BE THE CAR", &[]));
        let cdr = cons.operands[1];
        let word = self.source_in(cdr, Form::Clean);
        if let Some(word) = word.filter(|_| cdr != Operand::NIL) {
            self.emit(Instruction::new(Op::Ora, word).says("{} IN THE DECREMENT", &[cdr]));
        }
        let store = Instruction::on(Op::Sto, index).taking_cell();
        self.emit(store.says("THE FIRST BECOMES {=}", &[cell_of(cons)]));
        if word.is_none() {
            self.load(cdr, Form::Decrement);
            self.store_half(index, cell_of(cons), cdr, Form::Decrement);
        }
    }
}

fn cell_of(cons: &ir::Instruction) -> Operand {
    cons.result.map_or(Operand::NIL, Operand::from)
}
