//! How large a program's structures are. Large ones fill the cells sooner, so fewer words need
//! be kept for them among the symbols.

use super::tree::{Datum, Expr, Form, Program};
use super::walk::children;
use crate::library::Helper;

/// The slots of the smallest structure, if the program makes structures and no other objects.
pub fn smallest_structure(program: &Program) -> Option<usize> {
    let makers = [Helper::MakeRecord, Helper::CopyStructure].map(Helper::name);
    let others = program.functions.iter().filter(|function| !makers.contains(&&*function.name));
    let (mut pending, mut sizes): (Vec<&Expr>, Vec<usize>) =
        (others.map(|function| &function.body).collect(), Vec::new());
    while let Some(expr) = pending.pop() {
        match &expr.form {
            Form::CallRoutine(routine, _) if &**routine == "(OBJ)" => return None,
            Form::Call(callee, operands)
                if *program.functions[callee.0 as usize].name == *makers[0] =>
            {
                // The layout has an element for the name, and one for each slot.
                let Form::Constant(Datum::List(layout)) = &operands[0].form else { return None };
                sizes.push(layout.elements.len() - 1);
            }
            _ => {}
        }
        pending.extend(children(expr));
    }
    sizes.into_iter().min()
}
