//! Which locations hold which values, at one point of the code.

use crate::backend::instruction::{Form, Index, Location, Place};
use crate::ir::Operand;

const SPARE_FACTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    pub location: Location,
    pub operand: Operand,
    /// For an index register, `Clean`.
    pub form: Form,
}

/// A value may be in many locations. A word may hold two: the halves of a cell.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct State {
    facts: Vec<Fact>,
    /// The cell of which the AC holds the word.
    pub fetched: Option<Operand>,
    /// What the MQ happens to hold. It is never a value's only place.
    pub quotient: Option<(Operand, Form)>,
    /// A closure, and the index register that holds its code.
    pub code: Option<(Operand, Index)>,
    /// At the end of a block, the index register that it compared with a constant.
    pub tested: Option<Index>,
}

impl Fact {
    pub fn in_accumulator(operand: Operand, form: Form) -> Self {
        Self { location: Location::Accumulator, operand, form }
    }

    pub fn in_index(operand: Operand, index: Index) -> Self {
        Self { location: Location::Index(index), operand, form: Form::Clean }
    }

    pub fn in_memory(operand: Operand, place: Place, form: Form) -> Self {
        Self { location: Location::Memory(place), operand, form }
    }

    pub fn place(&self) -> Option<Place> {
        if let Location::Memory(place) = self.location { Some(place) } else { None }
    }

    /// Whether it is in core, and stays true whatever happens to the registers.
    pub fn is_lasting(&self) -> bool {
        self.place().is_some_and(|place| !matches!(place, Place::Under(_)))
    }

    /// Whether it is in the word that an index register points at.
    pub fn is_under_index(&self) -> bool {
        matches!(self.place(), Some(Place::Under(_)))
    }

    /// Whether it stops being true when that location is written.
    #[inline]
    pub fn depends_on(&self, location: Location) -> bool {
        match (self.location, location) {
            (Location::Accumulator, Location::Accumulator) => true,
            (
                Location::Index(one) | Location::Memory(Place::Under(one)),
                Location::Index(other),
            ) => one == other,
            (Location::Memory(one), Location::Memory(other)) => one == other,
            _ => false,
        }
    }
}

impl State {
    /// Becomes a copy of another state, with room for what a few instructions add.
    pub fn copy(&mut self, other: &Self) {
        let mut facts = std::mem::take(&mut self.facts);
        facts.clear();
        facts.reserve(other.facts.len() + SPARE_FACTS);
        facts.extend_from_slice(&other.facts);
        *self = Self { facts, ..*other };
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.facts.iter().copied()
    }

    /// The facts that writing the location would make false.
    pub fn resting_on(&self, location: Location) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(move |fact| fact.depends_on(location))
    }

    pub fn about(&self, operand: Operand) -> impl Iterator<Item = Fact> {
        self.facts.iter().filter(move |fact| fact.operand == operand).copied()
    }

    pub fn at(&self, location: Location) -> impl Iterator<Item = Fact> {
        self.facts.iter().filter(move |fact| fact.location == location).copied()
    }

    pub fn form_at(&self, location: Location, operand: Operand) -> Option<Form> {
        let is_it = |fact: &&Fact| fact.operand == operand && fact.location == location;
        self.facts.iter().find(is_it).map(|fact| fact.form)
    }

    /// The form in which the AC holds a pointer. An integer constant may be there raw instead.
    pub fn pointer_in_accumulator(&self, operand: Operand) -> Option<Form> {
        self.form_at(Location::Accumulator, operand).filter(|&form| form != Form::Raw)
    }

    pub fn at_home(&self, operand: Operand, home: Place) -> Option<Fact> {
        self.about(operand).find(|fact| fact.place().is_some_and(|place| place.is_at(home)))
    }

    pub fn index_of(&self, operand: Operand) -> Option<Index> {
        let indices = self.facts.iter().filter_map(|fact| match fact.location {
            Location::Index(index) if fact.operand == operand => Some(index),
            _ => None,
        });
        indices.min()
    }

    /// Whether the fact is true, or one that will serve as well.
    pub fn holds(&self, wanted: Fact) -> bool {
        self.facts.iter().any(|fact| {
            fact.operand == wanted.operand
                && fact.location == wanted.location
                && fact.form.satisfies(wanted.form)
        })
    }

    /// Notes a fact beside what is known of its location.
    pub fn add(&mut self, fact: Fact) {
        self.facts.push(fact);
    }

    /// Notes that a location has been written.
    pub fn set(&mut self, fact: Fact) {
        self.forget(fact.location);
        self.add(fact);
    }

    pub fn forget(&mut self, location: Location) {
        self.facts.retain(|fact| !fact.depends_on(location));
        if location == Location::Accumulator {
            self.fetched = None;
        }
        self.code = self.code.filter(|&(_, index)| location != Location::Index(index));
    }

    /// The same facts in a fixed order, so that states can be compared.
    pub fn in_order(mut self) -> Self {
        self.facts.sort_unstable();
        self.facts.dedup();
        self
    }

    /// What is true in both states.
    pub fn intersection(mut self, other: &Self) -> Self {
        self.facts.retain(|&fact| other.holds(fact));
        self.fetched = self.fetched.filter(|_| self.fetched == other.fetched);
        self.quotient = self.quotient.filter(|_| self.quotient == other.quotient);
        self.code = self.code.filter(|_| self.code == other.code);
        self
    }

    pub fn retain(&mut self, keep: impl FnMut(&Fact) -> bool) {
        self.facts.retain(keep);
    }
}
