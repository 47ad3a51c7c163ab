//! Drops each conversion to `T` or `NIL` of a value that can be nothing else.
//!
//! ```text
//! (NOT (NOT (AMONG X L)))   =>   (AMONG X L)
//! ```
//!
//! In `lisp15` the last operand of `AND` or `OR` is converted in that way, so a call there is no
//! tail call. It is nearly always a call of a predicate, and this pass makes it a tail call again.

use std::collections::HashMap;

use super::tree::{Datum, Expr, Form, FunctionId, Primitive, Program};
use super::walk;
use crate::Dialect;
use crate::stack::with_stack;

pub fn drop_truth_conversions(program: &mut Program) {
    if program.dialect != Dialect::Lisp15 {
        return;
    }
    let is_predicate = predicates(program);
    for function in &mut program.functions {
        simplify(&mut function.body, &is_predicate);
    }
}

/// For each function, whether it yields only `T` or `NIL`.
fn predicates(program: &Program) -> Vec<bool> {
    let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
    let mut refuted = Vec::new();
    for (caller, function) in (0..).map(FunctionId).zip(&program.functions) {
        let mut assume = |callee| {
            callers.entry(callee).or_default().push(caller);
            true
        };
        if !is_truth_value(&function.body, &mut assume) {
            refuted.push(caller);
        }
    }
    let mut is_predicate = vec![true; program.functions.len()];
    while let Some(function) = refuted.pop() {
        is_predicate[function.0 as usize] = false;
        refuted.extend(callers.remove(&function).unwrap_or_default());
    }
    is_predicate
}

fn is_truth_value(expr: &Expr, is_predicate: &mut impl FnMut(FunctionId) -> bool) -> bool {
    with_stack(|| match &expr.form {
        Form::Constant(Datum::Symbol(name)) => matches!(&**name, "T" | "NIL"),
        Form::Primitive(primitive, _) => primitive.is_predicate(),
        Form::Call(function, _) => is_predicate(*function),
        Form::Cond(clauses, otherwise) => {
            let values = clauses.iter().map(|clause| clause.body.as_ref().unwrap_or(&clause.test));
            values.chain([&**otherwise]).all(|value| is_truth_value(value, is_predicate))
        }
        Form::Sequence(steps) => steps.last().is_none_or(|last| is_truth_value(last, is_predicate)),
        Form::Let(_, body) => is_truth_value(body, is_predicate),
        Form::Prog(prog, _) => walk::descendants(expr).all(|inner| match &inner.form {
            // A PROG inside a RETURN is not looked into, so that the time stays linear.
            Form::Return(from, value) if from == prog => {
                matches!(value.form, Form::Constant(_) | Form::Primitive(..) | Form::Call(..))
                    && is_truth_value(value, is_predicate)
            }
            _ => true,
        }),
        Form::Go(_) | Form::Return(..) | Form::Fail(..) => true,
        _ => false,
    })
}

fn simplify(expr: &mut Expr, is_predicate: &[bool]) {
    if let Form::Primitive(Primitive::Not, outer) = &mut expr.form
        && let Form::Primitive(Primitive::Not, inner) = &mut outer[0].form
        && is_truth_value(&inner[0], &mut |function| is_predicate[function.0 as usize])
    {
        *expr = inner.remove(0);
    }
    for child in walk::children_mut(expr) {
        with_stack(|| simplify(child, is_predicate));
    }
}
