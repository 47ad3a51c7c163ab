//! Lowers what may make or call a closure: `LAMBDA`, the bindings of a `LET`, and calls.

use std::collections::BTreeSet;

use super::builder::Builder;
use super::variables;
use crate::Span;
use crate::forms::{Expr, Form, Lambda, VariableId};
use crate::ir::{Callee, Constant, FunctionId, Operand, Origin, Role};

impl Builder<'_, '_> {
    pub fn bind_all(&mut self, bindings: &[(VariableId, Expr)]) {
        if let Some(lambdas) = local_functions(bindings) {
            self.functions(&lambdas);
            return;
        }
        for (variable, value) in bindings {
            let value = self.value(value);
            self.bind(*variable, value);
        }
    }

    /// What a call is of, and its arguments. A closure that was made here is called directly.
    pub fn call(&mut self, expr: &Expr) -> (Callee, Vec<Operand>) {
        let (closure, arguments) = match &expr.form {
            Form::Call(id, arguments) => return (Callee::Function(*id), self.values(arguments)),
            Form::CallClosure(closure, arguments) => (self.value(closure), self.values(arguments)),
            _ => unreachable!("the form is no call"),
        };
        match (closure, closure.as_value().and_then(|value| self.closures.get(&value))) {
            (Operand::Constant(Constant::Closure(id)), _) => (Callee::Function(id), arguments),
            (_, Some((id, captures))) => {
                (Callee::Function(*id), [&captures[..], &arguments].concat())
            }
            _ => (Callee::Closure, [&arguments[..], &[closure]].concat()),
        }
    }

    pub fn lambda(&mut self, lambda: &Lambda) -> Operand {
        let (ids, captures) = self.functions(&[(lambda, self.span)]);
        self.closure(ids[0], &captures)
    }

    /// Lowers functions that may call one another. Yields their ids, and what they all capture.
    fn functions(&mut self, lambdas: &[(&Lambda, Span)]) -> (Vec<FunctionId>, Vec<VariableId>) {
        let captures = self.captures(lambdas);
        let mut ids = Vec::new();
        for &(lambda, span) in lambdas {
            let variables = &self.context.source.variables;
            let name = lambda.label.map(|label| variables[label.0 as usize].name.clone());
            let mut function = self.function().helper(name.map_or(Role::Lambda, Role::Label));
            function.span = span;
            if function.origin == Origin::Item {
                function.origin = Origin::User;
            }
            let id = self.context.program.add_function(function);
            let local = lambda.label.map(|label| (label, (id, captures.clone())));
            self.context.local_functions.extend(local);
            ids.push(id);
        }
        for (&(lambda, span), &id) in lambdas.iter().zip(&ids) {
            let mut inner = Builder::new(self.context, id, span);
            inner.bind_parameters(&captures, &lambda.parameters);
            if let Some(label) = lambda.label {
                let itself = inner.closure(id, &captures);
                inner.enter_scope(label, itself);
            }
            inner.body(&lambda.body);
        }
        (ids, captures)
    }

    /// What the functions capture. They call a local function directly, and so capture not that but
    /// what it captures.
    fn captures(&self, lambdas: &[(&Lambda, Span)]) -> Vec<VariableId> {
        let mut captures = BTreeSet::new();
        for variable in lambdas.iter().flat_map(|(lambda, _)| variables::captures(lambda)) {
            if let Some((_, theirs)) = self.context.local_functions.get(&variable) {
                captures.extend(theirs);
            } else if lambdas.iter().all(|(lambda, _)| lambda.label != Some(variable)) {
                captures.insert(variable);
            }
        }
        captures.into_iter().collect()
    }
}

/// The functions of a `Let` that binds nothing but labelled functions, each to its own label.
fn local_functions(bindings: &[(VariableId, Expr)]) -> Option<Vec<(&Lambda, Span)>> {
    let lambdas = bindings.iter().map(|(variable, value)| match &value.form {
        Form::Lambda(lambda) if lambda.label == Some(*variable) => Some((&**lambda, value.span)),
        _ => None,
    });
    lambdas.collect()
}
