//! Lets `GO` and `RETURN` leave a `LAMBDA`, whoever has called it.
//!
//! The interpreter passes those two up as values, which a function such as `MAPC` would not pass
//! on. But it throws to a named block, so each that leaves a function is given one:
//!
//! ```text
//! (PROG () (MAPC (LAMBDA (X) (RETURN X)) L))
//!   =>  (BLOCK %EXIT-0 (PROG () (MAPC (LAMBDA (X) (RETURN-FROM %EXIT-0 X)) L)))
//!
//! (TAGBODY (MAPC (LAMBDA (X) (GO A)) L) A)
//!   =>  (LET (%WHERE)
//!         (TAGBODY %AGAIN
//!           (WHEN (SETQ %WHERE (BLOCK %LABELS-0
//!                                (TAGBODY (WHEN (EQ %WHERE 1) (GO A))
//!                                         (MAPC (LAMBDA (X) (RETURN-FROM %LABELS-0 1)) L)
//!                                  A)))
//!             (GO %AGAIN))))
//! ```

use std::collections::BTreeSet;

use super::shapes::{makes_function, map_inner, special};
use crate::library::builtins::Special;
use crate::syntax::{Kind, Sexpr};
use crate::{Span, names};

pub fn with_escapes(form: &Sexpr) -> Sexpr {
    Rewriter::default().form(form)
}

#[derive(Default)]
struct Rewriter {
    /// The forms around this one that a `GO` or a `RETURN` may leave, outermost first.
    targets: Vec<Target>,
    /// How many of them lie outside the innermost function.
    outer: usize,
}

struct Target {
    takes_return: bool,
    statements: Vec<Sexpr>,
    is_returned_from: bool,
    /// The places among the statements of the labels that a function goes to.
    labels_in_use: BTreeSet<usize>,
}

impl Rewriter {
    fn form(&mut self, form: &Sexpr) -> Sexpr {
        match special(form) {
            Some((Special::Prog, [_, statements @ ..])) => self.target(form, true, statements),
            Some((Special::Tagbody, statements)) => self.target(form, false, statements),
            Some((Special::Block, [name, ..])) if name.is_nil() => self.target(form, true, &[]),
            Some((Special::Go, [label])) => self.go(label).unwrap_or_else(|| form.clone()),
            Some((Special::Return, _)) => self.leave(form, 1),
            Some((Special::ReturnFrom, [name, ..])) if name.is_nil() => self.leave(form, 2),
            _ if makes_function(form) => {
                let outer = std::mem::replace(&mut self.outer, self.targets.len());
                let form = self.inner(form);
                self.outer = outer;
                form
            }
            _ => self.inner(form),
        }
    }

    fn inner(&mut self, form: &Sexpr) -> Sexpr {
        map_inner(form, &mut |inner| self.form(inner))
    }

    fn go(&mut self, label: &Sexpr) -> Option<Sexpr> {
        let is_label = |it: &Sexpr| match (&it.kind, &label.kind) {
            (Kind::Integer(one), Kind::Integer(other)) => one == other,
            _ => it.name().is_some() && it.name() == label.name(),
        };
        let mut targets = self.targets.iter().enumerate().rev();
        let (depth, place) = targets
            .find_map(|(depth, it)| Some((depth, it.statements.iter().position(is_label)?)))
            .filter(|&(depth, _)| depth < self.outer)?;
        self.targets[depth].labels_in_use.insert(place);
        let span = label.span;
        Some(call("RETURN-FROM", [block("LABELS", depth, span), number(place, span)], span))
    }

    /// `form` has its value after so many elements.
    fn leave(&mut self, form: &Sexpr, before_value: usize) -> Sexpr {
        let form = self.inner(form);
        let depth = self.targets.iter().rposition(|target| target.takes_return);
        let Some(depth) = depth.filter(|&depth| depth < self.outer) else { return form };
        self.targets[depth].is_returned_from = true;
        let value = form.elements().unwrap_or_default()[before_value..].iter().cloned();
        call("RETURN-FROM", [block("EXIT", depth, form.span)].into_iter().chain(value), form.span)
    }

    fn target(&mut self, form: &Sexpr, takes_return: bool, statements: &[Sexpr]) -> Sexpr {
        // Only the labels matter, and their places.
        let label = |it: &Sexpr| match it.kind {
            Kind::List(..) => Sexpr::string("", it.span),
            _ => it.clone(),
        };
        self.targets.push(Target {
            takes_return,
            statements: statements.iter().map(label).collect(),
            is_returned_from: false,
            labels_in_use: BTreeSet::new(),
        });
        let (mut form, span) = (self.inner(form), form.span);
        let target = self.targets.pop().expect("it was pushed above");
        let depth = self.targets.len();
        if !target.labels_in_use.is_empty() {
            let elements = form.elements().unwrap_or_default();
            let (heading, statements) = elements.split_at(elements.len() - statements.len());
            let body = resuming(statements, &target.labels_in_use, depth, span);
            form = Sexpr::list([heading, &[body]].concat(), span);
        }
        if target.is_returned_from {
            form = call("BLOCK", [block("EXIT", depth, span), form], span);
        }
        form
    }
}

/// Runs `statements`, and starts them again at any label whose place is thrown to their block.
fn resuming(statements: &[Sexpr], places: &BTreeSet<usize>, depth: usize, span: Span) -> Sexpr {
    let [place, again] = ["WHERE", "AGAIN"].map(|it| Sexpr::symbol(&names::private(it), span));
    let resume = places.iter().map(|&it| {
        let is_it = call("EQ", [place.clone(), number(it, span)], span);
        call("WHEN", [is_it, call("GO", [statements[it].clone()], span)], span)
    });
    let body = call("TAGBODY", resume.chain(statements.iter().cloned()), span);
    let caught = call("BLOCK", [block("LABELS", depth, span), body], span);
    let was_thrown = call("SETQ", [place.clone(), caught], span);
    let turn = call("WHEN", [was_thrown, call("GO", [again.clone()], span)], span);
    call("LET", [Sexpr::list(vec![place], span), call("TAGBODY", [again, turn], span)], span)
}

fn block(purpose: &str, depth: usize, span: Span) -> Sexpr {
    Sexpr::symbol(&names::private(&format!("{purpose}-{depth}")), span)
}

fn number(place: usize, span: Span) -> Sexpr {
    Sexpr { kind: Kind::Integer(place as i64), span }
}

fn call(operator: &str, operands: impl IntoIterator<Item = Sexpr>, span: Span) -> Sexpr {
    Sexpr::list([Sexpr::builtin(operator, span)].into_iter().chain(operands).collect(), span)
}
