//! Makes one `PROG` of the three forms that `DO` and its kin expand into.
//!
//! ```text
//! (BLOCK NIL (LET bindings (TAGBODY statement …)))   =>   (PROG bindings statement …)
//! ```
//!
//! The interpreter is quicker at that, and has it in the basic library.

use super::shapes::{for_each_inner, map_inner, special};
use crate::library::builtins::Special;
use crate::syntax::{Kind, Sexpr};

pub fn with_progs(form: &Sexpr) -> Sexpr {
    map_inner(&prog(form).unwrap_or_else(|| form.clone()), &mut with_progs)
}

fn prog(form: &Sexpr) -> Option<Sexpr> {
    let [name, binder] = operands(form, Special::Block)? else { return None };
    let [bindings, body] = operands(binder, Special::Let)? else { return None };
    let statements = operands(body, Special::Tagbody)?;
    let heading = [Sexpr::builtin("PROG", form.span), bindings.clone()];
    // A PROG's own RETURN cannot stand among its bindings.
    (name.is_nil() && !may_return(&Sexpr::list(heading.to_vec(), form.span)))
        .then(|| Sexpr::list([&heading, statements].concat(), form.span))
}

/// The operands of `form`, if a macro of the library has written it as the `wanted` special form.
fn operands(form: &Sexpr, wanted: Special) -> Option<&[Sexpr]> {
    let (special, operands) = special(form)?;
    let is_builtin = matches!(form.elements()?[0].kind, Kind::Builtin(_));
    (special == wanted && is_builtin).then_some(operands)
}

fn may_return(form: &Sexpr) -> bool {
    let mut found = matches!(special(form), Some((Special::Return | Special::ReturnFrom, _)));
    for_each_inner(form, |inner| found = found || may_return(inner));
    found
}
