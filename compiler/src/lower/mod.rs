//! Core forms to the IR.
//!
//! Each `LAMBDA` becomes a function whose first parameters are the variables that it captures.
//! A variable that is both captured and assigned lives in the `CAR` of a cell.

mod builder;
mod closures;
mod context;
mod expression;
mod primitive;
mod variables;

use crate::forms;
use crate::ir::{self, Entry, FunctionId, Origin, Role, Storage};
use builder::Builder;
use context::Context;

/// Translates a program. With `checked` off, no operation tests the type of its operands.
pub fn lower(source: &forms::Program, checked: bool) -> ir::Program {
    let mut context = Context::new(source, checked);
    for (index, function) in source.functions.iter().enumerate() {
        top_level_function(&mut context, FunctionId(index as u32), function);
    }
    for global in &source.globals {
        let initial = context.constant(&global.initial, None);
        context.program.add_global(global.name.clone(), Storage::Permanent(initial));
    }
    for property in &source.properties {
        let value = context.constant(&property.value, None);
        let constants = &mut context.program.constants;
        let (symbol, indicator) = (&property.symbol, &property.indicator);
        let property = (constants.intern(symbol), constants.intern(indicator), value);
        constants.properties.push(property);
    }
    context.program
}

fn top_level_function(context: &mut Context, id: FunctionId, source: &forms::Function) {
    let mut builder = Builder::new(context, id, source.span);
    builder.bind_parameters(&[], &source.parameters);
    builder.body(&source.body);
    if source.origin == Origin::Item {
        context.program[id].entry = Entry::Item;
    }
    // Machine language gets an entry of its own, so that the other callers can do as they like.
    if let Some(symbol) = &source.export {
        let mut entry = context.program[id].forwarder(Role::Export, id);
        entry.entry = Entry::Export(symbol.clone());
        context.program.add_function(entry);
    }
}
