//! Frames: where the link and the variables are at one instruction, and the walk from each frame
//! to its caller's.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use emu704::{Assembly, word};

use super::links::{Holder, Known};
use crate::backend::instruction::{self, Form, Index, Place, Routine};
use crate::emit::Names;
use crate::ir::{Program, Representation};

/// The value of a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Held {
    /// A LISP value.
    Pointer(u16),
    /// An integer that is not in a box.
    Integer(i64),
    /// The word of a float that is not in a box.
    Float(u64),
}

/// The registers that a backtrace starts from.
#[derive(Clone, Copy, Debug)]
pub struct Registers {
    /// The address of the instruction that is about to run, or that failed.
    pub place: u16,
    /// The AC as `STO` would store it, if it is still as it was there.
    pub accumulator: Option<u64>,
    /// IR1.
    pub push_down_pointer: u16,
    /// IR2 and IR4, each if it is still as it was there.
    pub indices: [Option<u16>; 2],
}

#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub link: Option<Location>,
    pub saved: Vec<u16>,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Rc<str>,
    pub location: Location,
    pub form: Form,
    pub is_float: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Location {
    Accumulator,
    Index(Index),
    Fixed(u16),
    Slot(i32),
    Box(Index),
}

/// A routine's frames, with addresses for their places.
pub fn frames_of(
    program: &Program,
    routine: &Routine,
    names: &Names,
    assembly: &Assembly,
) -> Vec<Frame> {
    let address = |label: &str| assembly.symbol(label);
    let locate = |location| match location {
        instruction::Location::Accumulator => Some(Location::Accumulator),
        instruction::Location::Index(index) => Some(Location::Index(index)),
        instruction::Location::Memory(Place::Slot(slot)) => Some(Location::Slot(slot)),
        instruction::Location::Memory(Place::Under(index)) => Some(Location::Box(index)),
        instruction::Location::Memory(Place::Argument(number)) => {
            address(&format!("ARG{number}")).map(Location::Fixed)
        }
        instruction::Location::Memory(place) => address(names.place(place)?).map(Location::Fixed),
    };
    let function = &program[routine.function];
    let frames = routine.frames.iter().map(|frame| Frame {
        link: frame.link.and_then(locate),
        saved: frame.saved.iter().filter_map(|&cell| address(names.place(cell)?)).collect(),
        variables: (frame.variables.iter())
            .filter_map(|&(value, at, form)| {
                let name = function.name_of(value).filter(|name| !name.starts_with('%'))?.clone();
                let is_float = function.representation(value) == Representation::RawFloat;
                Some(Variable { name, location: locate(at)?, form, is_float })
            })
            .collect(),
    });
    frames.collect()
}

/// A walk outwards through the active calls. It shows the machine as it will be when those that it
/// has passed have returned.
pub struct Walk<'a> {
    pub registers: Registers,
    core: &'a dyn Fn(u16) -> u64,
    /// What UNSAVE will put back in fixed cells.
    restored: HashMap<u16, u64>,
    /// The fixed cells from which links of routines in machine language have been taken.
    spent: HashSet<u16>,
    top: u16,
}

impl<'a> Walk<'a> {
    /// `top` is the address `PDL`.
    pub fn new(registers: Registers, core: &'a dyn Fn(u16) -> u64, top: u16) -> Self {
        Self { registers, core, restored: HashMap::new(), spent: HashSet::new(), top }
    }

    /// The word that holds a variable now, if one does.
    pub fn address(&self, variable: &Variable) -> Option<u16> {
        let address = match variable.location {
            Location::Fixed(address) => address,
            Location::Slot(slot) => self.slot_address(slot),
            _ => return None,
        };
        (!self.restored.contains_key(&address)).then_some(address)
    }

    pub fn variables(&self, frame: &Frame) -> Vec<(Rc<str>, Held)> {
        let values = frame.variables.iter();
        values.filter_map(|variable| Some((variable.name.clone(), self.held(variable)?))).collect()
    }

    pub fn held(&self, variable: &Variable) -> Option<Held> {
        let contents = self.read(variable.location)?;
        Some(match variable.form {
            Form::Raw if variable.is_float => Held::Float(contents),
            Form::Raw => Held::Integer(word::to_integer(contents)),
            Form::Address | Form::CleanAddress => Held::Pointer(word::address(contents)),
            Form::Clean | Form::Decrement => Held::Pointer(word::decrement(contents)),
        })
    }

    /// Moves to the caller.
    pub fn unwind(&mut self, frame: &Frame) -> Option<()> {
        let (place, words) = match frame.link {
            Some(link) => {
                (word::complement(word::decrement(self.read(link)?)), frame.saved.len() as u16)
            }
            None => {
                let return_word =
                    self.read(Location::Slot(0)).filter(|&top| word::prefix(top) == 1)?;
                (word::address(return_word).checked_sub(1)?, word::decrement(return_word))
            }
        };
        self.unsave(frame);
        self.return_to(place, words)
    }

    /// Moves to the caller of a routine in machine language.
    pub fn unwind_by_hand(&mut self, known: &Known) -> Option<()> {
        let height = known.height()?;
        let link = match known.link()? {
            Holder::Pushed(words) => Location::Slot(words - height),
            // One cell holds the link of one call only.
            Holder::Fixed(cell) => self.spent.insert(cell).then_some(Location::Fixed(cell))?,
            Holder::Index(2) => Location::Index(Index::Two),
            Holder::Index(4) => Location::Index(Index::Four),
            Holder::Accumulator => Location::Accumulator,
            Holder::Index(_) | Holder::Quotient => return None,
        };
        let place = word::complement(word::decrement(self.read(link)?));
        self.return_to(place, height.try_into().ok()?)
    }

    fn return_to(&mut self, place: u16, words: u16) -> Option<()> {
        let push_down_pointer = self.registers.push_down_pointer.checked_add(words)?;
        self.registers =
            Registers { place, accumulator: None, push_down_pointer, indices: [None; 2] };
        Some(())
    }

    pub fn unsave(&mut self, frame: &Frame) {
        for (&cell, slot) in frame.saved.iter().zip(1 - frame.saved.len() as i32..) {
            self.restored.insert(cell, (self.core)(self.slot_address(slot)));
        }
    }

    fn slot_address(&self, slot: i32) -> u16 {
        let address = i32::from(self.top) + slot - i32::from(self.registers.push_down_pointer);
        address.rem_euclid(word::CORE_WORDS as i32) as u16
    }

    fn read(&self, location: Location) -> Option<u64> {
        let address = match location {
            Location::Accumulator => return self.registers.accumulator,
            Location::Index(index) => {
                return Some(word::new(0, self.registers.indices[index as usize]?, 0, 0));
            }
            Location::Box(index) => word::complement(self.registers.indices[index as usize]?),
            Location::Fixed(address) => address,
            Location::Slot(slot) => self.slot_address(slot),
        };
        Some(self.restored.get(&address).copied().unwrap_or_else(|| (self.core)(address)))
    }
}
