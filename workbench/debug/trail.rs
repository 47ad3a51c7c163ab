//! Follows calls and returns as the machine runs.
//!
//! The push-down list holds the frames of recursive routines. The link of any other, or of one in
//! machine language, may be anywhere; so the place of each call is noted as it is made.

use emu704::word::{self, complement};
use emu704::{Accumulator, Machine, Op};
use lisp704_compiler::{Binding, Held, Registers};

use super::subject::Subject;

/// Plain SAP may use `TSX` as a transfer that never returns. So many calls are kept, and so many
/// of the latest are searched for the one that a return ends.
const MOST_CALLS: usize = 1 << 16;
const NEAR_CALLS: usize = 64;

#[derive(Default)]
pub struct Trail {
    /// The instructions that made the active calls, the outermost first.
    pub calls: Vec<Snapshot>,
    /// The instruction that this call executed last, or the one by which it called another.
    pub previous: Option<u16>,
    /// The last instruction of the program's that ran, and how many calls were then active.
    pub departure: Option<(Snapshot, usize)>,
    /// By depth, the arguments with which a routine was entered.
    arguments: Vec<Vec<Binding>>,
    /// The instruction that was about to run when last seen, and how many had run.
    last: Option<(Snapshot, u64)>,
}

/// The registers as an instruction finds them.
#[derive(Clone, Copy)]
pub struct Snapshot {
    pub place: u16,
    pub instruction: u64,
    pub ac: Accumulator,
    pub mq: u64,
    indices: [u16; 3],
}

impl Trail {
    /// Yields whether an instruction has run since the last time.
    pub fn observe(&mut self, machine: &Machine, subject: &Subject) -> bool {
        let now = Snapshot::of(machine);
        let Some((last, executed)) = self.last.replace((now, machine.instructions())) else {
            return false;
        };
        if executed == machine.instructions() {
            return false;
        }
        if subject.is_in(|memory| &memory.program, last.place) {
            self.departure = Some((last, self.calls.len()));
        }
        self.previous = Some(last.place);
        if last.is(Op::Tsx) || last.pushes_return_word(now, machine, subject) {
            self.call(last, subject);
        } else if now.place != last.place + 1
            && let Some(ended) = self.ended_call(last, now, subject)
        {
            self.previous = Some(self.calls[ended].place);
            self.calls.truncate(ended);
        }
        self.note_arguments(now, machine, subject);
        true
    }

    /// An argument as it was when the call at that depth began.
    pub fn argument(&self, depth: usize, name: &str) -> Option<Held> {
        Some(self.arguments.get(depth)?.iter().find(|binding| &*binding.name == name)?.held)
    }

    fn note_arguments(&mut self, now: Snapshot, machine: &Machine, subject: &Subject) {
        let (Some(map), Some(memory)) = (&subject.map, &subject.memory) else { return };
        if now.place == memory.collection_begins {
            // What only we remember is about to be reclaimed.
            let heaps = [
                &memory.free_storage,
                &memory.integer_boxes,
                &memory.float_boxes,
                &memory.new_symbols,
            ];
            let is_mortal = |binding: &Binding| match binding.held {
                Held::Pointer(value) => heaps.iter().any(|heap| heap.contains(&complement(value))),
                _ => false,
            };
            self.arguments.iter_mut().for_each(|each| each.retain(|binding| !is_mortal(binding)));
        }
        let Some(spot) = subject.spot(now.place) else { return };
        let opening = map.opening(spot.routine);
        if now.place <= opening.start {
            self.arguments.resize(self.calls.len(), Vec::new());
            // Each time round a loop may be another call.
            let mut bindings = match opening.has_loop || spot.is_prologue {
                true => Vec::new(),
                false => map.bindings(&[now.registers()], |address| machine.word(address)),
            };
            self.arguments.push(bindings.pop().unwrap_or_default());
        }
    }

    fn call(&mut self, from: Snapshot, subject: &Subject) {
        self.previous = None;
        let starts_item =
            subject.memory.as_ref().is_some_and(|memory| memory.starts_items(from.place));
        if starts_item {
            return self.calls.clear();
        }
        if self.calls.len() == MOST_CALLS {
            self.calls.drain(..MOST_CALLS / 2);
        }
        self.calls.push(from);
    }

    /// The call from which a transfer returns, if it does.
    fn ended_call(&self, from: Snapshot, to: Snapshot, subject: &Subject) -> Option<usize> {
        let in_program = |place| subject.is_in(|memory| &memory.program, place);
        if subject.memory.as_ref().is_some_and(|memory| memory.is_return_word(from.place)) {
            return self
                .calls
                .iter()
                .rposition(|call| !call.is(Op::Tsx) && call.index(1) == to.index(1));
        }
        let is_compiled = subject.spot(from.place).is_some();
        let leaves_runtime =
            subject.is_in(|memory| &memory.runtime, from.place) && in_program(to.place);
        let tag = word::tag(from.instruction);
        if from.is(Op::Tra) && tag != 0 && (!is_compiled || word::address(from.instruction) == 1) {
            // A caught error abandons any number of calls.
            let reach = if leaves_runtime { MOST_CALLS } else { NEAR_CALLS };
            let mut calls = self.calls.iter().enumerate().rev().take(reach);
            let linked = calls
                .find(|(_, call)| call.is(Op::Tsx) && complement(call.place) == from.index(tag));
            if let Some((position, _)) = linked {
                return Some(position);
            }
        }
        if leaves_runtime {
            return self.calls.iter().rposition(|call| in_program(call.place));
        }
        // By an address that the routine has planted.
        let latest =
            self.calls.last().filter(|call| call.is(Op::Tsx) && call.place + 1 == to.place);
        latest.filter(|_| !is_compiled && !in_program(from.place)).map(|_| self.calls.len() - 1)
    }
}

impl Snapshot {
    pub fn of(machine: &Machine) -> Self {
        Self {
            place: machine.location(),
            instruction: machine.word(machine.location()),
            ac: machine.ac(),
            mq: machine.mq(),
            indices: [machine.index(1), machine.index(2), machine.index(4)],
        }
    }

    /// The OR of the index registers that a tag names.
    pub fn index(&self, tag: u8) -> u16 {
        let [one, two, four] = self.indices;
        let if_named = |bit: u8, index| if tag & bit == 0 { 0 } else { index };
        if_named(1, one) | if_named(2, two) | if_named(4, four)
    }

    pub fn registers(&self) -> Registers {
        Registers {
            place: self.place,
            accumulator: Some(self.ac.word()),
            push_down_pointer: self.index(1),
            indices: [Some(self.index(2)), Some(self.index(4))],
        }
    }

    /// Whether a call only pushes a frame, round a call that the routine then makes out of line.
    pub fn stays_in_its_routine(&self, subject: &Subject) -> bool {
        let target = word::address(self.instruction);
        let routine = subject.map.as_ref().zip(subject.spot(target));
        self.is(Op::Tix)
            && routine.is_some_and(|(map, spot)| map.routines()[spot.routine].entry != target)
    }

    fn is(&self, op: Op) -> bool {
        Op::decode(self.instruction) == Some(op)
    }

    /// `STQ PDL+n,1 / TIX F,1,n`, or the like with `TNX`.
    fn pushes_return_word(&self, next: Self, machine: &Machine, subject: &Subject) -> bool {
        next.index(1) < self.index(1)
            && (self.is(Op::Tix) || self.is(Op::Tnx))
            && subject.is_in(|memory| &memory.program, self.place)
            && Op::decode(machine.word(self.place - 1)) == Some(Op::Stq)
    }
}
