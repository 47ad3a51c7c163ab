//! A function's code while it is being searched for, and the changes that might improve it.

use std::rc::Rc;

use super::allocation::{Allocation, Arrival, Edit, Preference};
use super::recall::{Recall, Writing};
use super::selector::Selector;
use super::subject::Subject;
use crate::backend::builder::Builder;
use crate::backend::instruction::{Form, Index};
use crate::ir::{BlockId, Callee, FunctionId, Operand, Value};

/// What a word of code costs, in cycles a call. It settles ties, and rules cold code.
const WORD_COST: f32 = 0.03;
const SCARCE_WORD_COST: f32 = 4.0;

/// About how many blocks a trial of a single choice writes.
const FEW_BLOCKS: f32 = 6.0;

/// A function as its allocation has it so far.
pub struct Draft<'a> {
    pub subject: &'a Subject<'a>,
    pub allocation: Allocation,
    /// By block; as are the next two.
    pub writings: Vec<Rc<Writing>>,
    recalls: Vec<Recall>,
    /// Whether the block has changed since its choices were last listed.
    pub is_fresh: Vec<bool>,
    /// By value, the link last: the blocks in which it lives.
    ranges: Vec<Vec<BlockId>>,
}

pub enum Change {
    Prefer(Vec<Value>, Preference),
    /// As `Prefer`, and the parameters beside them that had the register get what these had.
    Exchange(Vec<Value>, Preference),
    /// As `Exchange`, for the AC, and in this form.
    Accumulate(Vec<Value>, Form),
    Shape(Vec<Value>, Form),
    /// Goes against one choice, or no longer does.
    Dissent(Edit),
}

/// Which changes to list.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Those to where a value would rather be.
    Values,
    /// Those, and those to single choices.
    All,
}

impl<'a> Draft<'a> {
    pub fn new((subject, allocation): (&'a Subject<'a>, Allocation)) -> Self {
        let function = subject.function;
        let mut ranges = vec![Vec::new(); function.value_count() + 1];
        for block in function.block_ids() {
            let entering = subject.liveness.before(block, 0).iter().copied();
            for value in entering.chain(function[block].definitions()).chain(subject.link) {
                ranges[value.index()].push(block);
                ranges[value.index()].dedup();
            }
        }
        let count = function.blocks.len();
        Self {
            subject,
            allocation,
            writings: (0..count).map(|_| Rc::default()).collect(),
            recalls: (0..count).map(|_| Recall::default()).collect(),
            is_fresh: vec![true; count],
            ranges,
        }
    }

    /// The block as things stand, and whether it had to be written anew.
    pub fn write(&mut self, block: BlockId, conventions: &[Vec<Arrival>]) -> (Rc<Writing>, bool) {
        let given = self.given(block);
        if let Some(known) = self.recalls[block.index()].find(&given, &self.allocation, conventions)
        {
            return (known, false);
        }
        let out = Builder::for_trial();
        let mut selector = Selector::new(self.subject, &self.allocation, conventions, out);
        let outcome =
            selector.write_block(block, |earlier| &self.writings[earlier.index()].outcome);
        let tally = selector.out.tally.unwrap_or_default();
        let word_cost =
            if self.subject.function.favours_size { SCARCE_WORD_COST } else { WORD_COST };
        let cost = tally.cycles + word_cost * tally.words as f32;
        let premises = selector.premises.into_inner();
        (self.recalls[block.index()].add(&given, premises, outcome, cost), true)
    }

    /// All that the block's code depends on, but for its premises.
    fn given(&self, block: BlockId) -> Vec<u32> {
        let sources = self.subject.entries[block.index()].iter().map(|edge| edge.source);
        let exits = sources.filter(|&it| it < block).map(|it| self.writings[it.index()].exit);
        let targets = self.subject.function[block].terminator.successors().iter();
        let patterns =
            targets.filter(|&&it| it < block).map(|it| self.writings[it.index()].pattern);
        let mut given = Vec::with_capacity(self.allocation.dissents[block.index()].len() + 8);
        given.extend(exits.chain(patterns));
        given.extend_from_slice(&self.allocation.dissents[block.index()]);
        given
    }

    /// Each function that the block calls, and the blocks in which the arguments are made ready.
    pub fn calls_in(&self, id: BlockId) -> Vec<(FunctionId, Vec<BlockId>)> {
        let blocks = |arguments: &[Operand]| {
            let values = arguments.iter().filter_map(|argument| argument.as_value());
            values.flat_map(|value| &self.ranges[value.index()]).copied().chain([id]).collect()
        };
        let direct = self.subject.function[id].calls().filter_map(|call| match call {
            (Callee::Function(callee), arguments) => Some((callee, blocks(arguments))),
            _ => None,
        });
        direct.collect()
    }

    /// The blocks whose code the edit may alter at first hand.
    pub fn blocks_under<'e>(&'e self, edit: &'e Edit) -> Vec<&'e BlockId> {
        match edit {
            Edit::Dissent { block, .. } => vec![block],
            Edit::Prefer(value, _) | Edit::Shape(value, _) => {
                let range = &self.ranges[value.index()];
                // What is passed to a parameter follows its preference.
                let sources =
                    range.iter().take(1).flat_map(|born| &self.subject.entries[born.index()]);
                range.iter().chain(sources.map(|edge| &edge.source)).collect()
            }
        }
    }

    pub fn freshen(&mut self, block: BlockId) {
        self.is_fresh[block.index()] = true;
        for edge in &self.subject.entries[block.index()] {
            self.is_fresh[edge.source.index()] = true;
        }
    }

    /// The changes that could matter and have not been tried as things stand, each with a weight.
    pub fn changes(&self, scope: Scope) -> Vec<(f32, Change)> {
        let subject = self.subject;
        let mut changes = Vec::new();
        let classes = subject.homes.classes.iter().map(Vec::as_slice);
        let members = classes.clone().filter(|class| class.len() > 1).flat_map(|it| it.chunks(1));
        for values in classes.chain(subject.link.as_slice().chunks(1)).chain(members) {
            let blocks = || values.iter().flat_map(|value| &self.ranges[value.index()]);
            if blocks().any(|block| self.is_fresh[block.index()]) {
                let frequencies = blocks().map(|&block| subject.frequencies.of_block(block));
                let busiest = frequencies.fold(0.0, f32::max);
                // Alone, these come in order of use. Among the single choices, a trial that writes
                // many blocks must wait its turn.
                let weight = match scope {
                    Scope::Values => busiest,
                    Scope::All => busiest * (FEW_BLOCKS / blocks().count() as f32).min(2.0),
                };
                changes.extend(self.changes_to(values).into_iter().map(|change| (weight, change)));
            }
        }
        if scope == Scope::Values {
            return changes;
        }
        for block in subject.function.block_ids().filter(|block| self.is_fresh[block.index()]) {
            let weight = subject.frequencies.of_block(block);
            for (step, &count) in self.writings[block.index()].outcome.choices.iter().enumerate() {
                let edits = (0..count).map(|choice| Edit::Dissent { block, step, choice });
                changes.extend(edits.map(|edit| (weight, Change::Dissent(edit))));
            }
        }
        changes
    }

    /// The changes to values that jumps pass to one another.
    fn changes_to(&self, values: &[Value]) -> Vec<Change> {
        let subject = self.subject;
        let mut changes = Vec::new();
        let arrives = values.iter().any(|&value| !self.parameters_beside(value).is_empty());
        let is_pointer = Some(values[0]) != subject.link && !subject.is_raw(values[0]);
        let suits_address = values.iter().any(|value| subject.usage[value.index()].suits_address);
        let forms = [Form::Decrement, Form::Clean, Form::Address, Form::CleanAddress];
        let forms = &forms[..if suits_address { 4 } else { 2 }];
        let is_kept = |value: &Value| {
            self.ranges[value.index()].len() > 1 || subject.usage[value.index()].saved > 0.0
        };
        if is_pointer && values.iter().any(is_kept) {
            // A fixed cell is always clean.
            let has_slot = !subject.home(values[0]).is_fixed();
            let forms = forms.iter().filter(|form| has_slot || form.is_clean());
            changes.extend(forms.map(|&form| Change::Shape(values.to_vec(), form)));
        }
        let passes_joins =
            || self.ranges[values[0].index()].iter().skip(1).any(|&it| subject.is_join(it));
        if !arrives && Some(values[0]) != subject.link && !passes_joins() {
            return changes;
        }
        let indices = Index::BOTH.into_iter().filter(|_| !subject.is_raw(values[0]));
        for register in indices.map(Preference::Index).chain([Preference::Accumulator]) {
            changes.push(Change::Exchange(values.to_vec(), register));
        }
        if arrives && is_pointer {
            changes.extend(forms.iter().map(|&form| Change::Accumulate(values.to_vec(), form)));
        }
        changes.push(Change::Prefer(values.to_vec(), Preference::Memory));
        changes
    }

    /// If the value is a parameter, all those of its block.
    fn parameters_beside(&self, value: Value) -> &[Value] {
        let born = self.ranges[value.index()].first();
        let parameters = born.map_or(&[][..], |&block| &self.subject.function[block].parameters);
        if parameters.contains(&value) { parameters } else { &[] }
    }

    pub fn edits(&self, change: &Change) -> Vec<Edit> {
        let preference_of = |value: Value| self.allocation.preference(value.into());
        let prefer = |values: &[Value], preference| -> Vec<Edit> {
            let changing = values.iter().filter(|&&value| preference_of(value) != preference);
            changing.map(|&value| Edit::Prefer(value, preference)).collect()
        };
        let shape = |values: &[Value], form| -> Vec<Edit> {
            let changing = values.iter().filter(|it| self.allocation.forms[it.index()] != form);
            changing.map(|&value| Edit::Shape(value, form)).collect()
        };
        let exchange = |values: &[Value], register| {
            let beside = values.iter().flat_map(|&value| self.parameters_beside(value));
            let ousted = beside
                .copied()
                .filter(|other| !values.contains(other) && preference_of(*other) == register);
            let ousted: Vec<Value> = ousted.collect();
            [prefer(&ousted, preference_of(values[0])), prefer(values, register)].concat()
        };
        match change {
            Change::Dissent(edit) => vec![*edit],
            Change::Shape(values, form) => shape(values, *form),
            Change::Accumulate(values, form) => {
                [exchange(values, Preference::Accumulator), shape(values, *form)].concat()
            }
            Change::Prefer(values, preference) => prefer(values, *preference),
            Change::Exchange(values, register) => exchange(values, *register),
        }
    }
}
