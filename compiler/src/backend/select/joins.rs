//! Agrees on a state where paths meet.
//!
//! One of the paths sets the pattern, and code on the other edges conforms to it.

use emu704::Op;

use super::allocation::Preference;
use super::selector::Selector;
use super::state::{Fact, State};
use super::subject::Edge;
use crate::backend::instruction::{Form, Index, Instruction, Label, Location, Place};
use crate::ir::{BlockId, Exit, Kinds, Operand, Test, Value};

/// An edge, and what is true on it.
type Way<'a> = (Edge, &'a State);

impl Selector<'_> {
    /// Writes the code on the edges that lead forward to a join, or to the function. Yields the
    /// pattern, and leaves the state in which the block starts.
    pub(super) fn meet(&mut self, block: BlockId, ways: &[Way]) -> Vec<Fact> {
        let pattern = self.pattern(block, ways);
        let mut common: Option<State> = None;
        for &(edge, state) in ways {
            self.conform(edge, state, block, &pattern);
            // The edges that close a loop have yet to be written, so only the pattern is sure.
            if !self.subject.is_loop_header(block) {
                let arrived = self.on_arrival(edge, block);
                common = Some(match common {
                    Some(common) => common.intersection(&arrived),
                    None => arrived,
                });
            }
        }
        self.state = common.unwrap_or_default();
        for &fact in &pattern {
            if !self.state.holds(fact) {
                self.state.add(fact);
            }
        }
        pattern
    }

    /// Writes the code on an edge, which makes the pattern true.
    pub(super) fn conform(&mut self, edge: Edge, state: &State, target: BlockId, pattern: &[Fact]) {
        let subject = self.subject;
        let jump = &subject.function[edge.source].terminator;
        let parameters = &subject.function[target].parameters;
        let in_terms_of_arguments =
            |fact: &Fact| match parameters.iter().position(|&each| fact.operand == each.into()) {
                Some(position) => Fact { operand: jump.operands[position], ..*fact },
                None => *fact,
            };
        let goals: Vec<Fact> = pattern.iter().map(in_terms_of_arguments).collect();
        self.out.open(edge.label(), subject.frequency_of(edge));
        self.out.site = jump.site;
        self.follow(edge, state);
        self.doomed = [false; 2];
        self.shuffle(&goals);
        self.describe_frame();
        self.out.goto(subject.label_of(target));
    }

    /// Takes up the state at the end of a block, and what its test tells on this edge.
    pub(super) fn follow(&mut self, edge: Edge, state: &State) {
        self.state.copy(state);
        let Some(index) = self.state.tested.take() else { return };
        let terminator = &self.subject.function[edge.source].terminator;
        let constant = match (terminator.exit, edge.position) {
            (Exit::Branch(Test::Is { kinds, possible }, _), position) => {
                let left = if position == 0 { possible & kinds } else { possible - kinds };
                (left == Kinds::NIL).then_some(Operand::NIL)
            }
            (Exit::Branch(Test::Eq, _), 0) => {
                terminator.operands.iter().copied().find(|it| matches!(it, Operand::Constant(_)))
            }
            _ => None,
        };
        if let Some(constant) = constant {
            self.state.add(Fact::in_index(constant, index));
        }
    }

    /// Writes a rare path, which starts at the label in the given state and rejoins here.
    pub(super) fn out_of_line(&mut self, label: Label, state: State, path: impl FnOnce(&mut Self)) {
        self.begin(self.live, &[]);
        self.state.retain(|fact| fact.operand.as_value().is_some());
        (self.state.quotient, self.state.code) = (None, None);
        // A trial has no use for what it does not count.
        if !self.is_final() {
            return;
        }
        let back = self.out.new_label();
        self.out.mark(back);
        let usual = std::mem::replace(&mut self.state, state);
        let dissents = std::mem::take(&mut self.dissents);
        let interrupted = self.out.digress(label);
        path(self);
        self.shuffle(&usual.facts().collect::<Vec<_>>());
        self.emit(Instruction::new(Op::Tra, back));
        self.out.resume(interrupted);
        (self.state, self.dissents) = (usual, dissents);
    }

    /// What must be true on entering the block.
    fn pattern(&mut self, block: BlockId, ways: &[Way]) -> Vec<Fact> {
        let subject = self.subject;
        let parameters = &subject.function[block].parameters;
        let given = parameters.iter().zip(self.arrivals(block));
        let mut facts: Vec<Fact> =
            given.filter_map(|(&value, arrival)| Some(arrival?.of(value.into()))).collect();
        if ways.is_empty() {
            facts.extend(subject.link.map(|link| Fact::in_index(link.into(), Index::Four)));
            return facts;
        }

        let mut by_frequency = ways.to_vec();
        by_frequency.sort_by(|one, other| {
            subject.frequency_of(other.0).total_cmp(&subject.frequency_of(one.0))
        });
        let follows_commonest = ways.len() == 1 || self.choose(true);
        let model = by_frequency[usize::from(!follows_commonest)].1;
        let passing =
            subject.liveness.before(block, 0).iter().filter(|value| !parameters.contains(value));
        for value in passing.copied().chain(subject.link) {
            let index = self.index_at_join(value, model, &facts);
            let register = index.map(|index| Fact::in_index(value.into(), index));
            let register = register.or_else(|| self.accumulator_at_join(value, model, &facts));
            facts.extend(register);
            let home = subject.home(value);
            let is_home = ways.iter().all(|way| way.1.at_home(value.into(), home).is_some());
            if register.is_none() || self.choose(is_home) {
                facts.push(self.word_at_join(value, model));
            }
        }
        facts
    }

    /// The index register, if any, in which a value passes through the join.
    fn index_at_join(&mut self, value: Value, model: &State, taken: &[Fact]) -> Option<Index> {
        let is_free =
            |index: &Index| taken.iter().all(|fact| fact.location != Location::Index(*index));
        let free = Index::BOTH.into_iter().find(is_free).filter(|_| !self.subject.is_raw(value))?;
        let held = model.index_of(value.into());
        let indexed_in = &self.subject.usage[value.index()].indexed_in;
        let is_used =
            Some(value) == self.subject.link || self.subject.is_any_in_loop(indexed_in, self.block);
        let usual = match self.preference(value.into()) {
            _ if !self.subject.is_loop_header(self.block) => held,
            Preference::Index(index) if is_used => Some(index),
            _ => None,
        };
        let usual = usual.filter(is_free);
        self.choose(usual.is_some()).then_some(usual.or(held.filter(is_free)).unwrap_or(free))
    }

    /// A value may pass through the join in the AC, if the model has it there.
    fn accumulator_at_join(&mut self, value: Value, model: &State, taken: &[Fact]) -> Option<Fact> {
        let form = model.form_at(Location::Accumulator, value.into())?;
        let is_free = taken.iter().all(|fact| fact.location != Location::Accumulator);
        let is_link = Some(value) == self.subject.link;
        (is_free && !is_link && self.choose(false))
            .then_some(Fact::in_accumulator(value.into(), form))
    }

    /// The word in which a value passes through the join: where the model has it, if that will do.
    fn word_at_join(&mut self, value: Value, model: &State) -> Fact {
        let subject = self.subject;
        let resting = self.resting_spot(value).of(value.into());
        // What a loop compares with `CAR`s, or makes a `CAR`, is best moved to an address first.
        if !resting.form.is_in_address()
            && subject.is_any_in_loop(&subject.usage[value.index()].addressed_in, self.block)
            && self.choose(true)
        {
            let home = subject.home(value);
            return Fact::in_memory(value.into(), home.twin().unwrap_or(home), Form::CleanAddress);
        }
        let is_scratch = |fact: &Fact| matches!(fact.place(), Some(Place::Scratch(..)));
        let stored = model.at_home(value.into(), subject.home(value));
        match stored.or_else(|| model.about(value.into()).find(is_scratch)) {
            Some(stored) if stored != resting => {
                let is_upset = is_scratch(&stored) && subject.is_loop_header(self.block);
                let will_do = !is_upset && !self.rests_in_address(value);
                if self.choose(will_do) { stored } else { resting }
            }
            _ => resting,
        }
    }

    /// The state, as the block at the end of the edge sees it. No word but a cell's is left with
    /// two values, since each value's home must be free for it alone.
    fn on_arrival(&mut self, edge: Edge, block: BlockId) -> State {
        let subject = self.subject;
        let arguments = &subject.function[edge.source].terminator.operands;
        let mut state = std::mem::take(&mut self.state);
        for (&parameter, &argument) in subject.function[block].parameters.iter().zip(arguments) {
            let suits = |form: Form| (form == Form::Raw) == subject.is_raw(parameter);
            let known: Vec<Fact> = state.about(argument).filter(|fact| suits(fact.form)).collect();
            for fact in known {
                state.add(Fact { operand: parameter.into(), ..fact });
            }
            if let Some((operand, form)) = &mut state.quotient
                && *operand == argument
                && suits(*form)
            {
                *operand = parameter.into();
            }
        }
        let live = subject.liveness.before(block, 0);
        state.retain(|fact| match (fact.operand, fact.place()) {
            (Operand::Value(value), place) => {
                (live.binary_search(&value).is_ok() || Some(value) == subject.link)
                    && (!fact.is_lasting() || place.is_some_and(|it| it.is_at(subject.home(value))))
            }
            (_, place) => place.is_none(),
        });
        state
    }
}
