//! Gives arithmetic on numbers of unknown kind a path of open code, for when they are integers.
//!
//! ```text
//! t = plus x, 1   =>   if x is integer then b1 else b2
//!                      b1: t1 = #plus x, 1 checked;  jump b3(t1)
//!                      b2: t2 = plus x, 1;  jump b3(t2)
//! ```
//!
//! The runtime still serves floats, and reports what is no number. But in the loops and recursions
//! of a program that holds floats, the other path is open too: it makes both operands floats, and
//! computes with those. `thread_tests` then joins the open paths of one expression, so that its
//! numbers stay raw.
//!
//! Needs: types applied, so that what is left to the runtime may meet a float.
//! Ensures: types are applied to the new paths.

use super::apply_types::apply_types;
use crate::analysis::{CallGraph, Facts, Frequencies, Room, Type, infer_types};
use crate::edit::restore_single_assignment;
use crate::ir::{
    Block, BlockId, Exit, Function, Instruction, Kinds, MAX_FRACTION, Op, Operand, Operator,
    Program, RoutineId, SiteId, Terminator, Test, Value,
};

/// A function with more operations than this leaves its floats to the runtime.
const MOST_WITH_FLOATS: usize = 16;

pub fn open_arithmetic(program: &mut Program) {
    let (room, to_float) = (Room::new(program), program.routine("(FLT)"));
    let is_worthwhile = |it: &Function| runtime_calls(it, to_float) > 0 && room.lets_grow(it);
    if !program.functions.iter().any(is_worthwhile) {
        return;
    }
    let (facts, calls) = (infer_types(program), CallGraph::new(program));
    let holds_floats = program.holds_floats();
    for id in program.function_ids() {
        let (function, facts) = (&mut program[id], &facts[id.0 as usize]);
        if !is_worthwhile(function) || facts.operands.is_empty() {
            continue;
        }
        let frequencies = Frequencies::new(function);
        let has_room = holds_floats && runtime_calls(function, to_float) <= MOST_WITH_FLOATS;
        for block in function.block_ids() {
            let is_hot = calls.is_recursive(id) || frequencies.loop_depth(block) > 0;
            let opens_floats = has_room && is_hot;
            Opener { function, to_float, opens_floats, site: SiteId::NOWHERE }.block(block, facts);
        }
        restore_single_assignment(function);
    }
    apply_types(program);
}

/// How many of its steps call the runtime's arithmetic.
fn runtime_calls(function: &Function, to_float: RoutineId) -> usize {
    let computes = |op| matches!(op, Op::Arithmetic(_)) || op == Op::Quick(to_float);
    function.instructions().filter(|each| computes(each.op)).count()
        + function.blocks.iter().filter(|block| is_comparison(block.terminator.exit)).count()
}

fn is_comparison(exit: Exit) -> bool {
    matches!(exit, Exit::Branch(Test::NumberEqual | Test::Less | Test::Greater, _))
}

/// Adds blocks from the last to the first, so each method is told where control goes next, and
/// yields where its own code starts. A value may be defined in several of them.
struct Opener<'a> {
    function: &'a mut Function,
    to_float: RoutineId,
    opens_floats: bool,
    site: SiteId,
}

impl Opener<'_> {
    /// Works from the end, so that what is left of the block keeps its types.
    fn block(&mut self, id: BlockId, facts: &Facts) {
        let count = self.function[id].instructions.len();
        for (index, &types) in facts.operands[id.index()].iter().enumerate().rev() {
            if !types.iter().all(|each| each.kinds.overlaps(Kinds::INTEGER)) {
                continue;
            }
            let start = match index == count {
                true => self.comparison(id, types),
                false => self.instruction(id, index, types),
            };
            if let Some(start) = start {
                let jump = Terminator::new(Exit::Jump(start), Vec::new(), self.site);
                self.function[id].terminator = jump;
            }
        }
    }

    fn comparison(&mut self, id: BlockId, types: [Type; 2]) -> Option<BlockId> {
        let comparison = self.function[id].terminator.clone();
        self.site = comparison.site;
        let step = |operands| Block::ending(Terminator { operands, ..comparison.clone() });
        is_comparison(comparison.exit)
            .then(|| self.by_kinds(step, &comparison.operands, types, self.opens_floats))
    }

    fn instruction(&mut self, id: BlockId, index: usize, types: [Type; 2]) -> Option<BlockId> {
        let sum = self.function[id].instructions[index].clone();
        let converts = self.opens_floats && sum.op == Op::Quick(self.to_float);
        if !converts && !matches!(sum.op, Op::Arithmetic(_)) {
            return None;
        }
        let block = &mut self.function[id];
        let instructions = block.instructions.drain(index..).skip(1).collect();
        let rest = Block { instructions, ..Block::ending(block.terminator.clone()) };
        let rest = self.function.add_block(rest);
        self.site = sum.site;
        if converts {
            let float = sum.result.unwrap_or_else(|| self.function.add_pointer());
            return Some(self.convert(sum.operands[0], types[0], float, rest));
        }
        let step = |operands| Block {
            instructions: vec![Instruction { operands, ..sum.clone() }],
            ..Block::jump(rest, Vec::new(), sum.site)
        };
        let opens_floats = self.opens_floats && sum.op != Op::Arithmetic(Operator::Remainder);
        Some(self.by_kinds(step, &sum.operands, types, opens_floats))
    }

    /// Adds the step twice, behind tests that lead to the first if the operands are integers.
    fn by_kinds(
        &mut self,
        step: impl Fn(Vec<Operand>) -> Block,
        operands: &[Operand],
        types: [Type; 2],
        opens_floats: bool,
    ) -> BlockId {
        let mut open = self.function.add_block(step(operands.to_vec()));
        let other = if opens_floats {
            let floats: Vec<Value> = operands.iter().map(|_| self.function.add_pointer()).collect();
            let last = self.function.add_block(step(floats.iter().map(|&it| it.into()).collect()));
            (0..2).rfold(last, |next, at| self.convert(operands[at], types[at], floats[at], next))
        } else {
            self.function.add_block(step(operands.to_vec()))
        };
        for (&operand, known) in operands.iter().zip(types).rev().filter(|it| !it.1.is_integer()) {
            let test = Test::Is { kinds: Kinds::INTEGER, possible: known.kinds };
            open = self.branch(test, vec![operand], [open, other]);
        }
        open
    }

    /// Makes `float` of a number. The runtime serves a huge integer, and reports what is no number.
    fn convert(&mut self, number: Operand, known: Type, float: Value, next: BlockId) -> BlockId {
        let ways = [Op::Copy, Op::ToFloat, Op::Quick(self.to_float)];
        let [already, open, by_runtime] = ways.map(|op| {
            let instructions = vec![Instruction::new(Some(float), op, vec![number], self.site)];
            self.function.add_block(Block { instructions, ..Block::jump(next, vec![], self.site) })
        });
        let below = |bound| vec![number, Operand::integer(bound)];
        let is = |kinds| Test::Is { kinds, possible: known.kinds };
        let fits = self.branch(Test::IntegerLess, below(MAX_FRACTION + 1), [open, by_runtime]);
        let fits = self.branch(Test::IntegerLess, below(-MAX_FRACTION), [by_runtime, fits]);
        let no_float = self.branch(is(Kinds::INTEGER), vec![number], [fits, by_runtime]);
        self.branch(is(Kinds::FLOAT), vec![number], [already, no_float])
    }

    fn branch(&mut self, test: Test, operands: Vec<Operand>, targets: [BlockId; 2]) -> BlockId {
        let branch = Terminator::new(Exit::Branch(test, targets), operands, self.site);
        self.function.add_block(Block::ending(branch))
    }
}
