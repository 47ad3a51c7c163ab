//! Tells whether anything but a closure can be called, and where.
//!
//! The paper's `diff` holds `PLUS` as data and calls a functional argument, but only closures flow
//! to that call, so it needs no interpreter. Values are followed through variables, arguments and
//! results. What comes out of a cell, or is passed to a closure, is taken to be data.

use std::collections::{HashMap, HashSet};

use super::graph::Owners;
use super::survey::Owner;
use crate::forms::{
    Datum, Expr, Form, FunctionId, GlobalId, LabelId, Origin, Program, VariableId, walk,
};
use crate::library::{self, Helper, Spelt};
use crate::names::Names;
use crate::stack::with_stack;

/// What may reach the calls of values.
#[derive(Default)]
pub struct Called {
    /// Whether anything but a closure may be called at all.
    pub is_ever_data: bool,
    /// The functions that may call what came from a cell, or a symbol.
    pub data: Names,
    /// The functions that may call a quoted `LAMBDA`, or the name of a variable, that is in no cell.
    pub code: Names,
    /// Whether a cell may yield a `LAMBDA` expression, or the makings of one.
    pub cells_hold_code: bool,
}

/// The functions of the library that bear on what is called.
#[derive(Default)]
struct CallSites {
    /// Those that call their first argument.
    callers: Vec<FunctionId>,
    /// Those that yield a function, though they take it from a cell.
    makers: HashSet<FunctionId>,
    /// Those that call only definitions, though they take them from cells.
    trusted: HashSet<FunctionId>,
}

impl CallSites {
    fn of(program: &Program) -> Self {
        let mut sites = Self::default();
        let functions = (0..).map(FunctionId).zip(&program.functions);
        for (id, function) in functions.filter(|(_, function)| function.origin == Origin::Library) {
            match Helper::named(&library::family_of(&function.name)) {
                Some(Helper::Call | Helper::Apply) => sites.callers.push(id),
                Some(Helper::Definition | Helper::Seal) => sites.makers.extend([id]),
                Some(Helper::ApplyKnown) => {
                    sites.trusted.insert(id);
                }
                _ => {}
            }
        }
        sites
    }
}

/// The functions that are `unreached` pass nothing.
pub fn called(program: &Program, unreached: &Owners) -> Called {
    let sites = &CallSites::of(program);
    if sites.callers.is_empty() {
        return Called::default();
    }
    let variables = program.variables.iter().map(|variable| &*variable.name).collect();
    let mut graph =
        Graph { program, sites, variables, owner: FunctionId(0), edges: HashMap::new() };
    for (number, function) in (0..).zip(&program.functions) {
        let owner = match function.origin {
            Origin::Library => Owner::Library(function.name.clone()),
            _ => Owner::User(function.name.clone()),
        };
        if function.origin != Origin::Item && unreached.contains(&owner) {
            continue;
        }
        graph.owner = FunctionId(number);
        if sites.trusted.contains(&graph.owner) {
            graph.join(Place::Data, Place::Result(graph.owner));
        } else {
            graph.flow(&function.body, Some(Place::Result(graph.owner)));
        }
        if function.export.is_some() {
            graph.escapes(&Datum::Function(graph.owner));
        }
    }
    for property in &program.properties {
        graph.escapes(&property.value);
        if mentions_code(&property.value) {
            graph.join(Place::Lambda, Place::Kept);
        }
    }
    let callers = |sources: &[Place]| -> Names {
        let owner = |place| match place {
            Place::Callee(owner) => Some(program.functions[owner.0 as usize].name.clone()),
            _ => None,
        };
        graph.reached_from(sources).into_iter().filter_map(owner).collect()
    };
    Called {
        is_ever_data: !callers(&[Place::Data, Place::Lambda, Place::Name]).is_empty(),
        data: callers(&[Place::Data, Place::Definition, Place::Name]),
        code: callers(&[Place::Lambda, Place::Name]),
        cells_hold_code: graph.reached_from(&[Place::Lambda]).contains(&Place::Kept),
    }
}

/// Whether `datum` holds `LAMBDA`, or some other symbol from which a function can be made.
fn mentions_code(datum: &Datum) -> bool {
    match datum {
        Datum::Symbol(name) => matches!(&**name, "LAMBDA" | "LABEL" | "DEFUN"),
        Datum::List(list) => {
            with_stack(|| list.elements.iter().chain([&list.tail]).any(mentions_code))
        }
        _ => false,
    }
}

/// Whether `datum` is a `LAMBDA` expression that can yield no other.
fn is_lone_lambda(datum: &Datum) -> bool {
    let Datum::List(list) = datum else { return false };
    matches!(&list.elements[0], Datum::Symbol(head) if &**head == "LAMBDA")
        && !list.elements[1..].iter().chain([&list.tail]).any(mentions_code)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    // Where values come from.
    Data,
    /// A quoted `LAMBDA` expression.
    Lambda,
    /// A quoted symbol that is also the name of a variable.
    Name,
    /// What a symbol has as its definition.
    Definition,
    // Where they end.
    /// A call of a value, in this function.
    Callee(FunctionId),
    /// Where they can no longer be followed.
    Kept,
    // What they pass through.
    Variable(VariableId),
    Global(GlobalId),
    Result(FunctionId),
    ProgResult(FunctionId, LabelId),
}

struct Graph<'a> {
    program: &'a Program,
    sites: &'a CallSites,
    variables: HashSet<&'a str>,
    owner: FunctionId,
    edges: HashMap<Place, Vec<Place>>,
}

impl Graph<'_> {
    /// Adds the flows within `expr`, whose own value goes to `target`.
    fn flow(&mut self, expr: &Expr, target: Option<Place>) {
        let source = with_stack(|| self.source(expr, target));
        if let (Some(source), Some(target)) = (source, target) {
            self.join(source, target);
        }
    }

    fn join(&mut self, source: Place, target: Place) {
        self.edges.entry(source).or_default().push(target);
    }

    /// Where the value of `expr` comes from, unless it is a closure or has been sent to `target`.
    fn source(&mut self, expr: &Expr, target: Option<Place>) -> Option<Place> {
        match &expr.form {
            Form::Constant(closure @ Datum::Function(_)) => {
                self.escapes(closure);
                None
            }
            Form::Constant(Datum::Symbol(name)) if &**name == "NIL" => None,
            Form::Constant(datum) => Some(self.source_of_constant(datum)),
            Form::Variable(variable) => Some(Place::Variable(*variable)),
            Form::Global(global) => Some(Place::Global(*global)),
            Form::Assign(variable, value) => self.store(value, Place::Variable(*variable)),
            Form::SetGlobal(global, value) => self.store(value, Place::Global(*global)),
            Form::Return(prog, value) => {
                self.store(value, Place::ProgResult(self.owner, *prog));
                None
            }
            Form::Cond(clauses, otherwise) => {
                for clause in clauses {
                    self.flow(&clause.test, target.filter(|_| clause.body.is_none()));
                    clause.body.iter().for_each(|body| self.flow(body, target));
                }
                self.flow(otherwise, target);
                None
            }
            Form::Sequence(steps) => {
                for (index, step) in steps.iter().enumerate() {
                    self.flow(step, target.filter(|_| index + 1 == steps.len()));
                }
                None
            }
            Form::Let(bindings, body) => {
                for (variable, value) in bindings {
                    self.store(value, Place::Variable(*variable));
                }
                self.flow(body, target);
                None
            }
            Form::Call(function, arguments) => {
                let parameters = &self.program.functions[function.0 as usize].parameters;
                let mut places: Vec<_> = parameters.iter().copied().map(Place::Variable).collect();
                if self.sites.callers.contains(function) {
                    places[0] = Place::Callee(self.owner);
                }
                for (place, argument) in places.into_iter().zip(arguments) {
                    self.store(argument, place);
                }
                let is_maker = self.sites.makers.contains(function);
                Some(if is_maker { Place::Definition } else { Place::Result(*function) })
            }
            Form::Lambda(lambda) => {
                self.takes_anything(&lambda.parameters);
                self.flow(&lambda.body, Some(Place::Kept));
                None
            }
            Form::Prog(prog, _) => {
                self.after_children(expr, Some(Place::ProgResult(self.owner, *prog)))
            }
            Form::Go(_) | Form::Fail(..) => self.after_children(expr, None),
            Form::Primitive(..) | Form::CallClosure(..) | Form::CallRoutine(..) => {
                self.after_children(expr, Some(Place::Data))
            }
        }
    }

    fn source_of_constant(&mut self, datum: &Datum) -> Place {
        // The library holds such symbols only to recognise them.
        let is_own = self.program.functions[self.owner.0 as usize].origin != Origin::Library;
        match datum {
            _ if is_lone_lambda(datum) => Place::Lambda,
            _ if is_own && mentions_code(datum) => {
                self.join(Place::Lambda, Place::Kept);
                Place::Data
            }
            Datum::Symbol(name) if self.variables.contains(&**name) => Place::Name,
            _ => Place::Data,
        }
    }

    fn store(&mut self, value: &Expr, place: Place) -> Option<Place> {
        self.flow(value, Some(place));
        Some(place)
    }

    fn after_children(&mut self, expr: &Expr, source: Option<Place>) -> Option<Place> {
        walk::children(expr).into_iter().for_each(|child| self.flow(child, Some(Place::Kept)));
        source
    }

    /// Notes that anything may be passed to `definition`: a closure, or a list that ends in one.
    fn escapes(&mut self, definition: &Datum) {
        match definition {
            Datum::Function(function) => {
                self.takes_anything(&self.program.functions[function.0 as usize].parameters);
                self.join(Place::Result(*function), Place::Kept);
            }
            Datum::List(list) => self.escapes(&list.tail),
            _ => {}
        }
    }

    fn takes_anything(&mut self, parameters: &[VariableId]) {
        let places = parameters.iter().copied().map(Place::Variable);
        self.edges.entry(Place::Data).or_default().extend(places);
    }

    fn reached_from(&self, sources: &[Place]) -> HashSet<Place> {
        let (mut reached, mut pending) = (HashSet::new(), sources.to_vec());
        while let Some(place) = pending.pop() {
            if reached.insert(place) {
                pending.extend(self.edges.get(&place).into_iter().flatten());
            }
        }
        reached
    }
}
