//! Keeps what writing a location would destroy.
//!
//! Before a location is written it is *preserved*: a needed value that is nowhere else is copied
//! out. So a value is stored only when it has to be, or while that is cheap.

use super::allocation::Preference;
use super::selector::Selector;
use super::state::Fact;
use super::usage::Destination;
use crate::backend::instruction::{Form, Index, Location, Place};
use crate::ir::{Callee, Linkage, Operand, Value};

/// A value goes straight to its slot if it is saved at least this often for each time it is stored.
const LIKELY_SAVED: f32 = 0.4;

impl Selector<'_> {
    /// Makes sure that writing the location will lose no needed value.
    pub(super) fn preserve(&mut self, location: Location) {
        self.preserve_all_but(location, &[]);
    }

    pub(super) fn preserve_all_but(&mut self, location: Location, except: &[Operand]) {
        if location == Location::Accumulator {
            self.store_while_at_hand(except);
        }
        while let Some(value) = self.endangered(location, except) {
            let refuge = if let Location::Index(_) = location { None } else { self.refuge(value) };
            match refuge {
                Some(index) => self.shelter(value.into(), index),
                None => self.store_copy(value),
            }
        }
    }

    /// Claims an index register that this operation will overwrite, once it has used `operands`.
    pub(super) fn doom(&mut self, index: Index, operands: &[Operand]) {
        self.pin(index);
        self.doomed[index as usize] = true;
        self.preserve_all_but(Location::Index(index), operands);
    }

    /// Readies the AC to be overwritten by this operation, whose operands have all been loaded.
    pub(super) fn spend_accumulator(&mut self) {
        self.unused.clear();
        self.preserve(Location::Accumulator);
        self.state.forget(Location::Accumulator);
    }

    /// A needed value that writing the location would lose. A copy in the AC is relied on only for
    /// a half of the cell that an index register points at.
    pub(super) fn endangered(&self, location: Location, except: &[Operand]) -> Option<Value> {
        let is_safe = |fact: Fact, copy: Fact| {
            let is_doomed = |index: Index| {
                self.doomed[index as usize] && copy.depends_on(Location::Index(index))
            };
            match copy.location {
                Location::Accumulator => fact.location != location,
                _ => !copy.depends_on(location) && !Index::BOTH.into_iter().any(is_doomed),
            }
        };
        let is_lost = |fact: &&Fact| {
            self.is_needed(fact.operand)
                && !except.contains(&fact.operand)
                && !self.state.about(fact.operand).any(|copy| is_safe(**fact, copy))
        };
        self.state.resting_on(location).find(is_lost)?.operand.as_value()
    }

    /// Copies a value to its home, in whatever form comes cheapest unless the allocation says.
    pub(super) fn store_at_home(&mut self, value: Value) {
        if self.fact_at_home(value).is_none() {
            let fact = self.resting_fact(value);
            self.write(fact);
        }
    }

    pub(super) fn fact_at_home(&self, value: Value) -> Option<Fact> {
        self.state.at_home(value.into(), self.subject.home(value))
    }

    /// Copies a value to core, unless it is there.
    pub(super) fn store(&mut self, value: Value) {
        if !self.is_stored(value.into()) {
            self.store_copy(value);
        }
    }

    /// The index register to load the operand into. At most one is pinned.
    pub(super) fn choose_index(&mut self, operand: Operand) -> Index {
        match self.pinned {
            [true, false] => Index::Four,
            [false, true] => Index::Two,
            _ => {
                let best = self.least_harmful_index(operand);
                if self.pinned[0] || self.choose(true) { best } else { best.other() }
            }
        }
    }

    /// The same for a result that is loaded only when the operands have been used.
    pub(super) fn choose_index_after_operands(&mut self, result: Operand) -> Index {
        let operands = std::mem::take(&mut self.unused);
        let index = self.choose_index(result);
        self.unused = operands;
        index
    }

    pub(super) fn is_available(&self, place: Place, operand: Operand) -> bool {
        self.state.at(Location::Memory(place)).all(|fact| !self.is_needed(fact.operand))
            && self.reserved.iter().all(|&(reserved, owner)| reserved != place || owner == operand)
    }

    /// A scratch cell that is not in use.
    pub(super) fn scratch(&self, form: Form) -> Place {
        let is_free = |&place: &Place| {
            self.state.at(Location::Memory(place)).next().is_none()
                && self.reserved.iter().all(|&(reserved, _)| reserved != place)
        };
        (1..)
            .map(|number| Place::Scratch(number, form))
            .find(is_free)
            .unwrap_or(Place::Scratch(0, form))
    }

    pub(super) fn is_stored(&self, operand: Operand) -> bool {
        self.state.about(operand).any(|fact| fact.is_lasting())
    }

    /// What the AC is about to lose may be safe elsewhere, and yet be cheapest to move from here.
    fn store_while_at_hand(&mut self, except: &[Operand]) {
        let at_hand = self.state.at(Location::Accumulator).map(|fact| fact.operand);
        let at_hand: Vec<Operand> = at_hand.filter(|operand| !except.contains(operand)).collect();
        for value in at_hand.into_iter().filter_map(Operand::as_value) {
            let is_elsewhere =
                self.state.about(value.into()).any(|fact| fact.location != Location::Accumulator);
            if !is_elsewhere || !self.is_needed(value.into()) || self.is_stored(value.into()) {
                continue;
            }
            let is_a_half = self.state.index_of(value.into()).is_none();
            let wants_slot = self.is_likely_saved(value);
            if is_a_half
                && !wants_slot
                && let Some(index) = self.refuge(value)
            {
                self.shelter(value.into(), index);
            } else if (is_a_half || !self.subject.home(value).is_fixed()) && self.choose(wants_slot)
            {
                self.store_copy(value);
            }
        }
    }

    fn is_likely_saved(&self, value: Value) -> bool {
        let frequency = self.subject.frequencies.of_block(self.block);
        self.subject.usage[value.index()].saved >= LIKELY_SAVED * frequency
    }

    /// A spare index register, if the value had better go there than to core.
    fn refuge(&mut self, value: Value) -> Option<Index> {
        let wished = self.wished_index(value.into());
        // A half that is in the AC may take the place of its own cell.
        let is_at_hand = self.state.pointer_in_accumulator(value.into()).is_some();
        let is_spare = |index: Index| {
            let mut inside = self.state.resting_on(Location::Index(index));
            !self.pinned[index as usize]
                && inside.all(|it| {
                    !self.is_needed(it.operand) || (is_at_hand && it.operand == value.into())
                })
        };
        let candidates = wished.into_iter().chain(Index::BOTH);
        let spare = candidates.filter(|_| !self.subject.is_raw(value)).find(|&it| is_spare(it))?;
        let is_wanted = match self.preference(value.into()) {
            Preference::Index(index) => index == spare,
            Preference::Any => {
                let is_indexed = self.subject.usage[value.index()].in_index > 0.0;
                (is_indexed || wished == Some(spare)) && !self.is_likely_saved(value)
            }
            Preference::Memory | Preference::Accumulator => false,
        };
        self.choose(is_wanted).then_some(spare)
    }

    pub(super) fn shelter(&mut self, value: Operand, index: Index) {
        self.load_index(value, index);
        self.pinned[index as usize] = false;
    }

    fn least_harmful_index(&self, operand: Operand) -> Index {
        if let Preference::Index(index) = self.preference(operand) {
            return index;
        }
        let wished = self.wished_index(operand);
        // What shares the operand's word comes to the AC with it, and so is not lost.
        let word = self.state.about(operand).find(|fact| fact.is_under_index());
        let beside = word.into_iter().flat_map(|word| self.state.at(word.location));
        let beside: Vec<Operand> = beside.map(|fact| fact.operand).collect();
        let harm = |index: Index| {
            let location = Location::Index(index);
            let would_store = self.endangered(location, &beside).is_some();
            let is_occupied = self.state.at(location).any(|fact| self.is_needed(fact.operand));
            (would_store, is_occupied, wished != Some(index))
        };
        let is_awaited = |index: Index| {
            self.state.facts().any(|fact| {
                fact.operand != operand
                    && self.is_needed(fact.operand)
                    && self.wished_index(fact.operand) == Some(index)
            })
        };
        let order = harm(Index::Two).cmp(&harm(Index::Four));
        let order = order.then_with(|| is_awaited(Index::Two).cmp(&is_awaited(Index::Four)));
        if order.is_le() { Index::Two } else { Index::Four }
    }

    /// The index register that the operand prefers, or else the one that it will be passed in.
    fn wished_index(&self, operand: Operand) -> Option<Index> {
        let index_of = |preference| match preference {
            Preference::Index(index) => Some(index),
            _ => None,
        };
        if self.preference(operand) != Preference::Any {
            return index_of(self.preference(operand));
        }
        match self.subject.usage[operand.as_value()?.index()].destination?.0 {
            Destination::Result if self.subject.function.linkage == Linkage::Public => None,
            Destination::Result | Destination::Closure => Some(Index::Two),
            Destination::Parameter(parameter) => index_of(self.preference(parameter.into())),
            Destination::Argument(Callee::Function(id), position) => {
                match self.arrival(id, position)?.0 {
                    Location::Index(index) => Some(index),
                    _ => None,
                }
            }
            Destination::Argument(..) => None,
        }
    }

    /// Where the value goes if it is stored now: its home, or that cell's twin for an address.
    fn resting_fact(&self, value: Value) -> Fact {
        if self.rests_in_address(value) {
            return self.resting_spot(value).of(value.into());
        }
        self.cheapest_fact(value, self.subject.home(value))
    }

    fn cheapest_fact(&self, value: Value, home: Place) -> Fact {
        let held = self.state.form_at(Location::Accumulator, value.into());
        let is_in_index = self.state.index_of(value.into()).is_some();
        let stored = self.source(value.into(), |_, _| true).map(|(_, form)| form);
        let (place, form) = match (held.or(stored), home.twin()) {
            _ if self.subject.is_raw(value) => (home, Form::Raw),
            (Some(form), Some(twin)) if form.is_in_address() && !is_in_index => {
                (twin, Form::CleanAddress)
            }
            _ if home.is_fixed() => (home, Form::Clean),
            (form, _) => {
                (home, form.filter(|_| held.is_some() || !is_in_index).unwrap_or(Form::Clean))
            }
        };
        Fact::in_memory(value.into(), place, form)
    }

    /// Makes one more copy in core: at home, or in a scratch cell if home is taken. A slot costs
    /// more to fill and to read than a scratch cell does, so it is used only if it will be needed.
    fn store_copy(&mut self, value: Value) {
        let mut fact = self.cheapest_fact(value, self.subject.home(value));
        let is_free = fact.place().is_some_and(|place| self.is_available(place, value.into()));
        let has_choice =
            is_free && !self.subject.is_raw(value) && !self.subject.home(value).is_fixed();
        if !is_free || (has_choice && !self.choose(self.is_likely_saved(value))) {
            let form = match fact.form {
                Form::Raw => Form::Raw,
                form if form.is_in_address() && self.state.index_of(value.into()).is_none() => {
                    Form::CleanAddress
                }
                _ => Form::Clean,
            };
            fact = Fact::in_memory(value.into(), self.scratch(form), form);
        }
        self.write(fact);
    }
}
