//! Finds the variables that are assigned, and those that a `LAMBDA` captures.

use std::collections::BTreeSet;

use crate::forms::walk::descendants;
use crate::forms::{Form, Lambda, Program, VariableId};

pub struct Variables {
    assigned: Vec<bool>,
    captured: Vec<bool>,
}

impl Variables {
    pub fn new(program: &Program) -> Self {
        let none = vec![false; program.variables.len()];
        let mut variables = Self { assigned: none.clone(), captured: none };
        for expr in program.functions.iter().flat_map(|function| descendants(&function.body)) {
            match &expr.form {
                Form::Assign(variable, _) => variables.assigned[variable.0 as usize] = true,
                Form::Lambda(lambda) => {
                    for variable in captures(lambda) {
                        variables.captured[variable.0 as usize] = true;
                    }
                }
                _ => {}
            }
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
    for expr in descendants(&lambda.body) {
        match &expr.form {
            Form::Variable(variable) | Form::Assign(variable, _) => drop(used.insert(*variable)),
            Form::Let(bindings, _) => bound.extend(bindings.iter().map(|(variable, _)| variable)),
            Form::Lambda(inner) => bound.extend(binds(inner)),
            _ => {}
        }
    }
    used.difference(&bound).copied().collect()
}
