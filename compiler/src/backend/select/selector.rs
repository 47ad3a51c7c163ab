//! What the modules that write code all work on.

use std::cell::RefCell;

use emu704::Op;

use super::allocation::{Allocation, Arrival, Preference, Premise, Spot};
use super::state::State;
use super::subject::Subject;
use crate::backend::builder::Builder;
use crate::backend::instruction::{Field, Form, Frame, Index, Instruction, Location, Place};
use crate::ir::{BlockId, FunctionId, Operand, Value};

/// Room is made for so many at once, since a selector is made for each trial of a block.
const USUAL_PREMISES: usize = 16;
const USUAL_OPERANDS: usize = 8;

/// Writes the code for one function by one allocation.
pub struct Selector<'a> {
    pub subject: &'a Subject<'a>,
    allocation: &'a Allocation,
    /// For each function, where each of its arguments goes.
    conventions: &'a [Vec<Arrival>],
    /// What has been asked of those two.
    pub premises: RefCell<Vec<Premise>>,
    pub out: Builder,
    pub state: State,
    /// The block that is being written.
    pub block: BlockId,
    /// The values that must outlast this operation, sorted.
    pub live: &'a [Value],
    /// The operands that this operation has yet to use.
    pub unused: Vec<Operand>,
    /// For each index register: whether this operation relies on it, and whether it will destroy it.
    pub pinned: [bool; 2],
    pub doomed: [bool; 2],
    /// The words that a shuffle is filling, and what with.
    pub reserved: Vec<(Place, Operand)>,
    /// For each step of the block so far, how many choices it has met.
    pub choices: Vec<u8>,
    /// A bit for each choice that this step has yet to meet.
    pub dissents: u32,
}

impl<'a> Selector<'a> {
    pub fn new(
        subject: &'a Subject<'a>,
        allocation: &'a Allocation,
        conventions: &'a [Vec<Arrival>],
        out: Builder,
    ) -> Self {
        Self {
            subject,
            allocation,
            conventions,
            premises: RefCell::new(Vec::with_capacity(USUAL_PREMISES)),
            out,
            state: State::default(),
            block: BlockId::ENTRY,
            live: &[],
            unused: Vec::with_capacity(USUAL_OPERANDS),
            pinned: [false; 2],
            doomed: [false; 2],
            reserved: Vec::new(),
            choices: Vec::new(),
            dissents: 0,
        }
    }

    pub fn preference(&self, operand: Operand) -> Preference {
        let preference = self.allocation.preference(operand);
        if let Some(value) = operand.as_value() {
            self.rely_on(Premise::Prefers(value, preference));
        }
        preference
    }

    /// Whether the value's home holds it in the address.
    pub fn rests_in_address(&self, value: Value) -> bool {
        self.rely_on_form(value);
        self.allocation.forms[value.index()].is_in_address()
    }

    pub fn resting_spot(&self, value: Value) -> Spot {
        self.rely_on_form(value);
        self.allocation.resting_spot(self.subject, value)
    }

    /// Where a function takes the argument in this position.
    pub fn arrival(&self, id: FunctionId, position: usize) -> Arrival {
        let arrival = self.conventions[id.0 as usize][position];
        self.rely_on(Premise::Takes(id, position, arrival));
        arrival
    }

    /// Where one of this function's blocks takes its arguments.
    pub fn arrivals(&self, block: BlockId) -> Vec<Arrival> {
        let parameters = &self.subject.function[block].parameters;
        if block == BlockId::ENTRY {
            return (0..parameters.len()).map(|each| self.arrival(self.subject.id, each)).collect();
        }
        for &parameter in parameters {
            self.rely_on(Premise::Prefers(parameter, self.allocation.preference(parameter.into())));
            self.rely_on_form(parameter);
        }
        self.allocation.arrivals(self.subject, block, None)
    }

    fn rely_on_form(&self, value: Value) {
        self.rely_on(Premise::HasForm(value, self.allocation.forms[value.index()]));
    }

    /// Notes an answer without which this code could not be recalled in place of being written again.
    fn rely_on(&self, premise: Premise) {
        let mut premises = self.premises.borrow_mut();
        if !self.is_final() && premises.last() != Some(&premise) {
            premises.push(premise);
        }
    }

    /// Whether the code is to be kept. A trial only counts what it costs.
    pub fn is_final(&self) -> bool {
        self.out.tally.is_none()
    }

    /// Starts the block's next step: its entry, an instruction, or its exit.
    pub fn next_step(&mut self) {
        self.dissents = self.allocation.dissents[self.block.index()][self.choices.len()];
        self.choices.push(0);
    }

    /// Makes a choice: as the rule of thumb has it, unless the allocation dissents.
    pub fn choose(&mut self, rule_of_thumb: bool) -> bool {
        let dissents = self.dissents & 1 == 1;
        self.dissents >>= 1;
        if let Some(count) = self.choices.last_mut() {
            *count = (*count + 1).min(u32::BITS as u8);
        }
        rule_of_thumb != dissents
    }

    /// Starts on an operation, forgetting the values that are needed no more.
    pub fn begin(&mut self, live: &'a [Value], operands: &[Operand]) {
        self.live = live;
        self.unused.clear();
        self.unused.extend(operands);
        (self.pinned, self.doomed) = ([false; 2], [false; 2]);
        let mut state = std::mem::take(&mut self.state);
        state.retain(|fact| match fact.operand {
            Operand::Value(_) => self.is_needed(fact.operand),
            Operand::Constant(_) | Operand::Shared(_) => fact.place().is_none(),
        });
        let is_useful = |operand: Operand| operand.as_value().is_none() || self.is_needed(operand);
        state.fetched = state.fetched.filter(|&cell| is_useful(cell));
        state.quotient = state.quotient.filter(|&(operand, _)| is_useful(operand));
        state.code = state.code.filter(|&(closure, _)| is_useful(closure));
        self.state = state;
    }

    pub fn emit(&mut self, instruction: Instruction) {
        use Op::{Dvp, Fad, Fdp, Fmp, Fsb, Ldq, Lls, Lrs, Mpy, Tsx};
        if matches!(instruction.op, Ldq | Lls | Lrs | Mpy | Dvp | Fad | Fsb | Fmp | Fdp | Tsx) {
            self.state.quotient = None;
        }
        self.describe_frame();
        self.out.emit(instruction);
    }

    /// Brings the operand, which that word holds in that form, to the MQ.
    pub fn load_quotient(&mut self, operand: Operand, word: Field, form: Form) {
        if self.state.quotient != Some((operand, form)) {
            self.emit(Instruction::new(Op::Ldq, word).says("{}", &[operand]));
            self.state.quotient = Some((operand, form));
        }
    }

    /// Tells a debugger where the variables are from here on.
    pub fn describe_frame(&mut self) {
        if !self.is_final() {
            return;
        }
        let function = self.subject.function;
        let mut frame = Frame::default();
        // Core outlasts the registers, so a place there is the better one to tell of.
        let mut facts: Vec<_> = self.state.facts().collect();
        facts.sort_by_key(|fact| !fact.is_lasting());
        let mut described = vec![false; function.value_count()];
        for fact in facts {
            let Some(value) = fact.operand.as_value() else { continue };
            if Some(value) == self.subject.link {
                frame.link = frame.link.or(Some(fact.location));
            } else if function.name_of(value).is_some()
                && !std::mem::replace(&mut described[value.index()], true)
            {
                frame.variables.push((value, fact.location, fact.form));
            }
        }
        self.out.set_frame(frame);
    }

    pub fn is_needed(&self, operand: Operand) -> bool {
        operand.as_value().is_some_and(|value| {
            self.live.binary_search(&value).is_ok()
                || Some(value) == self.subject.link
                || self.unused.iter().any(|each| each.as_value() == Some(value))
        })
    }

    pub fn outlasts(&self, operand: Operand) -> bool {
        operand.as_value().is_some_and(|value| self.live.binary_search(&value).is_ok())
    }

    /// The values that must outlast this operation, the link among them.
    pub fn survivors(&self) -> impl Iterator<Item = Value> + use<'_, 'a> {
        self.live.iter().copied().chain(self.subject.link)
    }

    pub fn pin(&mut self, index: Index) {
        self.pinned[index as usize] = true;
    }

    /// Keeps the index register through which an address reaches its word.
    pub fn pin_under(&mut self, address: Field) {
        if let Field::Place(Place::Under(index)) = address {
            self.pin(index);
        }
    }

    /// Whether an index register can be written with no more ado.
    pub fn is_spare(&self, index: Index) -> bool {
        let location = Location::Index(index);
        !self.pinned[index as usize]
            && !self
                .state
                .facts()
                .any(|fact| fact.depends_on(location) && self.is_needed(fact.operand))
    }
}
