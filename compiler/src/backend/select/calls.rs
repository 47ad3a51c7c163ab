//! Code for calls and returns.
//!
//! ```text
//!      LDQ K                 the return word, which pops the frame
//!      STQ PDL+n,1
//!      TIX F,1,n             push, test for room and transfer, all at once
//!      TXI (PDLX),0,mask     reached if there is no room; the mask is for the collector
//! back …
//! K    TXI back,1,n          the callee returns by TRA PDL,1
//! ```

use emu704::Op;

use super::allocation::Spot;
use super::selector::Selector;
use super::state::Fact;
use crate::backend::builder::transfer;
use crate::backend::instruction::{Field, Form, Index, Instruction, Location, Place};
use crate::ir::{Callee, Linkage, Operand, Value};

/// How many slots one word's mask covers.
const MASK_BITS: i32 = 15;

impl Selector<'_> {
    pub(super) fn call(&mut self, callee: Callee, arguments: &[Operand], result: Operand) {
        let mut survivors: Vec<Value> =
            self.survivors().filter(|&value| result != value.into()).collect();
        survivors.sort_by_key(|&value| {
            self.state.form_at(Location::Accumulator, value.into()).is_none()
        });
        survivors.iter().for_each(|&value| self.store_at_home(value));
        let kept: Vec<Fact> =
            survivors.iter().filter_map(|&value| self.fact_at_home(value)).collect();
        let words = frame_words(&kept);
        self.shuffle(&[self.argument_goals(callee, arguments, words), kept.clone()].concat());
        if callee == Callee::Closure {
            self.load_code(arguments);
        }
        self.keep_only(&kept);

        let program = self.subject.program;
        let by_index = transfer(Op::Tsx, callee).index(Index::Four).says("{=}", &[result]);
        match callee {
            Callee::Function(id) if program[id].linkage == Linkage::Index => self.emit(by_index),
            Callee::Function(_) => self.push(
                &[transfer(Op::Tix, callee).pushing(words).says("{=}", &[result])],
                &kept,
                words,
            ),
            Callee::Closure => {
                let room = Instruction::new(Op::Tnx, Field::Here(2)).pushing(words);
                self.push(&[room, transfer(Op::Tra, callee).says("{=}", &[result])], &kept, words);
            }
            Callee::Routine(_) if words == 1 => self.emit(by_index),
            // The routine may use the push-down list, so the frame must be pushed around it.
            Callee::Routine(_) => self.push_around(vec![by_index], &kept),
        }
        if matches!(callee, Callee::Routine(id) if program[id].is_foreign) {
            self.emit(
                Instruction::new(Op::Tov, Field::Here(1)).says("IT MAY HAVE LEFT OVERFLOW ON", &[]),
            );
        }
        let linkage =
            if let Callee::Routine(_) = callee { Linkage::Public } else { Linkage::Stack };
        self.state.add(Spot::of_result(linkage, program.result_representation(callee)).of(result));
    }

    pub(super) fn tail_call(&mut self, callee: Callee, arguments: &[Operand]) {
        let mut goals = self.argument_goals(callee, arguments, 0);
        goals.extend(self.link_goal());
        self.shuffle(&goals);
        if callee == Callee::Closure {
            self.load_code(arguments);
        }
        self.emit(transfer(Op::Tra, callee).says("A TAIL CALL. ITS VALUE WILL BE OURS", &[]));
    }

    pub(super) fn return_value(&mut self, value: Operand) {
        let function = self.subject.function;
        let goal = Spot::of_result(function.linkage, function.result).of(value);
        self.shuffle(&[goal].into_iter().chain(self.link_goal()).collect::<Vec<_>>());
        let transfer = match function.linkage {
            Linkage::Stack => Instruction::new(Op::Tra, Place::Slot(0)),
            Linkage::Public | Linkage::Index => Instruction::new(Op::Tra, 1).index(Index::Four),
        };
        self.emit(transfer.says("RETURN {}", &[value]));
    }

    pub(super) fn call_quick(&mut self, routine: Field, operands: &[Operand], result: Operand) {
        self.prepare_quick(&quick_operands(operands), result);
        self.finish_quick(routine, result);
    }

    /// Loads the operands of a routine that spoils every register, and nothing in core.
    pub(super) fn prepare_quick(&mut self, operands: &[Fact], result: Operand) {
        let survivors: Vec<Value> =
            self.survivors().filter(|&value| result != value.into()).collect();
        survivors.iter().for_each(|&value| self.store(value));
        let is_kept = |fact: &Fact| {
            fact.is_lasting()
                && fact.operand.as_value().is_some_and(|value| survivors.contains(&value))
        };
        let kept: Vec<Fact> = self.state.facts().filter(is_kept).collect();
        self.shuffle(&[operands, &kept].concat());
        self.keep_only(&kept);
    }

    /// Calls a routine that may make a box.
    pub(super) fn finish_quick(&mut self, routine: Field, result: Operand) {
        self.call_naming_roots(&[Instruction::new(Op::Tsx, routine)
            .index(Index::Four)
            .says("{=}", &[result])]);
        self.state.add(Fact::in_index(result, Index::Two));
        self.state.add(Fact::in_accumulator(result, Form::Clean));
    }

    fn keep_only(&mut self, kept: &[Fact]) {
        self.state.copy(&Default::default());
        kept.iter().for_each(|&fact| self.state.add(fact));
    }

    /// The callee's slots start above the `words` that the call pushes.
    fn argument_goals(&self, callee: Callee, arguments: &[Operand], words: i32) -> Vec<Fact> {
        let Callee::Function(id) = callee else {
            let spots = Spot::standard(arguments.len(), callee == Callee::Closure);
            return spots.zip(arguments).map(|(spot, &argument)| spot.of(argument)).collect();
        };
        let goals = arguments.iter().enumerate().filter_map(|(position, &argument)| {
            let mut goal = self.arrival(id, position)?.of(argument);
            if let Location::Memory(Place::Slot(slot)) = &mut goal.location {
                *slot += words;
            }
            Some(goal)
        });
        goals.collect()
    }

    fn link_goal(&self) -> Option<Fact> {
        self.subject.link.map(|link| Fact::in_index(link.into(), Index::Four))
    }

    /// The test of a closure may have left its code in IR4.
    fn load_code(&mut self, arguments: &[Operand]) {
        if self.state.code == arguments.last().map(|&closure| (closure, Index::Four)) {
            return;
        }
        self.emit(Instruction::on(Op::Cla, Index::Two));
        self.emit(Instruction::on(Op::Pax, Index::Four).says("THE CODE OF THE CLOSURE", &[]));
    }

    /// Runs the instructions, out of line, with a frame pushed that holds the slots among `kept`.
    pub(super) fn push_around(&mut self, mut instructions: Vec<Instruction>, kept: &[Fact]) {
        let words = frame_words(kept);
        let remark = instructions[0].remark;
        instructions.push(Instruction::new(Op::Tra, Place::Slot(0)));
        self.out.set_frame(Default::default());
        let bridge = self.out.aside(instructions);
        self.push(
            &[Instruction { remark, ..Instruction::new(Op::Tix, bridge).pushing(words) }],
            kept,
            words,
        );
    }

    /// Pushes a frame of so many words, the return word among them, by the given transfer.
    fn push(&mut self, transfer: &[Instruction], kept: &[Fact], words: i32) {
        let back = self.out.new_label();
        self.describe_frame();
        let return_word = self
            .out
            .aside([Instruction::new(Op::Txi, back).pushing(words).says("UNSAVE, AND GO ON", &[])]);
        self.emit(Instruction::new(Op::Ldq, return_word).says("THE WAY BACK", &[]));
        self.emit(Instruction::new(Op::Stq, Place::Slot(words)).says("SAVE THE WAY BACK", &[]));
        transfer.iter().for_each(|&instruction| self.emit(instruction));

        let pointers = kept
            .iter()
            .filter(|fact| fact.form != Form::Raw && fact.operand.as_value() != self.subject.link);
        let slots: Vec<i32> = pointers.filter_map(|fact| fact.place()?.slot()).collect();
        for word in (0..=(words - 2).max(0) / MASK_BITS).rev() {
            let bits = slots.iter().filter(|&slot| (slot - 1) / MASK_BITS == word);
            let mask: i32 = bits.map(|slot| 1 << ((slot - 1) % MASK_BITS)).sum();
            let no_room = Instruction::new(Op::Txi, "(PDLX)").decrement(mask);
            self.emit(no_room.says("IF THE PUSH-DOWN LIST IS FULL", &[]));
        }
        self.out.mark(back);
    }
}

/// Where the runtime's quick routines take their operands.
pub(super) fn quick_operands(operands: &[Operand]) -> Vec<Fact> {
    let last = Fact::in_index(operands[operands.len() - 1], Index::Two);
    match *operands {
        [first, _] => vec![Fact::in_accumulator(first, Form::Clean), last],
        _ => vec![last],
    }
}

/// The words of a frame that holds the slots among the facts, and the return word.
fn frame_words(facts: &[Fact]) -> i32 {
    1 + facts.iter().filter_map(|fact| fact.place()?.slot()).max().unwrap_or(0)
}
