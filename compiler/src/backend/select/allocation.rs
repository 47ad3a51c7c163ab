//! The choices that the selector does not make for itself, and a first guess at them.

use super::state::Fact;
use super::subject::Subject;
use super::usage::Destination;
use crate::backend::instruction::{Form, Index, Location, Place};
use crate::ir::{BlockId, Entry, FunctionId, Linkage, Operand, Representation, Value};

#[derive(Clone)]
pub struct Allocation {
    /// By value, the link last.
    preferences: Vec<Preference>,
    /// By value: how the AC or its home holds it, where paths must agree on that. The address suits
    /// a `CAR`, and a word that need not be clean suits the half of a cell.
    pub forms: Vec<Form>,
    /// By block and by step: a bit for each choice that goes against its rule of thumb.
    pub dissents: Vec<Vec<u32>>,
}

/// One alteration to an allocation.
#[derive(Clone, Copy)]
pub enum Edit {
    Prefer(Value, Preference),
    Shape(Value, Form),
    /// Reverses a choice.
    Dissent {
        block: BlockId,
        step: usize,
        choice: u8,
    },
}

/// Something that the selector asked about, and the answer that it got.
#[derive(Clone, Copy, PartialEq)]
pub enum Premise {
    Prefers(Value, Preference),
    HasForm(Value, Form),
    /// Where a function takes the argument in this position.
    Takes(FunctionId, usize, Arrival),
}

/// Where a value would rather be. A parameter arrives there, if no earlier one does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preference {
    /// In a spare index register if it will be needed in one, else in core.
    Any,
    Memory,
    Accumulator,
    Index(Index),
}

/// A location, and the form in which a value is put there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot(pub Location, pub Form);

/// Where a parameter arrives. One that is never used is not passed.
pub type Arrival = Option<Spot>;

impl Allocation {
    /// Gives the index registers to the parameters that are most used in one, innermost loop first.
    pub fn first_guess(subject: &Subject) -> Self {
        let function = subject.function;
        let mut allocation = Self {
            preferences: vec![Preference::Any; function.value_count() + 1],
            forms: subject.usage.iter().map(|it| Form::of_half(false, it.needs_clean)).collect(),
            // A block's steps are its entry, its instructions and its exit.
            dissents: function.blocks.iter().map(|it| vec![0; it.instructions.len() + 2]).collect(),
        };
        allocation.preferences[function.value_count()] = Preference::Index(Index::Four);
        let mut class_of: Vec<&[Value]> = vec![&[]; function.value_count()];
        for class in &subject.homes.classes {
            class.iter().for_each(|value| class_of[value.index()] = class);
        }
        let demand = |value: &Value| {
            class_of[value.index()]
                .iter()
                .map(|each| subject.usage[each.index()].in_index)
                .sum::<f32>()
        };

        let mut blocks: Vec<BlockId> = function.block_ids().collect();
        blocks.sort_by_key(|&block| std::cmp::Reverse(subject.frequencies.loop_depth(block)));
        for block in blocks {
            let mut parameters = function[block].parameters.clone();
            parameters.sort_by(|one, other| demand(other).total_cmp(&demand(one)));
            for &parameter in &parameters {
                let usage = &subject.usage[parameter.index()];
                let is_returned = matches!(usage.destination, Some((Destination::Result, _)));
                let wishes: &[Preference] = match subject.is_raw(parameter) {
                    true => &[Preference::Accumulator],
                    false if demand(&parameter) == 0.0 && parameters.len() > 1 => &[],
                    false
                        if demand(&parameter) == 0.0 && block != BlockId::ENTRY && !is_returned =>
                    {
                        if usage.is_car {
                            allocation.forms[parameter.index()] = Form::CleanAddress;
                        }
                        &[Preference::Accumulator]
                    }
                    false => &[Preference::Index(Index::Two), Preference::Index(Index::Four)],
                };
                let is_free = |wish: &&Preference| {
                    parameters.iter().all(|each| allocation.preferences[each.index()] != **wish)
                };
                if allocation.preferences[parameter.index()] == Preference::Any
                    && let Some(&wish) = wishes.iter().find(is_free)
                {
                    class_of[parameter.index()]
                        .iter()
                        .for_each(|each| allocation.preferences[each.index()] = wish);
                }
            }
        }
        allocation
    }

    pub fn preference(&self, operand: Operand) -> Preference {
        operand.as_value().map_or(Preference::Any, |value| self.preferences[value.index()])
    }

    /// Makes the edit, and yields the one that undoes it.
    pub fn edit(&mut self, mut edit: Edit) -> Edit {
        match &mut edit {
            Edit::Prefer(value, wish) => std::mem::swap(&mut self.preferences[value.index()], wish),
            Edit::Shape(value, form) => std::mem::swap(&mut self.forms[value.index()], form),
            Edit::Dissent { block, step, choice } => {
                self.dissents[block.index()][*step] ^= 1 << *choice;
            }
        }
        edit
    }

    /// Where and how a value is kept in core, if paths must agree on that.
    pub fn resting_spot(&self, subject: &Subject, value: Value) -> Spot {
        let home = subject.home(value);
        let (place, form) = match (home, self.forms[value.index()]) {
            _ if subject.is_raw(value) => (home, Form::Raw),
            (Place::Slot(_), form) => (home, form),
            (_, form) if form.is_in_address() => (home.twin().unwrap_or(home), Form::CleanAddress),
            _ => (home, Form::Clean),
        };
        Spot(Location::Memory(place), form)
    }

    /// Where the function takes its arguments.
    pub fn convention(&self, subject: &Subject) -> Vec<Arrival> {
        let function = subject.function;
        let is_closure = function.entry == Entry::Closure;
        if is_closure || function.linkage == Linkage::Public {
            return Spot::standard(function.parameters().len(), is_closure).map(Some).collect();
        }
        self.arrivals(subject, BlockId::ENTRY, subject.link.map(|_| Location::Index(Index::Four)))
    }

    /// Where a block takes its arguments, given a register that is spoken for.
    pub fn arrivals(
        &self,
        subject: &Subject,
        block: BlockId,
        taken: Option<Location>,
    ) -> Vec<Arrival> {
        let mut taken: Vec<Location> = taken.into_iter().collect();
        let arrivals = subject.function[block].parameters.iter().map(|&value| {
            subject.liveness.before(block, 0).binary_search(&value).ok()?;
            let is_raw = subject.is_raw(value);
            let register = match self.preferences[value.index()] {
                Preference::Accumulator => Some(Location::Accumulator),
                Preference::Index(index) if !is_raw => Some(Location::Index(index)),
                _ => None,
            };
            Some(match register.filter(|register| !taken.contains(register)) {
                Some(register) => {
                    taken.push(register);
                    let form = match register {
                        Location::Accumulator => self.forms[value.index()],
                        _ => Form::Clean,
                    };
                    Spot(register, if is_raw { Form::Raw } else { form })
                }
                None => self.resting_spot(subject, value),
            })
        });
        arrivals.collect()
    }
}

impl Premise {
    pub fn holds(self, allocation: &Allocation, conventions: &[Vec<Arrival>]) -> bool {
        match self {
            Self::Prefers(value, wish) => allocation.preferences[value.index()] == wish,
            Self::HasForm(value, form) => allocation.forms[value.index()] == form,
            Self::Takes(id, position, arrival) => conventions[id.0 as usize][position] == arrival,
        }
    }
}

impl Spot {
    /// Where a caller that knows nothing of its callee puts the arguments. The `ARG` cells may be
    /// left in any state by machine language, so a closure takes scratch cells, which stay clean.
    pub fn standard(count: usize, ends_in_closure: bool) -> impl Iterator<Item = Self> {
        (1..=count as u16).map(move |number| {
            let location = match ends_in_closure {
                true if usize::from(number) == count => Location::Index(Index::Two),
                true => Location::Memory(Place::Scratch(number, Form::Clean)),
                false => Location::Memory(Place::Argument(number)),
            };
            Self(location, Form::Clean)
        })
    }

    /// Where a function leaves its value.
    pub fn of_result(linkage: Linkage, representation: Representation) -> Self {
        match (linkage, representation) {
            (Linkage::Index | Linkage::Stack, Representation::Pointer) => {
                Self(Location::Index(Index::Two), Form::Clean)
            }
            _ => Self(Location::Accumulator, Form::standard(representation)),
        }
    }

    pub fn of(self, operand: Operand) -> Fact {
        Fact { location: self.0, operand, form: self.1 }
    }
}
