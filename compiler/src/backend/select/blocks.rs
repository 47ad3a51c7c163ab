//! Writes a block, from the states in which its predecessors ended.

use super::recall::Outcome;
use super::selector::Selector;
use super::state::{Fact, State};
use super::subject::Edge;
use crate::backend::builder::{arithmetic_routine, fail};
use crate::backend::instruction::{Field, Form, Instruction};
use crate::ir::{self, BlockId, Exit, Hazards, Kinds, Op, Operand, Operator, Test, Value};

impl Selector<'_> {
    pub(super) fn write_function(&mut self) {
        let mut outcomes = Vec::new();
        for block in self.subject.function.block_ids() {
            let outcome = self.write_block(block, |earlier| &outcomes[earlier.index()]);
            outcomes.push(outcome);
        }
    }

    /// `earlier` gives the outcomes of the blocks before this one.
    pub(super) fn write_block<'o>(
        &mut self,
        id: BlockId,
        earlier: impl Fn(BlockId) -> &'o Outcome,
    ) -> Outcome {
        let subject = self.subject;
        self.block = id;
        self.next_step();
        let pattern = self.enter(id, &earlier);
        self.instructions(id);
        self.next_step();
        self.terminator(id);
        let exit = std::mem::take(&mut self.state).in_order();

        let successors = subject.function[id].terminator.successors().iter().enumerate();
        for (position, &header) in successors.filter(|&(_, &target)| target <= id) {
            let pattern = if header == id { &pattern } else { &earlier(header).pattern };
            self.conform(Edge { source: id, position }, &exit, header, pattern);
        }
        Outcome { pattern, exit, choices: std::mem::take(&mut self.choices) }
    }

    /// Opens the block's code, with the state that it starts in. Yields its pattern.
    fn enter<'o>(&mut self, id: BlockId, earlier: impl Fn(BlockId) -> &'o Outcome) -> Vec<Fact> {
        let subject = self.subject;
        let edges = subject.entries[id.index()].iter().filter(|edge| edge.source < id);
        let ways: Vec<(Edge, &State)> =
            edges.map(|&edge| (edge, &earlier(edge.source).exit)).collect();
        let frequency = subject.frequencies.of_block(id).max(f32::MIN_POSITIVE);
        if subject.is_join(id) {
            let pattern = self.meet(id, &ways);
            self.out.open(subject.label_of(id), frequency);
            return pattern;
        }
        self.out.open(ways[0].0.label(), frequency);
        self.follow(ways[0].0, ways[0].1);
        Vec::new()
    }

    fn instructions(&mut self, id: BlockId) {
        let subject = self.subject;
        let block = &subject.function[id];
        self.begin(subject.liveness.before(id, 0), &[]);
        self.out.site =
            block.instructions.first().map_or(block.terminator.site, |first| first.site);
        for &parameter in &block.parameters {
            self.store_if_eager(parameter);
        }
        // Some instructions are written together with the one before.
        let mut done = 0;
        for (index, instruction) in block.instructions.iter().enumerate() {
            self.next_step();
            if index < done || matches!(instruction.op, Op::Save | Op::Unsave) {
                continue;
            }
            self.out.site = instruction.site;
            self.out.shares_exits = subject.function.favours_size
                && subject.program[instruction.site].inlined_at.is_none();
            if let Some(results) = both_results(&block.instructions[index..]) {
                done = index + 2;
                self.begin(subject.liveness.before(id, done), &instruction.operands);
                self.divide_once([instruction.operands[0], instruction.operands[1]], results);
                continue;
            }
            done = index + self.nest_at(index);
            if done > index + 1 && self.choose(true) {
                self.nest(&block.instructions[index..done], index);
            } else {
                done = index + 1;
                self.begin(subject.liveness.before(id, done), &instruction.operands);
                self.operation(instruction);
            }
            self.begin(self.live, &[]);
            if let Some(result) = block.instructions[done - 1].result {
                self.store_if_eager(result);
            }
        }
    }

    /// To store a value as soon as it is made may spare a store in each turn of a loop.
    fn store_if_eager(&mut self, value: Value) {
        let outlasts_block = self.subject.liveness.after(self.block).binary_search(&value).is_ok();
        if outlasts_block && self.fact_at_home(value).is_none() && self.choose(false) {
            self.store_at_home(value);
        }
    }

    fn terminator(&mut self, id: BlockId) {
        let terminator = &self.subject.function[id].terminator;
        let operands = &terminator.operands[..];
        self.out.site = terminator.site;
        self.begin(self.subject.liveness.after(id), operands);
        self.describe_frame();
        let labels = [0, 1].map(|position| Edge { source: id, position }.label());
        match terminator.exit {
            Exit::Jump(_) => return self.out.goto(labels[0]),
            Exit::Branch(test, _) => {
                self.branch(test, operands, labels);
                let tested = operands.iter().find(|operand| operand.as_value().is_some());
                self.state.tested = tested
                    .filter(|_| matches!(test, Test::Is { .. } | Test::Eq))
                    .and_then(|&operand| self.state.index_of(operand));
                return self.begin(self.live, &[]);
            }
            Exit::Return => self.return_value(operands[0]),
            Exit::TailCall(callee) => self.tail_call(callee, operands),
            Exit::Fail(fault) => {
                for &culprit in operands {
                    self.load(culprit, Form::Decrement);
                }
                self.emit(fail(fault));
            }
            Exit::Unreachable => {
                let halt = Instruction::new(emu704::Op::Htr, Field::Here(0));
                self.emit(halt.says("NEVER REACHED", &[]));
            }
        }
        self.state = State::default();
    }

    fn operation(&mut self, instruction: &ir::Instruction) {
        let operands = &instruction.operands[..];
        let result = instruction.result.map_or(Operand::NIL, Operand::from);
        match instruction.op {
            Op::Check { allowed, possible, fault } => {
                let index = self.load_any_index(operands[0]);
                self.describe_frame();
                self.out.check(index, operands[0], [allowed, possible], fault);
                if allowed & possible == Kinds::NIL {
                    self.state.add(Fact::in_index(Operand::NIL, index));
                }
            }
            Op::Car => self.fetch(operands[0], result, Form::Address),
            Op::Cdr => self.fetch(operands[0], result, Form::Decrement),
            Op::SetCar => self.replace(operands[0], operands[1], Form::Address),
            Op::SetCdr => self.replace(operands[0], operands[1], Form::Decrement),
            Op::Cons => {
                self.cons(operands[0], operands[1], result, self.subject.function.favours_size)
            }
            Op::NextCell(head) => self.next_cell(head, operands[0], result),
            Op::FinishList(_) => self.finish_list(operands[0], operands[1], result),
            Op::Load(global) => self.load_global(global, result),
            Op::Store(global) => self.store_global(global, operands[0]),
            Op::Integer(operator, hazards) => {
                self.integer(operator, hazards, [operands[0], operands[1]], result)
            }
            Op::Box { small, signed } => self.box_integer(operands[0], small, signed, result),
            Op::Float(operator) => self.float(operator, [operands[0], operands[1]], result),
            Op::ToFloat => self.convert_to_float(operands[0], result),
            Op::BoxFloat => self.box_float(operands[0], result),
            Op::Unbox => self.unbox(operands[0], result),
            Op::Arithmetic(operator) => {
                self.call_quick(arithmetic_routine(operator), operands, result);
            }
            Op::Quick(routine) if self.subject.program[routine].is_open_skip => {
                self.skip(operands[0], operands[1], result);
            }
            Op::Quick(routine) => self.call_quick(Field::Routine(routine), operands, result),
            Op::Call(callee) => self.call(callee, operands, result),
            op => unreachable!("an earlier pass removes {op:?}"),
        }
    }
}

/// The quotient and the remainder, if the instructions start by taking both of the same operands.
fn both_results(instructions: &[ir::Instruction]) -> Option<[(Operand, Hazards); 2]> {
    let [first, second, ..] = instructions else { return None };
    match (first.op, second.op) {
        (Op::Integer(Operator::Quotient, one), Op::Integer(Operator::Remainder, other))
            if first.operands == second.operands && first.operands[1].as_shift().is_none() =>
        {
            Some([(first.result?.into(), one), (second.result?.into(), other)])
        }
        _ => None,
    }
}
