//! The first stage after reading: top-level items become a [`Script`] of definitions and of forms
//! to evaluate. [`Definitions`] then tells which definition of a name is in force where.

mod definitions;
mod packets;
mod script;
mod sorter;

use std::collections::HashSet;

pub use definitions::{Definitions, Version};
pub use script::{Duty, Script, Step};
pub use sorter::{Sorter, function_name, set_place};

use crate::syntax::Unit;
use crate::{Diagnostic, Dialect, Options, advice};

/// Sorts the items of `units` as one program, in the dialect of the first.
pub fn sort(units: &[Unit], options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Script {
    let dialect = units.first().map_or(Dialect::Roots, |unit| unit.dialect);
    let is_lenient = is_lenient(units, options);
    let has_data = units.iter().flat_map(|unit| &unit.packets).any(|it| !it.data.is_empty());
    let mut sorter = Sorter::new(dialect);
    let (mut steps, mut packets, mut intended) = (Vec::new(), Vec::new(), HashSet::new());
    for part in units.iter().flat_map(packets::parts) {
        let before = part.is_undone().then(|| sorter.clone());
        let mut own = Vec::new();
        for item in part.items {
            let sorted = sorter.sort(item);
            intended.extend(advice::intended_names(item, sorted.iter().any(Result::is_err)));
            for step in sorted {
                match step {
                    Ok(step) => own.push(step),
                    Err(mut error) => {
                        advice::excuse(&mut error, is_lenient);
                        diagnostics.push(error);
                    }
                }
            }
        }
        sorter = before.unwrap_or(sorter);
        packets.extend(part.follows_packet.then_some(steps.len()));
        steps.extend(part.around(own, has_data));
    }
    let notation = |unit: &Unit| Some((unit.items.first()?.span().file, unit.notation));
    let notations = units.iter().filter_map(notation).collect();
    Script { dialect, is_lenient, steps, packets, intended, notations }
}

/// A job is lenient, as the original system was, unless the options say otherwise.
pub fn is_lenient(units: &[Unit], options: &Options) -> bool {
    options.lenient.unwrap_or_else(|| units.iter().any(|unit| !unit.packets.is_empty()))
}
