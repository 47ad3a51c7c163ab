//! Finds the variables that are assigned, and those that a `LAMBDA` captures.

use std::collections::BTreeSet;

use crate::forms::{Expr, Form, Lambda, Program, Statement, VariableId};
use crate::stack::with_stack;

pub struct Variables {
    assigned: Vec<bool>,
    captured: Vec<bool>,
}

impl Variables {
    pub fn new(program: &Program) -> Self {
        let none = vec![false; program.variables.len()];
        let mut variables = Self { assigned: none.clone(), captured: none };
        for function in &program.functions {
            visit(&function.body, &mut |form| match form {
                Form::Assign(variable, _) => variables.assigned[variable.0 as usize] = true,
                Form::Lambda(lambda) => {
                    for variable in captures(lambda) {
                        variables.captured[variable.0 as usize] = true;
                    }
                }
                _ => {}
            });
        }
        variables
    }

    /// Whether it lives in a cell, since closures must see its changes.
    pub fn is_boxed(&self, variable: VariableId) -> bool {
        self.assigned[variable.0 as usize] && self.captured[variable.0 as usize]
    }

    /// Whether it may have different values on two paths that meet.
    pub fn varies(&self, variable: VariableId) -> bool {
        self.assigned[variable.0 as usize] && !self.captured[variable.0 as usize]
    }
}

/// The variables that it uses and does not bind.
pub fn captures(lambda: &Lambda) -> Vec<VariableId> {
    let binds = |lambda: &Lambda| [&lambda.parameters[..], lambda.label.as_slice()].concat();
    let mut used = BTreeSet::new();
    let mut bound: BTreeSet<VariableId> = binds(lambda).into_iter().collect();
    visit(&lambda.body, &mut |form| match form {
        Form::Variable(variable) | Form::Assign(variable, _) => drop(used.insert(*variable)),
        Form::Let(bindings, _) => bound.extend(bindings.iter().map(|(variable, _)| variable)),
        Form::Lambda(inner) => bound.extend(binds(inner)),
        _ => {}
    });
    used.difference(&bound).copied().collect()
}

/// Shows the visitor the form and every form within it.
fn visit(expr: &Expr, visitor: &mut dyn FnMut(&Form)) {
    visitor(&expr.form);
    let mut inner = |expr: &Expr| with_stack(|| visit(expr, visitor));
    match &expr.form {
        Form::Constant(_) | Form::Variable(_) | Form::Global(_) | Form::Go(_) => {}
        Form::Assign(_, value) | Form::SetGlobal(_, value) => inner(value),
        Form::Return(_, value) | Form::Fail(_, value) => inner(value),
        Form::Cond(clauses, otherwise) => {
            for clause in clauses {
                inner(&clause.test);
                clause.body.iter().for_each(&mut inner);
            }
            inner(otherwise);
        }
        Form::Sequence(operands) | Form::Primitive(_, operands) => operands.iter().for_each(inner),
        Form::Call(_, operands) | Form::CallRoutine(_, operands) => operands.iter().for_each(inner),
        Form::CallClosure(closure, operands) => {
            inner(closure);
            operands.iter().for_each(inner);
        }
        Form::Let(bindings, body) => {
            bindings.iter().for_each(|(_, value)| inner(value));
            inner(body);
        }
        Form::Prog(_, statements) => {
            for statement in statements {
                if let Statement::Expr(expr) = statement {
                    inner(expr);
                }
            }
        }
        Form::Lambda(lambda) => inner(&lambda.body),
    }
}
