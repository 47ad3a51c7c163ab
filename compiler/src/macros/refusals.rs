//! Says why a macro's call cannot be expanded.

use lisp704_runtime::{Core, Fault, Object, RunError};

use super::machine::{MOST_CYCLES, Stop};
use super::read_out::Unfit;
use super::transfer::Origins;
use crate::advice::{error, warning};
use crate::syntax::{self, Sexpr};
use crate::{Diagnostic, Dialect, Span, demangle, library};

/// The most characters of a value that a message shows.
const VALUE_WIDTH: usize = 60;

/// A call that is being expanded.
pub struct Call<'a> {
    pub name: &'a str,
    pub form: &'a Sexpr,
    /// Where the program defines the macro, unless it is the library's.
    pub definition: Option<Span>,
}

impl Call<'_> {
    fn error(&self, message: String, span: Span, label: &str) -> Diagnostic {
        let defined = self.definition.filter(|&it| it != self.form.span);
        error(message, span, label)
            .with_labels_iter(defined.map(|it| it.secondary("the macro is defined here")))
    }

    /// For a call that has not the shape that the macro asks for.
    fn malformed(&self, span: Span, label: &str) -> Diagnostic {
        let message = format!("this call of the macro `{}` is malformed", self.name);
        self.error(message, span, label).with_notes_iter(self.usage())
    }

    fn usage(&self) -> Option<String> {
        let written = library::written(self.name).pop().filter(|_| self.definition.is_none())?;
        let pattern = written.elements()?[2].clone();
        // A pattern that takes anything tells nothing.
        pattern.elements()?.first().filter(|first| first.name() != Some("&REST"))?;
        let usage = Sexpr::dotted(
            vec![Sexpr::symbol(self.name, pattern.span)],
            Some(pattern),
            written.span,
        );
        Some(format!("it is written `{}`", syntax::print(&usage, Dialect::Roots)))
    }
}

pub fn stopped(at: &Call, stop: Stop, core: Core, origins: &Origins) -> Diagnostic {
    let (name, span) = (at.name, at.form.span);
    match stop {
        Stop::Error(error) => failed(at, error, core, origins),
        Stop::TooSlow => at
            .error(format!("the macro `{name}` does not finish"), span, "while expanding this call")
            .with_note(format!("it was stopped after {} million cycles", MOST_CYCLES / 1_000_000)),
        Stop::Reads => at
            .error(format!("the macro `{name}` calls `READ`"), span, "while expanding this call")
            .with_note("macros are expanded before the program runs, when there are no cards"),
        Stop::Unpunchable(atom) => {
            let atom = if atom == Span::default() { span } else { atom };
            at.error(
                format!("this cannot be given to the macro `{name}`"),
                atom,
                "the 704 cannot read it",
            )
        }
    }
}

fn failed(at: &Call, error: RunError, core: Core, origins: &Origins) -> Diagnostic {
    let (name, span, value) = (at.name, at.form.span, error.value.unwrap_or(0));
    let place = |value| origins.of(value, span).unwrap_or(span);
    let shown = demangle(&core.show(value, VALUE_WIDTH));
    let cause = match error.fault {
        Fault::Raised
            if at.definition.is_none()
                && let Some((reason, culprit)) = complaint(core, value) =>
        {
            return at.malformed(place(culprit), &reason);
        }
        Fault::ArgumentCount if value == 0 || origins.of(value, span).is_some() => {
            let is_whole = origins.is_tail(value);
            return at.malformed(
                if is_whole { span } else { place(value) },
                "this does not fit its parameters",
            );
        }
        Fault::Raised if let Some(Object::String(text)) = core.object(value) => text,
        Fault::Raised => format!("`ERROR` was called with `{shown}`"),
        Fault::NotFunction => {
            format!("`{shown}` is not a function that is defined above this call")
        }
        Fault::Unbound => format!("`{shown}` has no value when the macro is expanded"),
        fault if fault.has_value() => format!("{}: `{shown}`", fault.message()),
        fault => fault.message().split(" (see").next().unwrap_or_default().to_owned(),
    };
    at.error(format!("the macro `{name}` failed: {cause}"), span, "while expanding this call")
}

/// The reason and the culprit that `%MALFORMED` gives.
fn complaint(core: Core, value: u16) -> Option<(String, u16)> {
    let (reason, rest) = core.halves(value)?;
    let Object::String(reason) = core.object(reason)? else { return None };
    Some((reason, core.halves(rest)?.0))
}

pub fn unfit(at: &Call, unfit: Unfit, core: Core) -> Diagnostic {
    let (name, span) = (at.name, at.form.span);
    match unfit {
        Unfit::Endless => at.error(
            format!("the expansion of the macro `{name}` is too large"),
            span,
            "it is circular, or could never fit in core",
        ),
        Unfit::Unwritable(value) => at
            .error(
                format!(
                    "the expansion of the macro `{name}` holds `{}`",
                    demangle(&core.show(value, VALUE_WIDTH))
                ),
                span,
                "no program can be written with that in it",
            )
            .with_note("have the macro yield a form that makes the value"),
    }
}

pub fn endless(at: &Call) -> Diagnostic {
    let message = format!("the expansion of the macro `{}` does not end", at.name);
    at.error(message, at.form.span, "each expansion of this calls a macro again").with_note(
        "a macro is given forms, not their values, so a test of a value cannot stop it: use a function",
    )
}

pub fn too_much(at: &Call) -> Diagnostic {
    let message = "the program's macros expand into more than could fit in core, or take too long";
    at.error(message.into(), at.form.span, "the limit was reached at this call")
}

pub fn printed(at: &Call, lines: &[String]) -> Diagnostic {
    let message = format!("the macro `{}` printed while it was expanded", at.name);
    let lines = lines.iter().take(10).map(|line| demangle(line));
    warning(message, at.form.span, "that is no part of the program's output").with_notes_iter(lines)
}
