//! Tells whether anything that the program has read can come to be called.
//!
//! A program may call closures that it takes from cells, and read data that never meet them. It
//! then needs no interpreter. Unlike `flow`, this follows values into cells and out again: a list
//! counts as input if any part of it does.

use std::collections::{HashMap, HashSet};

use crate::forms::{
    Datum, Expr, Form, Function, FunctionId, GlobalId, Origin, Primitive, Program, VariableId, walk,
};
use crate::library::{self, Helper, Spelt};
use crate::stack::with_stack;

pub fn may_call_input(program: &Program) -> bool {
    let mut graph = Graph { program, owner: FunctionId(0), edges: HashMap::new() };
    let mut called = Vec::new();
    for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
        graph.owner = id;
        match helper(function) {
            Some(Helper::Read | Helper::ReadFromString) => {
                graph.add(Place::Input, Place::Result(id))
            }
            Some(Helper::Call | Helper::Apply) => called.push(function.parameters[0]),
            _ => {}
        }
        graph.flow(&function.body, Place::Result(id));
        if function.export.is_some() {
            graph.is_called_unseen(id);
        }
    }
    program.properties.iter().for_each(|property| graph.holds(&property.value));
    let reached = graph.reached_by_input();
    called.into_iter().any(|variable| reached.contains(&Place::Variable(variable)))
}

fn helper(function: &Function) -> Option<Helper> {
    Helper::named(&library::family_of(&function.name))
        .filter(|_| function.origin == Origin::Library)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Input,
    /// Where values go that are not used.
    Nowhere,
    /// What is put in a cell after that was made, and so may come out of any.
    Stored,
    /// What closures are given, and what they yield.
    Passed,
    Variable(VariableId),
    Global(GlobalId),
    Result(FunctionId),
    /// What the `PROG`s of a function yield.
    Returned(FunctionId),
}

struct Graph<'a> {
    program: &'a Program,
    owner: FunctionId,
    edges: HashMap<Place, Vec<Place>>,
}

impl Graph<'_> {
    fn add(&mut self, source: Place, target: Place) {
        self.edges.entry(source).or_default().push(target);
    }

    /// Adds the flows within `expr`, whose own value goes to `target`.
    fn flow(&mut self, expr: &Expr, target: Place) {
        let source = with_stack(|| self.source(expr, target));
        source.into_iter().for_each(|source| self.add(source, target));
    }

    /// Where the value of `expr` comes from, unless it has been sent to `target`.
    fn source(&mut self, expr: &Expr, target: Place) -> Option<Place> {
        use Primitive as P;
        match &expr.form {
            Form::Constant(datum) => self.holds(datum),
            Form::Variable(variable) => return Some(Place::Variable(*variable)),
            Form::Global(global) => return Some(Place::Global(*global)),
            Form::Assign(variable, _) => return self.through(expr, Place::Variable(*variable)),
            Form::SetGlobal(global, _) => return self.through(expr, Place::Global(*global)),
            Form::CallClosure(..) => return self.through(expr, Place::Passed),
            Form::Return(..) => self.children(expr, Place::Returned(self.owner)),
            Form::Prog(..) => {
                self.children(expr, Place::Nowhere);
                return Some(Place::Returned(self.owner));
            }
            Form::Cond(clauses, otherwise) => {
                for clause in clauses {
                    self.flow(
                        &clause.test,
                        clause.body.as_ref().map_or(target, |_| Place::Nowhere),
                    );
                    clause.body.iter().for_each(|body| self.flow(body, target));
                }
                self.flow(otherwise, target);
            }
            Form::Sequence(steps) => {
                for (index, step) in steps.iter().enumerate() {
                    self.flow(step, if index + 1 == steps.len() { target } else { Place::Nowhere });
                }
            }
            Form::Let(bindings, body) => {
                bindings.iter().for_each(|(it, value)| self.flow(value, Place::Variable(*it)));
                self.flow(body, target);
            }
            Form::Call(function, arguments) => {
                let parameters = &self.program.functions[function.0 as usize].parameters;
                for (parameter, argument) in parameters.iter().zip(arguments) {
                    self.flow(argument, Place::Variable(*parameter));
                }
                return Some(Place::Result(*function));
            }
            Form::Lambda(lambda) => {
                lambda
                    .parameters
                    .iter()
                    .for_each(|it| self.add(Place::Passed, Place::Variable(*it)));
                self.flow(&lambda.body, Place::Passed);
            }
            Form::Primitive(P::Cons, _) => self.children(expr, target),
            Form::Primitive(P::Car | P::Cdr | P::UncheckedCar | P::UncheckedCdr, _) => {
                self.children(expr, target);
                return Some(Place::Stored);
            }
            Form::Primitive(
                P::Rplaca | P::Rplacd | P::UncheckedRplaca | P::UncheckedRplacd,
                parts,
            ) => {
                self.flow(&parts[0], target);
                self.flow(&parts[1], Place::Stored);
            }
            Form::CallRoutine(routine, _) => return self.routine(expr, routine, target),
            Form::Primitive(..) | Form::Go(_) | Form::Fail(..) => {
                self.children(expr, Place::Nowhere)
            }
        }
        None
    }

    /// The runtime's routines keep nothing that they are given. One written by hand may do anything.
    fn routine(&mut self, call: &Expr, symbol: &str, target: Place) -> Option<Place> {
        if lisp704_runtime::routine(symbol).is_none_or(|routine| routine.calls_lisp) {
            self.add(Place::Stored, Place::Passed);
            self.add(Place::Passed, Place::Stored);
            return self.through(call, Place::Passed);
        }
        self.children(call, target);
        (symbol == "(READ)").then_some(Place::Input)
    }

    fn through(&mut self, expr: &Expr, place: Place) -> Option<Place> {
        self.children(expr, place);
        Some(place)
    }

    fn children(&mut self, expr: &Expr, target: Place) {
        walk::children(expr).into_iter().for_each(|child| self.flow(child, target));
    }

    /// Notes the function in a constant: a closure, or a list that ends in one.
    fn holds(&mut self, datum: &Datum) {
        match datum {
            Datum::Function(function) => self.is_called_unseen(*function),
            Datum::List(list) => self.holds(&list.tail),
            _ => {}
        }
    }

    fn is_called_unseen(&mut self, function: FunctionId) {
        for &parameter in &self.program.functions[function.0 as usize].parameters {
            self.add(Place::Passed, Place::Variable(parameter));
        }
        self.add(Place::Result(function), Place::Passed);
    }

    fn reached_by_input(&self) -> HashSet<Place> {
        let (mut reached, mut pending) = (HashSet::new(), vec![Place::Input]);
        while let Some(place) = pending.pop() {
            if reached.insert(place) {
                pending.extend(self.edges.get(&place).into_iter().flatten());
            }
        }
        reached
    }
}
