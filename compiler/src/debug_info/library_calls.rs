//! The library's function that each of the user's calls names. One that passes its work on to a
//! helper leaves no frame, and so could not otherwise be named in an error.

use std::collections::HashMap;
use std::rc::Rc;

use crate::Span;
use crate::forms::walk::descendants;
use crate::forms::{Form, Origin, Program};

/// A place has no name if it has calls of several functions, as the expansion of a macro may.
pub fn library_calls(program: &Program) -> HashMap<Span, Option<Rc<str>>> {
    let mut calls = HashMap::new();
    let own = program.functions.iter().filter(|function| function.origin != Origin::Library);
    for expr in own.flat_map(|function| descendants(&function.body)) {
        let Form::Call(callee, _) = expr.form else { continue };
        let callee = &program.functions[callee.0 as usize];
        let is_public = callee.origin == Origin::Library && !callee.name.starts_with('%');
        let name = is_public.then(|| callee.name.clone());
        let known = calls.entry(expr.span).or_insert_with(|| name.clone());
        known.take_if(|known| Some(&*known) != name.as_ref());
    }
    calls
}
