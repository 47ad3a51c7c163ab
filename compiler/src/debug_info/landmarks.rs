//! Names the words that a session's data may point at, so that they can be found in another deck
//! of the same program. Labels will not do, since they depend on what else a deck holds.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use emu704::Assembly;

use crate::backend::instruction::Place;
use crate::forms::GlobalId;
use crate::ir::{Constant, Entry, MAX_SMALL_INTEGER, Origin, Storage};
use crate::link;

/// The addresses of each thing, by its name.
#[derive(Default)]
#[doc(hidden)]
pub struct Landmarks(BTreeMap<Landmark, Range<u16>>);

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Thing {
    /// What a symbol is defined as. It stands in for code that the other deck lacks.
    Definition(String),
    SmallIntegers,
    Global(String),
    /// By its owner, how it starts and its length.
    List(String, String, usize),
    /// The code of a closure, by its function and where that was written.
    Code(String, u32, u32),
}

/// A thing, and how many others like it come before.
type Landmark = (Thing, usize);

impl Landmarks {
    pub(crate) fn of(linked: &link::Program, assembly: &Assembly) -> Self {
        let link::Program { ir: program, routines, names, .. } = *linked;
        let (mut landmarks, mut counts) = (Self::default(), HashMap::new());
        let mut add = |thing: Thing, label: Option<&str>, length: usize| {
            let count = counts.entry(thing.clone()).or_insert(0);
            *count += 1;
            let first = label.and_then(|label| assembly.symbol(label));
            landmarks.0.extend(first.map(|first| ((thing, *count), first..first + length as u16)));
        };
        for (id, global) in (0..).map(GlobalId).zip(&program.globals) {
            if let Storage::Permanent(_) = global.storage {
                add(Thing::Global(global.name.to_string()), names.place(Place::Global(id)), 1);
            }
        }
        for (id, list) in program.constants.numbered_lists() {
            let owner = list.owner.map(|owner| &program[owner]);
            if owner.is_none_or(|owner| owner.origin != Origin::Library) {
                let (constant, length) = (Constant::List(id), list.elements.len());
                let owner = owner.map_or_else(String::new, |owner| owner.name.to_string());
                let thing = Thing::List(owner, program.constant_text(constant), length);
                add(thing, names.constant(constant), length);
            }
        }
        for id in routines.iter().map(|routine| routine.function) {
            let function = &program[id];
            if function.entry == Entry::Closure {
                let (name, span) = (function.name.to_string(), function.span);
                add(Thing::Code(name, span.file, span.start), Some(names.function(id)), 1);
            }
        }
        let is_code = |value| matches!(value, Constant::Closure(_) | Constant::List(_));
        let last_of_each: BTreeMap<_, _> = (program.constants.properties.iter())
            .filter(|(_, indicator, _)| program.constants.name(*indicator) != "APVAL")
            .filter(|(.., value)| is_code(*value))
            .map(|&(symbol, _, value)| (program.constants.name(symbol), value))
            .collect();
        for (name, value) in last_of_each {
            add(Thing::Definition(name.to_owned()), names.constant(value), 1);
        }
        let reach = MAX_SMALL_INTEGER as u16;
        let table = assembly.symbol("(ZERO)").map(|zero| zero - reach..zero + reach + 1);
        landmarks.0.extend(table.map(|table| ((Thing::SmallIntegers, 1), table)));
        landmarks
    }

    /// For each word of this deck that `other` has too, its address there.
    pub fn places_in(&self, other: &Self) -> HashMap<u16, u16> {
        let pairs = self.0.iter().filter_map(|(landmark, words)| {
            Some(words.clone().zip(other.0.get(landmark)?.clone()))
        });
        pairs.flatten().collect()
    }
}
