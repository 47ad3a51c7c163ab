//! The remark that says where a routine takes its arguments and leaves its value.

use super::names::Names;
use super::remarks::in_words;
use crate::backend::instruction::{Contract, Form, Index, Location, Place};
use crate::ir::Function;

pub fn describe(function: &Function, contract: &Contract, names: &Names) -> String {
    let arguments = function.parameters().iter().zip(&contract.arguments).enumerate();
    let taken: Vec<String> = arguments
        .filter_map(|(position, (&value, &location))| {
            let name = match function.name_of(value) {
                Some(name) => in_words(name),
                None => format!("ARGUMENT {}", position + 1),
            };
            Some(format!("{name} IN {}", spelling(location?, names)))
        })
        .collect();
    let value = format!("VALUE IN {}", spelling(contract.value, names));
    if taken.is_empty() { value } else { format!("TAKES {}. {value}", taken.join(", ")) }
}

fn spelling((location, form): (Location, Form), names: &Names) -> String {
    let word = match location {
        Location::Accumulator => "AC".to_owned(),
        Location::Index(Index::Two) => "IR2".to_owned(),
        Location::Index(Index::Four) => "IR4".to_owned(),
        Location::Memory(Place::Argument(number)) => format!("ARG{number}"),
        Location::Memory(Place::Slot(slot)) => format!("PDL{slot:+},1"),
        Location::Memory(place) => names.place(place).unwrap_or("CORE").to_owned(),
    };
    if form.is_in_address() { format!("THE ADDRESS OF {word}") } else { word }
}
