//! Constant arrays and structures, which are read as the calls that make them.
//!
//! ```text
//! #2A((1 2) (3 4))  =>  (MAKE-ARRAY '(2 2) :INITIAL-CONTENTS '((1 2) (3 4)))
//! #S(POINT :X A)    =>  (MAKE-POINT :X 'A)
//! ```

use super::report::error;
use super::sexpr::{Kind, Sexpr};
use crate::quotation::quote;
use crate::source::{Diagnostic, Span};

/// `text` is the whole constant, and `contents` its list.
pub(super) fn form(
    text: &str,
    contents: &Sexpr,
    span: Span,
    is_evaluated: bool,
) -> Result<Sexpr, Diagnostic> {
    if !is_evaluated {
        let message = "this LISP lacks arrays and structures inside other constants";
        return Err(error(message, span, "this is made when the program runs")
            .with_note("build what holds it with `LIST`, `VECTOR` or a constructor"));
    }
    let call = match text.chars().find_map(|it| (it != '#').then(|| it.to_digit(10))).flatten() {
        Some(rank) => array(rank, contents, span),
        None => structure(contents),
    };
    let malformed = || {
        error("this is no array or structure", span, "cannot be read")
            .with_note("write one like `#2A((1 2) (3 4))` or `#S(POINT :X 1 :Y 2)`")
    };
    call.map(|call| Sexpr::list(call, span)).ok_or_else(malformed)
}

fn array(rank: u32, contents: &Sexpr, span: Span) -> Option<Vec<Sexpr>> {
    let (mut rows, mut dimensions) = (vec![contents], Vec::new());
    for _ in 0..rank {
        let lists: Vec<_> = rows.iter().map(|row| row.elements()).collect::<Option<_>>()?;
        let length = lists.first().map_or(0, |first| first.len());
        if lists.iter().any(|list| list.len() != length) {
            return None;
        }
        dimensions.push(Sexpr { kind: Kind::Integer(length as i64), span });
        rows = lists.into_iter().flatten().collect();
    }
    let dimensions = quote(&Sexpr::list(dimensions, span));
    let keyword = Sexpr::symbol(":INITIAL-CONTENTS", span);
    Some(vec![Sexpr::builtin("MAKE-ARRAY", span), dimensions, keyword, quote(contents)])
}

fn structure(contents: &Sexpr) -> Option<Vec<Sexpr>> {
    let (name, slots) = contents.elements()?.split_first()?;
    let mut call = vec![Sexpr::symbol(&format!("MAKE-{}", name.name()?), name.span)];
    for pair in slots.chunks(2) {
        let [slot, value] = pair else { return None };
        let keyword = format!(":{}", slot.name()?.trim_start_matches(':'));
        call.extend([Sexpr::symbol(&keyword, slot.span), quote(value)]);
    }
    Some(call)
}
