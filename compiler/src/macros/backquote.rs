//! Rewrites the two pieces of notation that the later stages and the interpreter do not know.
//!
//! ```text
//! `(A ,B ,@C)          =>  (CONS 'A (CONS B C))
//! (DEFUN (SETF F) …)   =>  (DEFUN |(SETF F)| …)
//! ```

use crate::Span;
use crate::quotation::{quote, quoted};
use crate::stack::with_stack;
use crate::syntax::{Kind, Literal, Sexpr, call};
use crate::toplevel::set_place;

/// `form` without backquotes, and with a symbol for each name of the shape `(SETF f)`.
pub fn plain(form: &Sexpr) -> Sexpr {
    let Kind::List(elements, tail) = &form.kind else { return form.clone() };
    let mut elements: Vec<_> = with_stack(|| elements.iter().map(plain).collect());
    match &mut elements[..] {
        // Any backquotes inside this one have been rewritten already, as Common Lisp requires.
        [head, template] if head.is_builtin("BACKQUOTE") => {
            return Sexpr { span: form.span, ..build(template) };
        }
        [head, name, ..] if matches!(head.name(), Some("DEFUN" | "FUNCTION")) => name_setter(name),
        _ => {}
    }
    Sexpr::dotted(elements, tail.as_deref().cloned(), form.span)
}

fn name_setter(name: &mut Sexpr) {
    if let Some(place) = set_place(name) {
        *name = Sexpr::symbol(&format!("(SETF {place})"), name.span);
    }
}

/// The form that builds `template`.
fn build(template: &Sexpr) -> Sexpr {
    let span = template.span;
    if let Some(form) = marked(template, "COMMA").or(marked(template, "COMMA-AT")) {
        return form.clone();
    }
    let (elements, tail) = match (template.literal(), &template.kind) {
        (Some(Literal::Vector(elements)), _) => {
            let list = build(&Sexpr::list(elements.to_vec(), span));
            let function = call("FUNCTION", vec![Sexpr::builtin("VECTOR", span)], span);
            return call("APPLY", vec![function, list], span);
        }
        (None, Kind::List(elements, tail)) => (&elements[..], tail.as_deref()),
        _ => return quote(template),
    };
    // Lists are flat, so `(A . ,B) has become (A <COMMA> B).
    let (elements, mut built) = match elements {
        [front @ .., comma, form] if comma.is_builtin("COMMA") => (front, form.clone()),
        _ => (elements, build(tail.unwrap_or(&Sexpr::symbol("NIL", span)))),
    };
    for element in elements.iter().rev() {
        built = with_stack(|| put_before(element, built, span));
    }
    built
}

/// The form that puts what `element` stands for in front of the list that `rest` builds.
fn put_before(element: &Sexpr, rest: Sexpr, span: Span) -> Sexpr {
    let is_last = quoted(&rest).is_some_and(Sexpr::is_nil);
    let first = build(element);
    let is_spliced = marked(element, "COMMA-AT").is_some();
    if is_spliced && is_last && !stands_for_many(&first) {
        return first;
    } else if is_spliced {
        return call("APPEND", vec![first, rest], span);
    }
    match (marked(&first, "QUOTE"), marked(&rest, "QUOTE"), rest.elements()) {
        (Some(car), Some(cdr), _) => {
            quote(&Sexpr::dotted(vec![car.clone()], Some(cdr.clone()), span))
        }
        _ if is_last => call("LIST", vec![first], span),
        (_, _, Some([list, others @ ..])) if list.is_builtin("LIST") => {
            call("LIST", [&[first], others].concat(), span)
        }
        _ if stands_for_many(&first) => {
            call("APPEND", vec![call("LIST", vec![first], span), rest], span)
        }
        _ => call("CONS", vec![first, rest], span),
    }
}

/// Whether an outer backquote will splice any number of forms in the place of this one.
fn stands_for_many(mut form: &Sexpr) -> bool {
    while let Some(inner) = marked(form, "COMMA") {
        form = inner;
    }
    marked(form, "COMMA-AT").is_some()
}

/// The `x` of `(mark x)`.
fn marked<'a>(form: &'a Sexpr, mark: &str) -> Option<&'a Sexpr> {
    match form.elements()? {
        [head, operand] if head.is_builtin(mark) => Some(operand),
        _ => None,
    }
}
