//! Writes the functions that are thin veils over the primitives in place.
//!
//! ```text
//! (CADR X)      =>  (CAR (CDR X))
//! (PLUS X Y Z)  =>  (ADD (ADD X Y) Z)
//! (<= X Y)      =>  (NOT (GREATER X Y))
//! ```

use lisp704_runtime::Fault;

use super::expander::Expander;
use crate::Dialect;
use crate::definition::Arity;
use crate::forms::walk::has_no_effect;
use crate::forms::{At, Clause, Expr, Form, Primitive, VariableId};
use crate::library::builtins::{Builtin, Operation, Rule};
use crate::library::{Helper, Register};

/// The most steps that are written as a nest. More become a flat run of assignments.
const DEEPEST_NEST: usize = 16;

type Bindings = Vec<(VariableId, Expr)>;

impl Expander<'_> {
    /// Applies the function `builtin`, which is called `name`, to as many operands as it takes.
    pub fn inline(&mut self, name: &str, builtin: Builtin, operands: Vec<Expr>, at: At) -> Expr {
        let Rule::Function(operation) = builtin.rule else {
            return at.fail(Fault::NotFunction, at.symbol(name));
        };
        let mut operands = match self.in_common_lisp(name, operands, at) {
            Ok(call) => return call,
            Err(operands) => operands,
        };
        match operation {
            Operation::Primitive(primitive) => self.primitive(primitive, operands, at),
            Operation::WithConstant(primitive, constant) => {
                at.primitive(primitive, [operands.remove(0), at.integer(constant)])
            }
            Operation::Fold(primitive, unit) => self.fold(primitive, unit, operands, at),
            Operation::Chain(primitive) => {
                self.chain(operands, at, |left, right| at.primitive(primitive, [left, right]))
            }
            Operation::NegatedChain(primitive) => self
                .chain(operands, at, |left, right| at.not(at.primitive(primitive, [left, right]))),
            Operation::Routine(symbol) => {
                self.facts().routines.insert(symbol);
                at.routine(symbol, operands)
            }
            Operation::Catching(symbol) => {
                self.link(&Helper::Try.name().into(), Arity::exactly(1));
                at.routine(symbol, operands)
            }
            Operation::Path => self.path(name, operands.remove(0), at),
            Operation::PathCalled(path) => self.path(path, operands.remove(0), at),
            Operation::Consp => at.not(at.primitive(Primitive::Atom, operands)),
            Operation::List => {
                self.counted(operands.len(), operands, at, |it, all| it.list(all, at))
            }
            Operation::Values => self.values(operands, at),
            Operation::WithMore => {
                let more = at.set_global(self.register(Register::MoreValues), operands.remove(0));
                at.sequence(vec![more, operands.remove(0)])
            }
            Operation::Prog2 => self.prog2(operands, at),
            Operation::Error => at.fail(Fault::Raised, operands.remove(0)),
            Operation::Funcall => {
                let function = operands.remove(0);
                self.call_value(function, operands, at)
            }
            Operation::CallClosure => {
                self.note_search();
                at.form(Form::CallClosure(Box::new(operands.remove(0)), operands))
            }
        }
    }

    pub fn list(&mut self, elements: Vec<Expr>, at: At) -> Expr {
        if elements.len() <= DEEPEST_NEST {
            return elements.into_iter().rfold(at.nil(), |rest, element| at.cons(element, rest));
        }
        let steps = elements.into_iter().map(|element| |_: &mut Self, rest| at.cons(element, rest));
        let reversed = self.in_steps(at.nil(), steps, at);
        self.call_helper(Helper::ReverseInPlace, [reversed], at)
    }

    /// What a predicate yields when it does not hold.
    pub fn falsehood(&self, at: At) -> Expr {
        at.symbol(if self.dialect == Dialect::Paper { "F" } else { "NIL" })
    }

    fn path(&mut self, name: &str, operand: Expr, at: At) -> Expr {
        let letters = name.bytes().skip(1).rev().skip(1);
        let steps =
            letters.map(|letter| if letter == b'A' { Primitive::Car } else { Primitive::Cdr });
        let steps = steps.map(|step| move |it: &mut Self, cell| it.primitive(step, vec![cell], at));
        self.in_steps(operand, steps, at)
    }

    fn fold(&mut self, primitive: Primitive, unit: i64, mut operands: Vec<Expr>, at: At) -> Expr {
        if operands.len() < 2 {
            operands.insert(0, at.integer(unit));
        }
        // An overflow must not strike before a later operand has had its effect.
        let mut bindings = Vec::new();
        if !operands.iter().skip(2).all(has_no_effect) {
            (bindings, operands) = self.evaluate_first(operands, at);
        }
        let first = operands.remove(0);
        let steps = operands
            .into_iter()
            .map(|right| move |_: &mut Self, left| at.primitive(primitive, [left, right]));
        at.bind(bindings, self.in_steps(first, steps, at))
    }

    fn chain(&mut self, operands: Vec<Expr>, at: At, compare: impl Fn(Expr, Expr) -> Expr) -> Expr {
        let operands = match <[Expr; 2]>::try_from(operands) {
            Ok([left, right]) => return compare(left, right),
            Err(operands) => operands,
        };
        let (bindings, values) = self.evaluate_first(operands, at);
        if let [only] = &values[..] {
            let same = at.primitive(Primitive::NumberEqual, [only.clone(), only.clone()]);
            return at.bind(bindings, same);
        }
        let failures = values.windows(2).map(|pair| Clause {
            test: at.not(compare(pair[0].clone(), pair[1].clone())),
            body: Some(self.falsehood(at)),
        });
        at.bind(bindings, at.cond(failures.collect(), at.symbol("T")))
    }

    /// The first operand is the value, and the others wait in a register. `T` there means none at all.
    fn values(&mut self, operands: Vec<Expr>, at: At) -> Expr {
        let (bindings, mut values) = self.evaluate_first(operands, at);
        let (first, more) = match values.len() {
            0 => (at.nil(), at.symbol("T")),
            1 => return at.bind(bindings, values.remove(0)),
            _ => (values.remove(0), self.list(values, at)),
        };
        let more = at.set_global(self.register(Register::MoreValues), more);
        at.bind(bindings, at.sequence(vec![more, first]))
    }

    fn prog2(&mut self, mut operands: Vec<Expr>, at: At) -> Expr {
        let mut later = operands.split_off(2);
        if !later.is_empty() {
            let (value, second) = (self.storage.temporary("VALUE"), operands.remove(1));
            later.push(at.variable(value));
            operands.push(at.bind(vec![(value, second)], at.sequence(later)));
        }
        at.sequence(operands)
    }

    /// Bindings that evaluate the operands, and forms for their values that cost nothing.
    pub fn evaluate_first(&mut self, operands: Vec<Expr>, at: At) -> (Bindings, Vec<Expr>) {
        let mut bindings = Vec::new();
        let mut values = Vec::new();
        for operand in operands {
            if matches!(operand.form, Form::Constant(_)) {
                values.push(operand);
            } else {
                let variable = self.storage.temporary("OPERAND");
                bindings.push((variable, operand));
                values.push(at.variable(variable));
            }
        }
        (bindings, values)
    }

    /// Passes `first` through each of `steps` in turn.
    fn in_steps(
        &mut self,
        first: Expr,
        steps: impl ExactSizeIterator<Item = impl FnOnce(&mut Self, Expr) -> Expr>,
        at: At,
    ) -> Expr {
        if steps.len() <= DEEPEST_NEST {
            return steps.fold(first, |value, step| step(self, value));
        }
        let so_far = self.storage.temporary("SO-FAR");
        let assignments = steps.map(|step| at.assign(so_far, step(self, at.variable(so_far))));
        at.bind(vec![(so_far, first)], at.sequence(assignments.collect()))
    }
}
