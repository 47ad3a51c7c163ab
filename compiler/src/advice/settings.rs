//! Warns of Common Lisp's settings for the printer and the reader. A program can set them, as it can
//! any variable, but nothing looks at them.

use std::collections::BTreeMap;

use super::{foreign, warning};
use crate::syntax::{Kind, Sexpr};
use crate::toplevel::{Script, Step};
use crate::{Diagnostic, Dialect, Span};

/// One warning for each that the program names, at the first place.
pub fn ignored_settings(script: &Script) -> Vec<Diagnostic> {
    let steps = script.steps.iter().filter(|_| script.dialect == Dialect::Roots);
    let mut pending: Vec<Sexpr> = steps.rev().filter_map(Step::code).collect();
    let mut places: BTreeMap<_, Span> = BTreeMap::new();
    while let Some(form) = pending.pop() {
        match form.kind {
            Kind::Symbol(name) if is_setting(&name) => {
                places.entry(name).or_insert(form.span);
            }
            Kind::List(elements, _) => pending.extend(elements.iter().rev().cloned()),
            _ => {}
        }
    }
    let warn = |(name, span): (crate::names::Name, Span)| {
        let message = format!("this LISP lacks `{name}`");
        let warning = warning(message, span, "setting it changes nothing");
        Some(warning.with_note(foreign::lacking(&name)?.instead))
    };
    places.into_iter().filter_map(warn).collect()
}

fn is_setting(name: &str) -> bool {
    name.starts_with("*PRINT-") || name.starts_with("*READ")
}
