//! Pairs the S-expressions of an EVALQUOTE deck: a function, then its list of arguments.
//!
//! A deck for LISP I has triplets. The third member gives values to free variables:
//!
//! ```text
//! F (A) ((X, B))   =>   (LAMBDA (X) (F (QUOTE A))) (B)
//! ```

use super::item::Item;
use super::report::{Report, error};
use super::sexpr::{Kind, Sexpr};
use crate::quotation::quote;
use crate::source::Diagnostic;

/// Pairs the S-expressions of a deck or a packet. If it is not whole, an error has already taken
/// some of them away, and so those that lack a partner are not reported.
pub(super) fn pair(sexprs: Vec<Sexpr>, is_whole: bool, report: &mut Report) -> Vec<Item> {
    if let Some(triplets) = sexprs.chunks(3).map(triplet).collect() {
        return triplets;
    }
    let mut items = Vec::new();
    let mut sexprs = sexprs.into_iter().peekable();
    let mut in_step = true;
    while let Some(function) = sexprs.next() {
        let is_function = is_function(&function);
        if let Some(arguments) = sexprs.next_if(|next| is_function && next.elements().is_some()) {
            let span = function.span.to(arguments.span);
            items.push(Item::Doublet { function, arguments, span });
            in_step = true;
        } else if std::mem::take(&mut in_step) && is_whole {
            report.add(match is_function {
                true => lacks_arguments(&function, sexprs.peek()),
                false => not_a_function(&function),
            });
        }
    }
    items
}

/// The doublet that does what a triplet does, if `members` are one.
fn triplet(members: &[Sexpr]) -> Option<Item> {
    let [function, arguments, pairs] = members else { return None };
    let (mut variables, mut values) = (Vec::new(), Vec::new());
    for pair in pairs.elements()? {
        let (variable, value) = match &pair.kind {
            Kind::List(elements, None) if elements.len() == 2 => (&elements[0], &elements[1]),
            Kind::List(elements, Some(tail)) if elements.len() == 1 => (&elements[0], &**tail),
            _ => return None,
        };
        // The first pair for a variable hides the others.
        let name = variable.name()?;
        if !variables.iter().any(|earlier: &Sexpr| earlier.name() == Some(name)) {
            variables.push(variable.clone());
            values.push(value.clone());
        }
    }
    let operands = arguments.elements().filter(|_| is_function(function) && !function.is_nil())?;
    let span = function.span.to(pairs.span);
    if variables.is_empty() {
        return Some(Item::Doublet {
            function: function.clone(),
            arguments: arguments.clone(),
            span,
        });
    }
    let call = [function.clone()].into_iter().chain(operands.iter().map(quote)).collect();
    let lambda = vec![
        Sexpr::builtin("LAMBDA", pairs.span),
        Sexpr::list(variables, pairs.span),
        Sexpr::list(call, function.span.to(arguments.span)),
    ];
    let (function, arguments) = (Sexpr::list(lambda, span), Sexpr::list(values, pairs.span));
    Some(Item::Doublet { function, arguments, span })
}

fn is_function(sexpr: &Sexpr) -> bool {
    match &sexpr.kind {
        Kind::List(elements, _) => {
            matches!(elements[0].name(), Some("LAMBDA" | "LABEL" | "FUNCTION" | "QUOTE"))
        }
        _ => sexpr.name().is_some(),
    }
}

const WHY_A_DECK: &str = "this is read as an EVALQUOTE deck, in which each item is a function and \
                          then a list of arguments: `CONS (A B)`";

fn not_a_function(found: &Sexpr) -> Diagnostic {
    error("expected the function of a doublet", found.span, "not a name, a LAMBDA or a LABEL")
        .with_note(WHY_A_DECK)
}

fn lacks_arguments(function: &Sexpr, found: Option<&Sexpr>) -> Diagnostic {
    error("this function has no list of arguments", function.span, "expected a list after this")
        .with_labels_iter(found.map(|found| found.span.secondary("found this")))
        .with_note(WHY_A_DECK)
}
