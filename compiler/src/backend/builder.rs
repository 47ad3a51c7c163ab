//! Collects a routine's blocks, and writes the sequences that are the same at every level.

use emu704::Op;
use lisp704_runtime::Fault;

use super::instruction::{Field, Frame, Index, Instruction, Label, Line, Location, Remark, Word};
use crate::ir::{Callee, Constant, Kinds, Operand, Operator, SiteId, Test};

/// How many of the cycles of the three transfers after a `CAS` are not spent, on average.
const CYCLES_SKIPPED: f32 = 3.5;

/// Instructions that are entered only at the top. They may leave early, by a transfer.
#[derive(Clone)]
pub struct Block {
    pub label: Label,
    pub lines: Vec<Line>,
    pub end: End,
    /// How often it is guessed to run. Zero for errors and for the calls of the collector.
    pub frequency: f32,
}

#[derive(Clone, Copy)]
pub enum End {
    /// The last line has left the routine, or is no instruction.
    Closed,
    /// The transfer, which is left out if its target comes next.
    Goto(Instruction),
    Fork(Fork),
}

/// A conditional transfer, and where control goes if it is not taken.
#[derive(Clone, Copy)]
pub struct Fork {
    pub transfer: Instruction,
    pub otherwise: Label,
    /// The remark for the opposite transfer.
    pub opposite: Remark,
}

#[derive(Default)]
pub struct Builder {
    pub blocks: Vec<Block>,
    pub frames: Vec<Frame>,
    /// The expression that the next instructions serve.
    pub site: SiteId,
    /// Whether errors of one kind may share an exit, and so lose their own sites.
    pub shares_exits: bool,
    exits: Vec<(ExitKind, Label)>,
    /// On a trial run nothing is kept but this.
    pub tally: Option<Tally>,
    labels: u32,
    /// The block that is being written.
    open: usize,
    frame: u32,
}

/// A fault, the register that holds the offending value, and where the link is.
type ExitKind = (Fault, Option<Index>, Option<Location>);

/// What the code so far would cost.
#[derive(Default)]
pub struct Tally {
    pub cycles: f32,
    pub words: u32,
    /// Of the open block: how often it runs, and whether it is empty.
    frequency: f32,
    is_empty: bool,
}

impl Builder {
    /// One that only counts.
    pub fn for_trial() -> Self {
        Self { tally: Some(Tally::default()), ..Self::default() }
    }

    /// One in which the first so many labels are spoken for.
    pub fn with_labels(labels: u32) -> Self {
        Self { labels, ..Self::default() }
    }

    pub fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn open(&mut self, label: Label, frequency: f32) {
        if let Some(tally) = &mut self.tally {
            (tally.frequency, tally.is_empty) = (frequency, true);
            return;
        }
        self.open = self.blocks.len();
        self.blocks.push(Block { label, lines: Vec::new(), end: End::Closed, frequency });
    }

    /// Opens a block for the end of the routine. Yields what [`Self::resume`] needs to come back.
    pub fn digress(&mut self, label: Label) -> usize {
        let interrupted = self.open;
        self.open(label, 0.0);
        interrupted
    }

    pub fn resume(&mut self, interrupted: usize) {
        self.open = interrupted;
    }

    /// Sets what a debugger is told about the next instructions.
    pub fn set_frame(&mut self, frame: Frame) {
        if self.frames.get(self.frame as usize) != Some(&frame) {
            self.frame = self.frames.len() as u32;
            self.frames.push(frame);
        }
    }

    pub fn emit(&mut self, instruction: Instruction) {
        if let Some(tally) = &mut self.tally {
            tally.cycles += tally.frequency * instruction.cycles() as f32;
            (tally.words, tally.is_empty) = (tally.words + 1, false);
            return;
        }
        let line = Line::Instruction(self.stamp(instruction));
        self.blocks[self.open].lines.push(line);
    }

    pub fn mark(&mut self, label: Label) {
        if self.tally.is_none() {
            self.blocks[self.open].lines.push(Line::Label(label));
        }
    }

    pub fn goto(&mut self, target: Label) {
        self.goto_saying(target, Remark::default());
    }

    pub fn goto_saying(&mut self, target: Label, remark: Remark) {
        if let Some(tally) = &mut self.tally {
            // The layout removes about half of the transfers, and all from empty blocks.
            tally.cycles += if tally.is_empty { 0.0 } else { tally.frequency };
            return;
        }
        let transfer = Instruction { remark, ..Instruction::new(Op::Tra, target) };
        self.blocks[self.open].end = End::Goto(self.stamp(transfer));
    }

    /// Ends the block. The remarks are for the transfer and for its opposite.
    pub fn fork(
        &mut self,
        transfer: Instruction,
        otherwise: Label,
        [remark, opposite]: [&'static str; 2],
        operands: &[Operand],
    ) {
        if self.tally.is_some() {
            return self.emit(transfer);
        }
        let transfer = self.stamp(transfer.says(remark, operands));
        let fork = Fork { transfer, otherwise, opposite: Remark::new(opposite, operands) };
        self.blocks[self.open].end = End::Fork(fork);
    }

    /// Sets words aside, for the end of the routine, and yields their label.
    pub fn aside(&mut self, words: impl IntoIterator<Item = Instruction>) -> Label {
        let label = self.new_label();
        if self.tally.is_none() {
            let lines = words.into_iter().map(|word| Line::Instruction(self.stamp(word))).collect();
            self.blocks.push(Block { label, lines, end: End::Closed, frequency: 0.0 });
        }
        label
    }

    /// The label of a call of the fault's exit, with the offending value if there is one.
    pub fn error_exit(&mut self, fault: Fault, culprit: Option<(Index, Operand)>) -> Label {
        let link = self.frames.get(self.frame as usize).and_then(|frame| frame.link);
        let kind = (fault, culprit.map(|(index, _)| index), link);
        if let Some(&(_, label)) =
            self.exits.iter().find(|(known, _)| self.shares_exits && *known == kind)
        {
            return label;
        }
        let blame = culprit.map(|(index, value)| {
            Instruction::on(Op::Pxd, index).says("{}, FOR THE MESSAGE", &[value])
        });
        let label = self.aside(blame.into_iter().chain([fail(fault)]));
        self.exits.extend(self.shares_exits.then_some((kind, label)));
        label
    }

    /// Fails unless the value in the index register is of an allowed kind.
    pub fn check(
        &mut self,
        index: Index,
        value: Operand,
        [allowed, possible]: [Kinds; 2],
        fault: Fault,
    ) {
        let (failed, passed) = (self.error_exit(fault, Some((index, value))), self.new_label());
        let (steps, rest) = kind_steps(allowed, possible);
        if steps.is_empty() && !rest {
            self.emit(Instruction::new(Op::Tra, failed));
        }
        for (position, mut step) in steps.iter().copied().enumerate() {
            if step.holds && position + 1 == steps.len() {
                step = Step { above: !step.above, holds: false, ..step };
            }
            let transfer = step.transfer(index, if step.holds { passed } else { failed });
            self.emit(transfer.says(step.remarks()[0], &[value]));
        }
        if steps.iter().rev().skip(1).any(|step| step.holds) {
            self.mark(passed);
        }
    }

    /// Ends the block with a test of the kind of the value in the index register.
    pub fn test_kind(
        &mut self,
        index: Index,
        value: Operand,
        [kinds, possible]: [Kinds; 2],
        targets: [Label; 2],
    ) {
        let target = |holds: bool| targets[usize::from(!holds)];
        let (steps, rest) = kind_steps(kinds, possible);
        let Some((last, earlier)) = steps.split_last() else { return self.goto(target(rest)) };
        for step in earlier {
            self.emit(step.transfer(index, target(step.holds)).says(step.remarks()[0], &[value]));
        }
        self.fork(last.transfer(index, target(last.holds)), target(rest), last.remarks(), &[value]);
    }

    /// Ends the block with a test that the value in the index register is a constant.
    pub fn test_constant(
        &mut self,
        index: Index,
        value: Operand,
        constant: Constant,
        [yes, no]: [Label; 2],
    ) {
        let operands = [value, constant.into()];
        let above =
            Instruction::new(Op::Txh, no).index(index).decrement(Field::Pointer(constant, 0));
        self.emit(above.says("IF {} IS NOT {}, BUT ABOVE IT", &operands));
        let at =
            Instruction::new(Op::Txh, yes).index(index).decrement(Field::Pointer(constant, -1));
        self.fork(at, no, ["IF {} IS {}", "IF {} IS NOT {}, BUT BELOW IT"], &operands);
    }

    /// Ends the block with `CAS y`, which keeps the AC, and the three ways out of it.
    pub fn compare(
        &mut self,
        word: Field,
        [x, y]: [Operand; 2],
        [greater, equal, less]: [Label; 3],
    ) {
        // At most one of the transfers runs, and the layout removes the last.
        if let Some(tally) = &mut self.tally {
            tally.cycles -= tally.frequency * CYCLES_SKIPPED;
        }
        self.emit(Instruction::new(Op::Cas, word).says("COMPARE {} WITH {}", &[x, y]));
        self.emit(Instruction::new(Op::Tra, greater).says("  GREATER", &[]));
        self.emit(Instruction::new(Op::Tra, equal).says("  EQUAL", &[]));
        self.goto(less);
    }

    /// Ends the block with a test for a closure. It spoils the AC, and leaves the code in the other
    /// index register.
    pub fn test_closure(
        &mut self,
        index: Index,
        value: Operand,
        arity: u16,
        [yes, no]: [Label; 2],
    ) {
        let code = index.other();
        let refuse =
            |op, index, bound: Field| Instruction::new(op, no).index(index).decrement(bound);
        self.emit(
            refuse(Op::Txl, index, upper_bound(Kinds::INTEGER)).says("IF {} IS AN ATOM", &[value]),
        );
        self.emit(Instruction::on(Op::Cla, index));
        self.emit(Instruction::on(Op::Pax, code).says("THE CAR OF A CLOSURE IS ITS CODE", &[]));
        self.emit(refuse(Op::Txl, code, upper_bound(Kinds::OTHER_SYMBOL)));
        self.emit(refuse(Op::Txh, code, upper_bound(Kinds::CODE)));
        self.emit(Instruction::new(Op::Cla, -1).index(code).says("ITS NUMBER OF ARGUMENTS", &[]));
        if arity > 0 {
            let expected = Word::integer(i64::from(arity) << 18);
            self.emit(Instruction::new(Op::Sub, expected).says("LESS THE NUMBER GIVEN", &[]));
        }
        let remarks = ["IF IT TAKES THESE", "IF IT TAKES MORE OR FEWER"];
        self.fork(Instruction::new(Op::Tze, yes), no, remarks, &[]);
    }

    /// Ends the block with a test by the runtime, whose operands are in the AC and IR2.
    pub fn test_by_runtime(&mut self, test: Test, operands: &[Operand], [yes, no]: [Label; 2]) {
        let (routine, remark) = match test {
            Test::Less => ("(LESS)", "IS {} LESS THAN {}"),
            Test::Greater => ("(MORE)", "IS {} GREATER THAN {}"),
            Test::NumberEqual => ("(EQN)", "DOES {} EQUAL {}"),
            Test::Eql => ("(EQL)", "IS {} EQL TO {}"),
            Test::Same => ("(SAME)", "DOES {} EQUAL {}"),
            _ => unreachable!("{test:?} is open code"),
        };
        self.emit(Instruction::new(Op::Tsx, routine).index(Index::Four).says(remark, operands));
        self.emit(Instruction::new(Op::Tra, no).says("NO", &[]));
        self.goto(yes);
    }

    fn stamp(&self, instruction: Instruction) -> Instruction {
        Instruction { site: self.site, frame: self.frame, ..instruction }
    }
}

/// The call of an error exit. It links by IR2, so that IR4 is left for the backtrace.
pub fn fail(fault: Fault) -> Instruction {
    Instruction::new(Op::Tsx, fault.exit()).index(Index::Two).says(fault.remark(), &[])
}

/// The call that puts the AC in a new cell, and leaves that in IR2.
pub fn closed_cons() -> Instruction {
    Instruction::new(Op::Tsx, "(NEW)").index(Index::Four).taking_cell()
}

/// The runtime's routine for arithmetic on any numbers.
pub fn arithmetic_routine(operator: Operator) -> Field {
    Field::Runtime(match operator {
        Operator::Add => "(ADD)",
        Operator::Subtract => "(SUB)",
        Operator::Multiply => "(MPY)",
        Operator::Quotient => "(DIV)",
        Operator::Remainder => "(REM)",
    })
}

/// A transfer to the callee. The code of a closure must be in IR4.
pub fn transfer(op: Op, callee: Callee) -> Instruction {
    match callee {
        Callee::Function(id) => Instruction::new(op, Field::Function(id)),
        Callee::Routine(id) => Instruction::new(op, Field::Routine(id)),
        Callee::Closure => Instruction::on(op, Index::Four),
    }
}

/// One comparison in a test of kinds.
#[derive(Clone, Copy)]
struct Step {
    /// The kind whose last pointer is compared with.
    bound: Kinds,
    /// Whether it transfers on the pointers above that, or on the others.
    above: bool,
    /// The outcome of the test, if it transfers.
    holds: bool,
}

impl Step {
    fn transfer(self, index: Index, target: Label) -> Instruction {
        let op = if self.above { Op::Txh } else { Op::Txl };
        Instruction::new(op, target).index(index).decrement(upper_bound(self.bound))
    }

    fn remarks(self) -> [&'static str; 2] {
        let [below, above] = match self.bound {
            Kinds::NIL => ["IF {} IS NIL", "IF {} IS NOT NIL"],
            Kinds::F => ["IF {} IS F OR NIL", "IF {} IS NEITHER F NOR NIL"],
            Kinds::OTHER_SYMBOL => ["IF {} IS A SYMBOL", "IF {} IS NOT A SYMBOL"],
            Kinds::CODE => ["IF {} IS NEITHER NUMBER NOR CELL", "IF {} IS A NUMBER OR CELL"],
            Kinds::FLOAT => ["IF {} IS NEITHER INTEGER NOR CELL", "IF {} IS AN INTEGER OR CELL"],
            _ => ["IF {} IS AN ATOM", "IF {} IS A CELL"],
        };
        if self.above { [above, below] } else { [below, above] }
    }
}

/// The comparisons that tell `kinds` from the rest of what is possible, and the outcome if none
/// of them transfers. Cells are told first, as the likeliest, unless the search is for a number.
fn kind_steps(kinds: Kinds, possible: Kinds) -> (Vec<Step>, bool) {
    let above = kinds != Kinds::NUMBER;
    let mut order: Vec<Kinds> = possible.iter().collect();
    if above {
        order.reverse();
    }
    let changes =
        order.windows(2).filter(|pair| kinds.overlaps(pair[0]) != kinds.overlaps(pair[1]));
    let steps = changes.map(|pair| {
        let (lower, higher) = if above { (pair[1], pair[0]) } else { (pair[0], pair[1]) };
        let bound =
            if higher == Kinds::CELL && lower != Kinds::NIL { Kinds::INTEGER } else { lower };
        Step { bound, above, holds: kinds.overlaps(pair[0]) }
    });
    (steps.collect(), order.last().is_some_and(|&last| kinds.overlaps(last)))
}

/// The greatest pointer of a kind of atom.
fn upper_bound(kind: Kinds) -> Field {
    match kind {
        Kinds::NIL => Field::Number(0),
        Kinds::F => Field::Pointer(Constant::F, 0),
        Kinds::OTHER_SYMBOL => Field::Complement("(SYM)"),
        Kinds::CODE => Field::Complement("(CODE)"),
        Kinds::FLOAT => Field::Complement("(FLO)"),
        _ => Field::Complement("(ATOM)"),
    }
}
