//! What the code refers to, outside itself.

use std::collections::{BTreeSet, HashMap};

use crate::backend::instruction::{Field, Line, Place, Routine, Word};
use crate::ir::{Constant, FunctionId, Program};

/// Every address and decrement of the code.
pub fn fields(routines: &[Routine]) -> impl Iterator<Item = Field> {
    routines.iter().flat_map(|routine| &routine.lines).flat_map(|line| match line {
        Line::Instruction(instruction) => [instruction.address, instruction.decrement],
        Line::Label(_) => [Field::Absent; 2],
    })
}

/// The fixed cells that the code names, by the function that owns them, if one does.
pub fn used_places(routines: &[Routine]) -> HashMap<Option<FunctionId>, BTreeSet<Place>> {
    let mut places: HashMap<_, BTreeSet<Place>> = HashMap::new();
    for field in fields(routines) {
        match field {
            Field::Place(
                place @ (Place::Cell(id, _) | Place::AddressCell(id, _) | Place::Link(id)),
            ) => places.entry(Some(id)).or_default().insert(place),
            Field::Place(place @ (Place::Scratch(..) | Place::Global(_))) => {
                places.entry(None).or_default().insert(place)
            }
            Field::Word(
                Word::InDecrement(Constant::Address(global))
                | Word::InAddress(Constant::Address(global)),
            ) => places.entry(None).or_default().insert(Place::Global(global)),
            _ => continue,
        };
    }
    places
}

/// The symbols of the runtime, and of routines in machine language, that the code uses.
pub fn outside_symbols(program: &Program, routines: &[Routine]) -> BTreeSet<String> {
    let symbols = fields(routines).filter_map(|field| match field {
        Field::Runtime(symbol) | Field::Complement(symbol) => Some(symbol.to_owned()),
        Field::Routine(id) => Some(program[id].symbol.to_string()),
        Field::Place(Place::Argument(number)) => Some(format!("ARG{number}")),
        _ => None,
    });
    symbols.collect()
}
