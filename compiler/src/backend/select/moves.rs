//! Brings one value to the AC, an index register or a word of core.

use emu704::Op;

use super::selector::Selector;
use super::state::Fact;
use crate::backend::instruction::{Field, Form, Index, Instruction, Location, Place, Word};
use crate::ir::{Constant, Operand};

impl Selector<'_> {
    /// Brings a pointer to whichever index register suits it, and pins that.
    pub(super) fn load_any_index(&mut self, operand: Operand) -> Index {
        let index = self.state.index_of(operand).unwrap_or_else(|| self.choose_index(operand));
        self.load_index(operand, index);
        index
    }

    pub(super) fn load_index(&mut self, operand: Operand, index: Index) {
        self.pin(index);
        let fact = Fact::in_index(operand, index);
        if self.state.holds(fact) {
            return;
        }
        self.vacate(index, operand);
        let fixed = self.source(operand, |field, _| match field {
            Field::Place(place) => place.is_fixed(),
            _ => true,
        });
        let load = match (self.state.pointer_in_accumulator(operand), fixed) {
            (None, Some((field, form))) => {
                Instruction::new(if form.is_in_address() { Op::Lxa } else { Op::Lxd }, field)
                    .index(index)
            }
            (held, _) => {
                let stored = self.source(operand, |_, _| true).map(|(_, form)| form);
                let form = held.or(stored).unwrap_or(Form::Clean);
                self.load(operand, form);
                Instruction::on(if form.is_in_address() { Op::Pax } else { Op::Pdx }, index)
            }
        };
        self.emit(load.says("{}", &[operand]));
        self.state.set(fact);
    }

    /// Empties an index register for an operand, which may be a half of the cell that it points at.
    fn vacate(&mut self, index: Index, operand: Operand) {
        let (register, word) = (Location::Index(index), Location::Memory(Place::Under(index)));
        if let Some(half) = self.state.form_at(word, operand).filter(|&form| form != Form::Raw) {
            let halves: Vec<Operand> = self.state.at(word).map(|fact| fact.operand).collect();
            self.preserve_all_but(register, &halves);
            if self.state.pointer_in_accumulator(operand).is_none() {
                self.load(operand, half);
            }
        }
        self.preserve(register);
        self.state.forget(register);
    }

    /// Brings a value to the AC in the wanted form, by the cheapest way.
    pub(super) fn load(&mut self, operand: Operand, wanted: Form) {
        if self.state.holds(Fact::in_accumulator(operand, wanted)) {
            return;
        }
        self.preserve_all_but(Location::Accumulator, &[operand]);
        let (fetch, mut form) = self.cheapest_fetch(operand, wanted);
        if let Some(Instruction { address: Field::Place(Place::Under(index)), .. }) = fetch
            && form != Form::Raw
        {
            self.fetch_cell(index, operand);
            return self.load(operand, wanted);
        }
        // Only the first step of the fetch says what is being loaded.
        let mut remark = "{}";
        let mut emit = |this: &mut Self, step: Instruction| {
            this.emit(step.says(std::mem::take(&mut remark), &[operand]))
        };
        fetch.into_iter().for_each(|fetch| emit(self, fetch));
        if form == Form::Address
            && !wanted.is_in_address()
            && let Some(index) =
                Index::BOTH.into_iter().find(|&index| self.is_free_to_pass(index, operand))
        {
            emit(self, Instruction::on(Op::Pax, index));
            emit(self, Instruction::on(Op::Pxd, index));
            self.state.forget(Location::Index(index));
            if !self.doomed[index as usize] {
                self.state.add(Fact::in_index(operand, index));
            }
            form = Form::Clean;
        }
        while let Some((op, address, next)) = conversion(form, wanted) {
            let remark = match op {
                Op::Ars => "{} TO THE ADDRESS",
                Op::Als => "{} TO THE DECREMENT",
                _ => "{} ALONE",
            };
            self.emit(Instruction::new(op, address).says(remark, &[operand]));
            form = next;
        }
        self.state.set(Fact::in_accumulator(operand, form));
    }

    /// Whether the operand, which is in the AC, may pass through the index register.
    fn is_free_to_pass(&self, index: Index, operand: Operand) -> bool {
        let mut inside = self.state.resting_on(Location::Index(index));
        let is_done_with = |fact: &Fact| {
            !self.is_needed(fact.operand)
                || (fact.is_under_index() && self.is_stored(fact.operand))
                || (fact.operand == operand
                    && !(self.doomed[index as usize] && self.outlasts(operand)))
        };
        (!self.pinned[index as usize] || self.doomed[index as usize]) && inside.all(is_done_with)
    }

    /// `CLA 0,i` brings both halves of a cell, of which one is wanted.
    fn fetch_cell(&mut self, index: Index, wanted: Operand) {
        let cell = self.state.at(Location::Index(index)).map(|fact| fact.operand).next();
        self.emit(match cell {
            Some(cell) => {
                Instruction::on(Op::Cla, index).says("THE CELL THAT {} POINTS TO", &[cell])
            }
            None => Instruction::on(Op::Cla, index).says("THE CELL THAT HOLDS {=}", &[wanted]),
        });
        self.state.forget(Location::Accumulator);
        self.state.fetched = cell;
        let halves: Vec<Fact> = self.state.at(Location::Memory(Place::Under(index))).collect();
        for half in halves {
            self.state.add(Fact::in_accumulator(half.operand, half.form));
        }
    }

    /// The address of a word that holds the operand in exactly that form, `Clean` or `Raw`.
    pub(super) fn word_of(&mut self, operand: Operand, form: Form) -> Field {
        if let Some(field) = self.source_in(operand, form) {
            return field;
        }
        let home = operand.as_value().map(|value| self.subject.home(value));
        let is_direct = |place: &Place| {
            place.is_fixed() || self.state.holds(Fact::in_accumulator(operand, form))
        };
        let home = home.filter(is_direct).filter(|&home| self.is_available(home, operand));
        let place = home.unwrap_or_else(|| self.scratch(form));
        self.write(Fact::in_memory(operand, place, form));
        place.into()
    }

    /// The address of such a word, if there is one already.
    pub(super) fn source_in(&self, operand: Operand, form: Form) -> Option<Field> {
        match (operand, form) {
            (Operand::Constant(number), Form::Raw) => Some(Word::Raw(number).into()),
            _ => self.source(operand, |_, held| held.satisfies(form)).map(|(field, _)| field),
        }
    }

    /// Makes the fact true of a word of core, whose contents are not needed.
    pub(super) fn write(&mut self, mut fact: Fact) {
        let Fact { location: Location::Memory(place), operand, form } = fact else {
            unreachable!("only core is written")
        };
        // The AC may hold it in two forms, as when it is both halves of a cell.
        let held = |wanted: Form| {
            let facts = self.state.at(Location::Accumulator).filter(|fact| fact.operand == operand);
            facts.map(|fact| fact.form).find(|held| held.satisfies(wanted))
        };
        let is_zero = operand == if form == Form::Raw { Operand::integer(0) } else { Operand::NIL };
        let store = if is_zero {
            Instruction::new(Op::Stz, place)
        } else if let Some(held) = held(form) {
            fact.form = held;
            Instruction::new(Op::Sto, place)
        } else if place.stays_clean() && held(Form::Address).is_some() && form.is_in_address() {
            Instruction::new(Op::Sta, place)
        } else if place.stays_clean() && held(Form::Decrement).is_some() && form == Form::Clean {
            Instruction::new(Op::Std, place)
        } else if let Some(index) =
            self.state.index_of(operand).filter(|_| place.stays_clean() && form == Form::Clean)
        {
            Instruction::new(Op::Sxd, place).index(index)
        } else if self.state.quotient == Some((operand, form)) {
            Instruction::new(Op::Stq, place)
        } else if let Some(source) = self.source_in(operand, form)
            && self.goes_by_quotient(source)
        {
            self.load_quotient(operand, source, form);
            Instruction::new(Op::Stq, place)
        } else if let Some(source) = self.source_in(operand, Form::Decrement)
            && place.stays_clean()
            && form == Form::Clean
            && self.goes_by_quotient(source)
        {
            self.load_quotient(operand, source, Form::Decrement);
            Instruction::new(Op::Slq, place)
        } else if let Some(index) = Index::BOTH.into_iter().find(|&index| self.is_spare(index))
            && place.stays_clean()
            && form == Form::Clean
            && self.state.about(operand).all(|fact| fact.form.is_in_address())
            && self.state.about(operand).any(|fact| fact.form == Form::Address)
            && operand.as_value().is_some()
        {
            // An index register takes a `CAR` from its cell sooner than a mask and a shift do.
            self.state.retain(|held| held.location != fact.location || held.operand == operand);
            self.reserved.push((place, operand));
            self.shelter(operand, index);
            self.reserved.pop();
            Instruction::new(Op::Sxd, place).index(index)
        } else {
            let half = match form {
                Form::Clean if place.stays_clean() => Form::Decrement,
                Form::CleanAddress if place.stays_clean() => Form::Address,
                _ => form,
            };
            // The load must neither count on what this very word holds, nor put anything there.
            self.state.retain(|held| held.location != fact.location || held.operand == operand);
            self.reserved.push((place, operand));
            self.load(operand, half);
            self.reserved.pop();
            return self.write(fact);
        };
        self.emit(match (place, operand) {
            (Place::Slot(_), _) => store.says("SAVE {}", &[operand]),
            (Place::Global(global), Operand::Constant(_)) => {
                store.says("SET {} TO {}", &[Operand::Shared(global), operand])
            }
            _ => store.says("KEEP {}", &[operand]),
        });
        self.state.set(fact);
    }

    /// Whether a word is copied by way of the MQ. The AC would bring both halves of a cell.
    fn goes_by_quotient(&self, source: Field) -> bool {
        let is_busy = self.state.at(Location::Accumulator).any(|fact| self.is_needed(fact.operand));
        is_busy || !matches!(source, Field::Place(Place::Under(_)))
    }

    /// The first acceptable word of core that holds the operand; for a constant, as a pointer.
    pub(super) fn source(
        &self,
        operand: Operand,
        accepts: impl Fn(Field, Form) -> bool,
    ) -> Option<(Field, Form)> {
        let word = |field: Field, form| accepts(field, form).then_some((field, form));
        match operand {
            Operand::Value(_) => {
                self.state.about(operand).find_map(|fact| word(fact.place()?.into(), fact.form))
            }
            Operand::Constant(constant) => word(Word::InDecrement(constant).into(), Form::Clean)
                .or_else(|| word(Word::InAddress(constant).into(), Form::CleanAddress)),
            Operand::Shared(global) => {
                let form = Form::standard(self.subject.program.global_representation(global));
                word(Place::Global(global).into(), form)
            }
        }
    }

    /// The instruction, if any, that starts the cheapest way to the wanted form, and its outcome.
    fn cheapest_fetch(&self, operand: Operand, wanted: Form) -> (Option<Instruction>, Form) {
        let clear = Instruction::new(Op::Pxd, 0);
        match (operand, wanted) {
            (Operand::Constant(Constant::Integer(0)), Form::Raw) => {
                return (Some(clear), Form::Raw);
            }
            (Operand::Constant(number), Form::Raw) => {
                return (Some(Instruction::new(Op::Cla, Word::Raw(number))), Form::Raw);
            }
            (Operand::NIL, _) => {
                return (
                    Some(clear),
                    if wanted.is_in_address() { Form::CleanAddress } else { Form::Clean },
                );
            }
            _ => {}
        }
        let held = self.state.pointer_in_accumulator(operand);
        let index = self.state.index_of(operand);
        let stored = self.cheapest_source(operand, wanted);
        let cycles = |form: Option<Form>, fetch: u32| {
            form.map_or(u32::MAX, |form| fetch + conversion_cycles(form, wanted))
        };
        let from_index = cycles(index.map(|_| Form::Clean), Op::Pxd.cycles());
        let from_core = cycles(stored.map(|(_, form)| form), Op::Cla.cycles());
        match (held, index, stored) {
            (Some(form), ..) if cycles(held, 0) <= from_index.min(from_core) => (None, form),
            (_, Some(index), _) if from_index <= from_core => {
                (Some(Instruction::on(Op::Pxd, index)), Form::Clean)
            }
            (.., Some((field, form))) => (Some(Instruction::new(Op::Cla, field)), form),
            _ => unreachable!("a needed value is somewhere"),
        }
    }

    fn cheapest_source(&self, operand: Operand, wanted: Form) -> Option<(Field, Form)> {
        let mut best = self.source(operand, |_, _| true)?;
        while let cycles @ 1.. = conversion_cycles(best.1, wanted)
            && let Some(better) =
                self.source(operand, |_, form| conversion_cycles(form, wanted) < cycles)
        {
            best = better;
        }
        Some(best)
    }
}

fn conversion_cycles(mut form: Form, wanted: Form) -> u32 {
    let mut cycles = 0;
    while let Some((op, address, next)) = conversion(form, wanted) {
        (cycles, form) = (cycles + Instruction::cycles_of(op, address), next);
    }
    cycles
}

/// The next step from one form of a pointer in the AC towards another.
fn conversion(form: Form, wanted: Form) -> Option<(Op, Field, Form)> {
    Some(match form {
        _ if form.satisfies(wanted) => return None,
        Form::Clean | Form::Decrement if wanted.is_in_address() => {
            (Op::Ars, 18.into(), Form::CleanAddress)
        }
        Form::Decrement => (Op::Ana, Word::DecrementMask.into(), Form::Clean),
        Form::Address => (Op::Ana, Word::AddressMask.into(), Form::CleanAddress),
        Form::CleanAddress => (Op::Als, 18.into(), Form::Clean),
        Form::Clean | Form::Raw => unreachable!("no move changes a representation"),
    })
}
