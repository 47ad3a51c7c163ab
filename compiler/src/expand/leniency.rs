//! What `--lenient` lets a program off, as the original LISP 1.5 did.
//!
//! ```text
//! a faulty form   =>  a warning, and an error for the item that comes to it
//! (GENSYM X)      =>  (GENSYM), in lisp15, as are those below
//! (CAR X)         =>  (%CAR (stand-in X rubbish)), which for any atom is no atom
//! (CDR X)         =>  the same, and a symbol yields its property list
//! (RPLACD X Y)    =>  also gives a symbol a new property list
//! ```

use lisp704_runtime::Fault;

use super::expander::Expander;
use super::meaning::Meaning;
use crate::forms::{At, Clause, Expr, Primitive, STAND_IN};
use crate::library::Mark;
use crate::syntax::{Kind, Sexpr};
use crate::{Diagnostic, Dialect, advice, names};

impl Expander<'_> {
    /// Expands `form` by `expand`. An error that no form inside it has answered for makes it fail.
    pub fn guarded(&mut self, form: &Sexpr, expand: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let first = self.report.diagnostics.len();
        let expr = expand(self);
        if self.script.is_lenient && self.report.excuse_from(first) {
            self.failure(form)
        } else {
            expr
        }
    }

    /// Reports an error in spite of which the form has a plain meaning.
    pub fn tolerate(&mut self, error: Diagnostic) {
        let first = self.report.diagnostics.len();
        self.report.add(error);
        if self.script.is_lenient {
            self.report.excuse_from(first);
        }
    }

    /// Whether the built-in functions behave as those of LISP 1.5 did.
    pub fn is_lax(&self) -> bool {
        self.script.is_lenient && self.dialect == Dialect::Lisp15
    }

    /// `form` without the arguments that a built-in function would ignore, if it has any.
    pub fn without_extras(&mut self, form: &Sexpr) -> Option<Sexpr> {
        let [head, operands @ ..] = form.elements().filter(|_| self.is_lax())? else { return None };
        let Kind::Symbol(name) = &head.kind else { return None };
        let (arity, is_special) = match self.meaning(name)? {
            _ if self.scope.in_library() || self.scope.function_named(name).is_some() => {
                return None;
            }
            Meaning::Builtin(builtin) => (builtin.arity, builtin.is_special()),
            Meaning::Library => {
                (self.library.arities(name).into_iter().max_by_key(|it| it.most)?, false)
            }
            _ => return None,
        };
        let wanted = operands.get(..arity.most).filter(|wanted| wanted.len() < operands.len())?;
        let call = advice::Call { name, head: head.span, operands, span: form.span };
        self.tolerate(advice::wrong_count(&call, arity, None, self.manner(head.span)));
        let list = |elements: Vec<Sexpr>| Sexpr::list(elements, form.span);
        let call = |operands: &[Sexpr]| list([std::slice::from_ref(head), operands].concat());
        if is_special {
            return Some(call(wanted));
        }
        // They are still evaluated.
        let name = |(place, operand): (usize, &Sexpr)| {
            Sexpr::symbol(&names::private(&format!("ARGUMENT-{}", place + 1)), operand.span)
        };
        let variables: Vec<_> = operands.iter().enumerate().map(name).collect();
        let body = call(&variables[..wanted.len()]);
        let lambda = list(vec![Sexpr::builtin("LAMBDA", form.span), list(variables), body]);
        Some(list([lambda].into_iter().chain(operands.iter().cloned()).collect()))
    }

    /// Applies a primitive. The library's own use of one stays strict.
    pub fn primitive(&mut self, primitive: Primitive, mut operands: Vec<Expr>, at: At) -> Expr {
        let alters = matches!(primitive, Primitive::Rplaca | Primitive::Rplacd);
        if alters && !self.scope.in_library() {
            self.facts().alters = true;
        }
        let fetch = match primitive {
            Primitive::Cons => {
                return self.counted(1, operands, at, |_, halves| at.primitive(primitive, halves));
            }
            _ if !(self.is_lax() && self.serves_program()) => {
                return at.primitive(primitive, operands);
            }
            Primitive::Car => Primitive::UncheckedCar,
            Primitive::Cdr => Primitive::UncheckedCdr,
            Primitive::Rplacd => return self.lax_rplacd(operands, at),
            _ => return at.primitive(primitive, operands),
        };
        operands.push(at.constant(self.rubbish.clone()));
        at.primitive(fetch, [at.routine(STAND_IN, operands)])
    }

    fn lax_rplacd(&mut self, operands: Vec<Expr>, at: At) -> Expr {
        let (bindings, values) = self.evaluate_first(operands, at);
        let test = |primitive, place: usize| at.primitive(primitive, [values[place].clone()]);
        let clause = |test, body| Clause { test, body: Some(body) };
        let refusal = || at.fail(Fault::Replace, values[0].clone());
        let clauses = vec![
            clause(at.not(test(Primitive::Atom, 0)), at.nil()),
            clause(test(Primitive::Null, 0), refusal()),
            clause(at.not(test(Primitive::Symbolp, 0)), refusal()),
            // What searches a property list trusts it to be a list.
            clause(test(Primitive::Null, 1), at.nil()),
            clause(test(Primitive::Atom, 1), refusal()),
        ];
        let store = at.primitive(Primitive::UncheckedRplacd, values.clone());
        at.bind(bindings, at.sequence(vec![at.cond(clauses, at.nil()), store]))
    }

    /// The value of an interpreted `item`, unless a stray `GO` or `RETURN` has ended it.
    pub fn refusing_jump(&mut self, item: Expr, at: At) -> Expr {
        if !self.script.is_lenient {
            return item;
        }
        let value = self.storage.temporary("VALUE");
        let jump = at.symbol(Mark::Jump.name());
        let is_jump = at.primitive(Primitive::Eq, [at.variable(value), jump]);
        let failure = at.fail(Fault::Malformed, at.nil());
        at.bind(vec![(value, item)], at.if_else(is_jump, failure, at.variable(value)))
    }

    /// What stands for a faulty form.
    fn failure(&self, form: &Sexpr) -> Expr {
        let at = At(form.span);
        match (form.name(), form.head_name()) {
            (Some(variable), _) => at.fail(Fault::Unbound, at.symbol(variable)),
            // What is no function does no harm until it is called.
            (_, Some("FUNCTION")) if let Some([_, function]) = form.elements() => {
                at.symbol(function.name().unwrap_or("FUNCTION"))
            }
            (_, Some(name)) if self.report.has_blamed(name) => match self.meaning(name) {
                Some(_) => at.fail(Fault::ArgumentCount, at.symbol(name)),
                None => at.fail(Fault::NotFunction, at.symbol(name)),
            },
            _ => at.fail(Fault::Malformed, at.nil()),
        }
    }
}
