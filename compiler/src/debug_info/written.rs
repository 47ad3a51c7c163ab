//! The functions and calls as they were written, for what the optimiser has left no record of.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use crate::Span;
use crate::forms::walk::descendants;
use crate::forms::{Action, Datum, Expr, Form, FunctionId, Primitive, Program, VariableId};
use crate::stack::with_stack;
use crate::syntax::{Kind, Sexpr};

/// What the core forms say of a program.
#[derive(Clone, Debug, Default)]
pub struct Written {
    functions: Vec<WrittenFunction>,
    /// For each call of a function by its name: that name, and the arguments.
    calls: HashMap<Span, (Rc<str>, Vec<Term>)>,
}

/// A function or an item.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WrittenFunction {
    /// Its name.
    pub name: Rc<str>,
    /// Its text.
    pub span: Span,
    /// Absent if the compiler has made up any of them.
    pub parameters: Option<Vec<Rc<str>>>,
    /// The parameters, and all the variables that it binds or uses.
    pub variables: HashSet<Rc<str>>,
    /// Those to which it assigns.
    pub assigned: HashSet<Rc<str>>,
    /// Whether its text has a call of itself.
    pub calls_itself: bool,
    /// Whether it, or a function that it calls, replaces half of a cell.
    pub alters_cells: bool,
}

/// An argument, if it is simple enough for a debugger to work out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Term {
    /// A constant.
    Constant(Sexpr),
    /// A variable.
    Variable(Rc<str>),
    /// The `CAR` of a term.
    Car(Box<Term>),
    /// The `CDR` of one.
    Cdr(Box<Term>),
    /// What a function of two integers gives for two terms, unless it overflows.
    Arithmetic(fn(i64, i64) -> Option<i64>, Box<[Term; 2]>),
    /// Anything else.
    Unknown,
}

impl Written {
    pub(crate) fn new(program: &Program) -> Self {
        let name = |variable: &VariableId| program.variables[variable.0 as usize].visible_name();
        let mut written = Self::default();
        let mut callers = vec![Vec::new(); program.functions.len()];
        for (id, function) in (0..).map(FunctionId).zip(&program.functions) {
            let mut own = WrittenFunction {
                name: function.name.clone(),
                span: function.span,
                parameters: function.parameters.iter().map(name).collect(),
                variables: function.parameters.iter().filter_map(name).collect(),
                assigned: HashSet::new(),
                calls_itself: false,
                alters_cells: false,
            };
            for expr in descendants(&function.body) {
                match &expr.form {
                    Form::Variable(variable) => own.variables.extend(name(variable)),
                    Form::Let(bindings, _) => own
                        .variables
                        .extend(bindings.iter().filter_map(|(variable, _)| name(variable))),
                    Form::Assign(variable, _) => own.assigned.extend(name(variable)),
                    Form::Primitive(primitive, _) => {
                        own.alters_cells |= primitive.action() == Action::Stores
                    }
                    Form::Call(callee, arguments) => {
                        own.calls_itself |= *callee == id;
                        callers[callee.0 as usize].push(id);
                        let terms = arguments.iter().map(|argument| term(program, argument));
                        let callee = program.functions[callee.0 as usize].name.clone();
                        // What the compiler wraps round a call has the same span, and comes first.
                        written.calls.insert(expr.span, (callee, terms.collect()));
                    }
                    _ => {}
                }
            }
            written.functions.push(own);
        }
        let altering = (0..callers.len()).filter(|&each| written.functions[each].alters_cells);
        let mut pending: Vec<usize> = altering.collect();
        while let Some(each) = pending.pop() {
            written.functions[each].alters_cells = true;
            pending.extend(callers[each].drain(..).map(|caller| caller.0 as usize));
        }
        written
    }

    /// The function of that name in whose text the span starts.
    pub fn function(&self, name: &str, span: Span) -> Option<&WrittenFunction> {
        let holds =
            |text: Span| text.file == span.file && (text.start..text.end).contains(&span.start);
        self.functions.iter().find(|function| *function.name == *name && holds(function.span))
    }

    /// The arguments of the call that stands there, if it is one of that function.
    pub fn arguments(&self, call: Span, function: &str) -> Option<&[Term]> {
        let (callee, arguments) = self.calls.get(&call)?;
        (**callee == *function).then_some(arguments)
    }
}

fn term(program: &Program, expr: &Expr) -> Term {
    let inner = |operand| with_stack(|| term(program, operand));
    let known = match &expr.form {
        Form::Constant(datum) => sexpr(datum, expr.span).map(Term::Constant),
        Form::Variable(variable) => {
            program.variables[variable.0 as usize].visible_name().map(Term::Variable)
        }
        Form::Primitive(primitive, operands) => {
            let of_two = |function| {
                Some(Term::Arithmetic(
                    function,
                    Box::new([inner(&operands[0]), inner(&operands[1])]),
                ))
            };
            match primitive {
                Primitive::Car => Some(Term::Car(Box::new(inner(&operands[0])))),
                Primitive::Cdr => Some(Term::Cdr(Box::new(inner(&operands[0])))),
                Primitive::Add => of_two(i64::checked_add),
                Primitive::Subtract => of_two(i64::checked_sub),
                Primitive::Multiply => of_two(i64::checked_mul),
                _ => None,
            }
        }
        _ => None,
    };
    known.unwrap_or(Term::Unknown)
}

fn sexpr(datum: &Datum, span: Span) -> Option<Sexpr> {
    Some(match datum {
        Datum::Symbol(name) => Sexpr::symbol(name, span),
        Datum::Integer(integer) => Sexpr { kind: Kind::Integer(*integer), span },
        Datum::Float(word) => Sexpr { kind: Kind::Float(*word), span },
        Datum::List(list) => {
            let inner = |datum| with_stack(|| sexpr(datum, span));
            let elements = list.elements.iter().map(inner).collect::<Option<_>>()?;
            Sexpr::dotted(elements, Some(inner(&list.tail)?), span)
        }
        _ => return None,
    })
}
