//! The generator of `-O0`: the compiler of the 1960 paper's fourth section.
//!
//! Every value has a fixed cell. Each instruction of the IR loads its operands from their cells
//! and stores its result in its own, except that a result which is used at once stays in a register.

use emu704::Op;
use lisp704_runtime::Fault;

use super::builder::{Builder, arithmetic_routine, closed_cons, fail, transfer};
use super::homes::Homes;
use super::instruction::Index::{Four, Two};
use super::instruction::{
    Field, Form, Frame, Instruction, Label, Location, Place, Remark, Routine, Word,
};
use super::layout;
use crate::analysis::{CallGraph, Liveness, predecessors};
use crate::ir::{self, BlockId, Callee, Exit, Function, FunctionId, Operand, Program, Test, Value};

pub fn generate(program: &Program) -> Vec<Routine> {
    let calls = CallGraph::new(program);
    program.output_order().into_iter().map(|id| routine(program, &calls, id)).collect()
}

fn routine(program: &Program, calls: &CallGraph, id: FunctionId) -> Routine {
    let function = &program[id];
    let liveness = Liveness::new(function);
    let mut out = Builder::default();
    out.shares_exits = function.favours_size;
    let mut plain = Plain {
        id,
        function,
        homes: Homes::new(id, function, &liveness, |_| None),
        uses: function.use_counts(),
        labels: function.block_ids().map(|_| out.new_label()).collect(),
        epilogue: None,
        out,
        frame: Frame { link: Some(Location::Index(Four)), ..Frame::default() },
        in_accumulator: None,
        in_index: None,
    };
    let mut frames_after: Vec<Frame> = Vec::new();
    for (block, sources) in function.block_ids().zip(predecessors(function)) {
        plain.out.open(plain.labels[block.index()], 1.0);
        (plain.in_accumulator, plain.in_index) = (None, None);
        if block == BlockId::ENTRY {
            plain.enter();
        } else {
            // A dead variable can still be shown, unless some path here may have overwritten it.
            plain.frame = frames_after[sources[0].index()].clone();
            plain.frame.variables.retain(|known| {
                let on_every_path = |source: &BlockId| {
                    frames_after
                        .get(source.index())
                        .is_some_and(|frame| frame.variables.contains(known))
                };
                sources.iter().all(on_every_path) || liveness.before(block, 0).contains(&known.0)
            });
            function[block].parameters.iter().for_each(|&parameter| plain.declare(parameter));
        }
        plain.block(block, |callee| calls.reenters(program, id, callee));
        frames_after.push(plain.frame.clone());
    }
    if let Some(epilogue) = plain.epilogue {
        plain.out.open(epilogue, 1.0);
        plain.out.site = function.entry_site();
        plain.out.set_frame(Frame { variables: Vec::new(), ..plain.frame.clone() });
        plain.leave(Instruction::new(Op::Tra, 1).index(Four).says("RETURN", &[]));
    }
    let Builder { blocks, frames, .. } = plain.out;
    let lines = layout::as_written(blocks);
    Routine { function: id, lines, cells: plain.homes.cells, frames, contract: None }
}

struct Plain<'a> {
    id: FunctionId,
    function: &'a Function,
    homes: Homes,
    uses: Vec<u32>,
    labels: Vec<Label>,
    /// The one UNSAVE that all returns share, if there is a frame.
    epilogue: Option<Label>,
    out: Builder,
    frame: Frame,
    /// What the AC's decrement holds, the rest being zero; and what IR2 holds.
    in_accumulator: Option<Operand>,
    in_index: Option<Operand>,
}

impl Plain<'_> {
    /// SAVE, keep the link, and copy the arguments to their cells.
    fn enter(&mut self) {
        let function = self.function;
        let link = Place::Link(self.id);
        self.out.site = function.entry_site();
        self.out.set_frame(self.frame.clone());
        if let Some(save) = function.instructions().next().filter(|first| first.op == ir::Op::Save)
        {
            let values = save.operands.iter().filter_map(|operand| operand.as_value());
            let mut saved: Vec<Place> =
                values.map(|value| self.homes.of(value)).chain([link]).collect();
            saved.sort_unstable();
            saved.dedup();
            let full = self.out.error_exit(Fault::PushDownList, None);
            let push = Instruction::new(Op::Tnx, full).pushing(saved.len() as i32);
            self.emit(push.says("SAVE. MAKE ROOM ON THE PUSH-DOWN LIST", &[]));
            for (cell, slot) in slots(&saved) {
                self.emit(
                    Instruction::new(Op::Cla, cell)
                        .says("  AN OUTER CALL STILL NEEDS THIS WORD", &[]),
                );
                self.emit(Instruction::new(Op::Sto, slot));
            }
            self.frame.saved = saved;
            let returns = function.blocks.iter().any(|block| block.terminator.exit == Exit::Return);
            self.epilogue = returns.then(|| self.out.new_label());
        }
        if spoils_link(function) {
            self.emit(Instruction::new(Op::Sxd, link).index(Four).says("KEEP THE WAY BACK", &[]));
            self.frame.link = Some(Location::Memory(link));
            self.out.set_frame(self.frame.clone());
        }
        for (number, &parameter) in (1..).zip(function.parameters()) {
            self.emit(Instruction::new(Op::Cla, Place::Argument(number)));
            self.in_accumulator = Some(parameter.into());
            self.store(parameter);
        }
    }

    fn block(&mut self, id: BlockId, reenters: impl Fn(Callee) -> bool) {
        let block = &self.function[id];
        let is_code = |each: &&ir::Instruction| !matches!(each.op, ir::Op::Save | ir::Op::Unsave);
        let mut instructions = block.instructions.iter().filter(is_code).peekable();
        while let Some(instruction) = instructions.next() {
            self.out.site = instruction.site;
            self.out.set_frame(self.frame.clone());
            if matches!(instruction.op, ir::Op::Call(callee) if reenters(callee)) {
                let Frame { saved, variables, .. } = &mut self.frame;
                variables.retain(|&(value, ..)| saved.contains(&self.homes.of(value)));
            }
            self.instruction(instruction);
            let Some(result) = instruction.result else { continue };
            let wanted_next = match instructions.peek() {
                Some(next) => {
                    next.operands.first().filter(|_| takes_first_from_a_register(next.op))
                }
                None => block.terminator.operands.first().filter(|_| {
                    !matches!(block.terminator.exit, Exit::Jump(_))
                        || block.terminator.operands.len() == 1
                }),
            };
            let is_passing =
                self.uses[result.index()] == u32::from(wanted_next == Some(&result.into()));
            if self.in_index != Some(result.into()) {
                self.in_accumulator = Some(result.into());
            }
            if !is_passing || self.function.name_of(result).is_some() {
                self.store(result);
            }
        }
        self.out.site = block.terminator.site;
        self.out.set_frame(self.frame.clone());
        self.terminator(&block.terminator);
    }

    /// Leaves the result, if there is one, in IR2 or else in the AC.
    fn instruction(&mut self, instruction: &ir::Instruction) {
        let operands = &instruction.operands[..];
        let result = [instruction.result.map_or(Operand::NIL, Operand::from)];
        match instruction.op {
            ir::Op::Copy => self.load(operands[0]),
            ir::Op::Check { allowed, possible, fault } => {
                self.load_index(operands[0]);
                self.out.check(Two, operands[0], [allowed, possible], fault);
            }
            // CLA 0,2 / PAX 0,2
            ir::Op::Car | ir::Op::Cdr => {
                self.load_index(operands[0]);
                self.emit(
                    Instruction::on(Op::Cla, Two).says("THE CELL THAT {} POINTS TO", operands),
                );
                let half = if instruction.op == ir::Op::Car { Op::Pax } else { Op::Pdx };
                self.emit(Instruction::on(half, Two).says("{=}", &result));
                (self.in_accumulator, self.in_index) = (None, Some(result[0]));
            }
            ir::Op::SetCar | ir::Op::SetCdr => {
                self.load_index(operands[0]);
                self.load(operands[1]);
                if instruction.op == ir::Op::SetCar {
                    self.emit(Instruction::new(Op::Ars, 18));
                    self.emit(Instruction::on(Op::Sta, Two).says("IS NOW THE CAR OF {}", operands));
                } else {
                    self.emit(Instruction::on(Op::Std, Two).says("IS NOW THE CDR OF {}", operands));
                }
                self.in_accumulator = None;
            }
            ir::Op::Cons => self.cons(operands, result[0]),
            ir::Op::Load(global) => {
                self.emit(Instruction::new(Op::Cla, Place::Global(global)).says("{}", &result))
            }
            ir::Op::Store(global) => {
                self.load(operands[0]);
                self.emit(
                    Instruction::new(Op::Sto, Place::Global(global))
                        .says("SET {}", &[Operand::Shared(global)]),
                );
            }
            ir::Op::Arithmetic(operator) => {
                self.call_quick(arithmetic_routine(operator), operands, result[0])
            }
            ir::Op::Quick(routine) => self.call_quick(Field::Routine(routine), operands, result[0]),
            ir::Op::Call(callee) => {
                self.pass_arguments(callee, operands);
                let call = match callee {
                    Callee::Closure => {
                        Instruction::new(Op::Tsx, self.out.aside([through_index_two()]))
                    }
                    _ => transfer(Op::Tsx, callee),
                };
                self.out.set_frame(self.frame.clone());
                self.emit(call.index(Four).says("{=}", &result));
                self.in_index = None;
            }
            op => unreachable!("{op:?} is made only by the optimiser"),
        }
    }

    /// The operands are in their cells, where the collector finds them.
    fn cons(&mut self, operands: &[Operand], result: Operand) {
        if !self.function.favours_size {
            self.emit(
                Instruction::new(Op::Lxd, "FREE").index(Two).says("THE FIRST FREE CELL", &[]),
            );
            self.emit(
                Instruction::new(Op::Txh, Field::Here(2))
                    .index(Two)
                    .decrement(0)
                    .says("IF THERE IS ONE", &[]),
            );
            self.emit(
                Instruction::new(Op::Tsx, "(GC2)").index(Two).says("GET MORE FREE CELLS", &[]),
            );
            self.emit(Instruction::on(Op::Cla, Two).says("ITS CDR IS THE NEXT FREE ONE", &[]));
            let take = Instruction::new(Op::Std, "FREE").taking_cell();
            self.emit(take.says("THE NEXT IS NOW THE FIRST", &[]));
            self.in_accumulator = None;
        }
        self.in_index = None;
        self.load(operands[0]);
        self.emit(Instruction::new(Op::Ars, 18).says("  IN THE ADDRESS", &[]));
        self.emit(
            Instruction::new(Op::Ora, self.word(operands[1]))
                .says("{} IN THE DECREMENT", &operands[1..]),
        );
        let store =
            if self.function.favours_size { closed_cons() } else { Instruction::on(Op::Sto, Two) };
        self.emit(store.says("IT BECOMES {=}", &[result]));
        (self.in_accumulator, self.in_index) = (None, Some(result));
    }

    fn call_quick(&mut self, routine: Field, operands: &[Operand], result: Operand) {
        self.load_quick_operands(operands);
        self.emit(Instruction::new(Op::Tsx, routine).index(Four).says("{=}", &[result]));
        (self.in_accumulator, self.in_index) = (Some(result), Some(result));
    }

    fn load_quick_operands(&mut self, operands: &[Operand]) {
        if let [first, _] = *operands {
            self.load(first);
        }
        self.load_index(operands[operands.len() - 1]);
    }

    /// For a closure, leaves its code in IR2.
    fn pass_arguments(&mut self, callee: Callee, arguments: &[Operand]) {
        for (number, &argument) in (1..).zip(arguments) {
            self.load(argument);
            self.emit(Instruction::new(Op::Sto, Place::Argument(number)));
        }
        if let (Callee::Closure, Some(&closure)) = (callee, arguments.last()) {
            self.load_index(closure);
            self.emit(Instruction::on(Op::Cla, Two));
            self.emit(Instruction::on(Op::Pax, Two).says("THE CODE OF {}", &[closure]));
        }
    }

    fn terminator(&mut self, terminator: &ir::Terminator) {
        let operands = &terminator.operands[..];
        match terminator.exit {
            Exit::Jump(target) => {
                self.pass_to_block(operands, &self.function[target].parameters);
                self.out.goto(self.labels[target.index()]);
            }
            Exit::Branch(test, targets) => {
                self.branch(test, operands, targets.map(|to| self.labels[to.index()]))
            }
            Exit::Return => {
                self.load(operands[0]);
                match self.epilogue {
                    Some(epilogue) => {
                        self.out.goto_saying(epilogue, Remark::new("RETURN {}", operands))
                    }
                    None => self.leave(
                        Instruction::new(Op::Tra, 1).index(Four).says("RETURN {}", operands),
                    ),
                }
            }
            Exit::TailCall(callee) => {
                self.pass_arguments(callee, operands);
                let call = if callee == Callee::Closure {
                    through_index_two()
                } else {
                    transfer(Op::Tra, callee)
                };
                self.leave(call.says("A TAIL CALL. ITS VALUE WILL BE OURS", &[]));
            }
            Exit::Fail(fault) => {
                operands.iter().for_each(|&culprit| self.load(culprit));
                self.emit(fail(fault));
            }
            Exit::Unreachable => self.emit(Instruction::new(Op::Htr, Field::Here(0))),
        }
    }

    /// Restores the link, does the UNSAVE, and transfers. The AC and IR2 are not touched.
    fn leave(&mut self, transfer: Instruction) {
        if let Some(Location::Memory(link)) = self.frame.link {
            self.emit(Instruction::new(Op::Lxd, link).index(Four).says("THE WAY BACK", &[]));
        }
        let saved = self.frame.saved.clone();
        // Only an UNSAVE takes the variables from their cells.
        let variables = if saved.is_empty() { self.frame.variables.clone() } else { Vec::new() };
        let leaving = Frame { link: Some(Location::Index(Four)), variables, ..Frame::default() };
        self.out.set_frame(Frame { saved: saved.clone(), ..leaving.clone() });
        for (position, (cell, slot)) in slots(&saved).enumerate() {
            self.emit(Instruction::new(Op::Ldq, slot).says(
                if position == 0 { "UNSAVE. GIVE THE OUTER CALL ITS WORDS BACK" } else { "" },
                &[],
            ));
            self.emit(Instruction::new(Op::Stq, cell));
        }
        if !saved.is_empty() {
            self.emit(
                Instruction::new(Op::Txi, Field::Here(1))
                    .pushing(saved.len() as i32)
                    .says("POP THEM OFF THE PUSH-DOWN LIST", &[]),
            );
        }
        self.out.set_frame(leaving);
        self.emit(transfer);
    }

    fn pass_to_block(&mut self, arguments: &[Operand], parameters: &[Value]) {
        let moves = arguments.iter().copied().zip(parameters.iter().copied());
        let is_unstored = |argument: Operand| {
            arguments.len() == 1 && [self.in_accumulator, self.in_index].contains(&Some(argument))
        };
        let moves: Vec<(Operand, Value)> = moves
            .filter(|&(from, to)| is_unstored(from) || self.word(from) != self.word(to.into()))
            .collect();
        let clashes = moves.iter().enumerate().any(|(position, &(from, _))| {
            moves[..position]
                .iter()
                .any(|&(_, earlier)| self.word(earlier.into()) == self.word(from))
        });
        if clashes {
            // The argument cells are idle between calls.
            self.pass_arguments(
                Callee::Function(self.id),
                &moves.iter().map(|each| each.0).collect::<Vec<_>>(),
            );
        }
        for (number, (argument, parameter)) in (1..).zip(moves) {
            match clashes {
                true => self.emit(Instruction::new(Op::Cla, Place::Argument(number))),
                false => self.load(argument),
            }
            self.emit(Instruction::new(Op::Sto, self.homes.of(parameter)));
        }
    }

    fn branch(&mut self, test: Test, operands: &[Operand], targets @ [yes, no]: [Label; 2]) {
        match test {
            Test::Is { kinds, possible } => {
                self.load_index(operands[0]);
                self.out.test_kind(Two, operands[0], [kinds, possible], targets);
            }
            Test::Takes(arity) => {
                self.load_index(operands[0]);
                self.out.test_closure(Two, operands[0], arity, targets);
            }
            Test::Eq => {
                self.load(operands[0]);
                self.emit(
                    Instruction::new(Op::Sub, self.word(operands[1]))
                        .says("COMPARE IT WITH {}", &operands[1..]),
                );
                self.out.fork(
                    Instruction::new(Op::Tze, yes),
                    no,
                    ["IF {} IS {}", "IF {} IS NOT {}"],
                    operands,
                );
            }
            _ => {
                self.load_quick_operands(operands);
                self.out.test_by_runtime(test, operands, targets);
            }
        }
    }

    fn load(&mut self, operand: Operand) {
        if self.in_accumulator.replace(operand) != Some(operand) {
            let load = match self.in_index == Some(operand) {
                true => Instruction::on(Op::Pxd, Two),
                false => Instruction::new(Op::Cla, self.word(operand)),
            };
            self.emit(load.says("{}", &[operand]));
        }
    }

    fn load_index(&mut self, operand: Operand) {
        if self.in_index.replace(operand) != Some(operand) {
            let load = match self.in_accumulator == Some(operand) {
                true => Instruction::on(Op::Pdx, Two),
                false => Instruction::new(Op::Lxd, self.word(operand)).index(Two),
            };
            self.emit(load.says("{}", &[operand]));
        }
    }

    fn store(&mut self, value: Value) {
        let store = match self.in_accumulator == Some(value.into()) {
            true => Instruction::new(Op::Sto, self.homes.of(value)),
            false => Instruction::new(Op::Sxd, self.homes.of(value)).index(Two),
        };
        self.emit(store.says("KEEP {}", &[value.into()]));
        self.declare(value);
    }

    /// Tells a debugger that the value is in its cell.
    fn declare(&mut self, value: Value) {
        if let Some(name) = self.function.name_of(value) {
            let home = Location::Memory(self.homes.of(value));
            let variables = &mut self.frame.variables;
            variables
                .retain(|&(older, at, _)| at != home && self.function.name_of(older) != Some(name));
            variables.push((value, home, Form::Clean));
        }
    }

    /// The word whose decrement holds the operand.
    fn word(&self, operand: Operand) -> Field {
        match operand {
            Operand::Value(value) => self.homes.of(value).into(),
            Operand::Constant(constant) => Word::InDecrement(constant).into(),
            Operand::Shared(global) => Place::Global(global).into(),
        }
    }

    fn emit(&mut self, instruction: Instruction) {
        self.out.emit(instruction);
    }
}

fn through_index_two() -> Instruction {
    Instruction::on(Op::Tra, Two).says("TO THE CODE OF THE CLOSURE", &[])
}

/// Each saved cell, and its word on the push-down list.
fn slots(saved: &[Place]) -> impl Iterator<Item = (Place, Place)> {
    saved.iter().copied().zip((1 - saved.len() as i32..).map(Place::Slot))
}

fn takes_first_from_a_register(op: ir::Op) -> bool {
    op != ir::Op::Cons
}

fn spoils_link(function: &Function) -> bool {
    let calls = |op| match op {
        ir::Op::Cons => function.favours_size,
        _ => matches!(op, ir::Op::Call(_) | ir::Op::Arithmetic(_) | ir::Op::Quick(_)),
    };
    let is_open_code = |exit| !matches!(exit, Exit::Branch(test, _) if !matches!(test, Test::Is { .. } | Test::Eq));
    function.instructions().any(|instruction| calls(instruction.op))
        || !function.blocks.iter().all(|block| is_open_code(block.terminator.exit))
}
