//! Names that mean nothing where they stand, and calls that do not fit their functions.

use super::foreign;
use super::messages::{error, other_dialects};
use crate::definition::Arity;
use crate::library::{self, builtins, constants};
use crate::names::Name;
use crate::quotation::quoted;
use crate::syntax::{self, Kind, Notation, Sexpr};
use crate::{Diagnostic, Dialect, Span};

/// A call as it was written.
pub struct Call<'a> {
    pub name: &'a str,
    pub head: Span,
    pub operands: &'a [Sexpr],
    pub span: Span,
}

/// The way of writing that a message should follow.
#[derive(Clone, Copy)]
pub struct Manner {
    pub dialect: Dialect,
    pub notation: Notation,
}

impl Manner {
    /// In an M-expression, capitals would make the name of a function or a variable an atom.
    fn spell(self, name: &str) -> String {
        if self.is_m_expression() { name.to_lowercase() } else { name.to_owned() }
    }

    fn is_m_expression(self) -> bool {
        self.notation == Notation::MExpressions
    }

    fn suggest(self, name: &str, known: &[Name]) -> Option<String> {
        nearest(name, known).map(|near| format!("did you mean `{}`?", self.spell(near)))
    }
}

pub fn undefined_function(
    head: &Sexpr,
    call: Option<&Sexpr>,
    known: &[Name],
    manner: Manner,
) -> Diagnostic {
    let (name, dialect) = (head.name().unwrap_or_default(), manner.dialect);
    let written = manner.spell(name);
    let undefined =
        error(format!("nothing defines the function `{written}`"), head.span, "not defined");
    let is_scheme_define = name == "DEFINE" && dialect != Dialect::Lisp15;
    let is_standard = dialect == Dialect::Roots && foreign::lacking(name).is_some();
    if let Some(call) = call.filter(|_| dialect == Dialect::Paper && name.contains(' ')) {
        return missing_commas(undefined, &syntax::print(call, dialect));
    }
    if let Some(names) = other_dialects(dialect, |it| has_operator(it, name))
        && !is_scheme_define
        && !is_standard
    {
        let message = format!("`{written}` belongs to {names}");
        let instead = foreign::counterpart(name).filter(|_| !manner.is_m_expression());
        return error(message, head.span, &format!("this program is read as `{}`", dialect.name()))
            .with_notes_iter(instead.map(str::to_owned));
    }
    if let Some(foreign) = foreign::find(name) {
        let label = format!("a feature of {}", foreign.origin);
        let tailored = call.filter(|_| is_scheme_define).and_then(instead_of_define);
        return error(format!("this LISP lacks `{written}`"), head.span, &label)
            .with_note(with_its_dialect(tailored.as_deref().unwrap_or(foreign.instead), dialect));
    }
    let near = manner.suggest(name, known);
    let other = call.and_then(|call| other_reading(call, known, near.is_some(), manner));
    undefined.with_notes_iter(near).with_notes_iter(other)
}

/// What to do instead of calling `name`, if that is a function of some other LISP.
pub fn instead_of_foreign(name: &str, dialect: Dialect) -> Option<String> {
    foreign::find(name).map(|foreign| with_its_dialect(foreign.instead, dialect))
}

fn has_operator(dialect: Dialect, name: &str) -> bool {
    library::dialect_offers(dialect, name) || library::is_macro(dialect, name)
}

fn is_special(dialect: Dialect, name: &str) -> bool {
    builtins::find(name, dialect).is_some_and(|row| row.is_special())
        || library::is_macro(dialect, name)
}

/// Advice that names what only `roots` has says so to a program in another dialect.
fn with_its_dialect(advice: &str, dialect: Dialect) -> String {
    let is_only_in_roots =
        |name: &str| has_operator(Dialect::Roots, name) && !has_operator(dialect, name);
    let mut names = advice.split([' ', '`', '(', ')', ',']);
    match !advice.contains(dialect.name()) && names.any(is_only_in_roots) {
        true => format!("{advice}, in the `roots` dialect"),
        false => advice.to_owned(),
    }
}

/// What else than a call may have been meant by the call of an undefined function.
fn other_reading(
    call: &Sexpr,
    known: &[Name],
    may_be_slip: bool,
    manner: Manner,
) -> Option<String> {
    let operands = &call.elements()?[1..];
    let all = |holds: &dyn Fn(&Sexpr) -> bool| !operands.is_empty() && operands.iter().all(holds);
    if manner.is_m_expression() {
        let note = "if this is meant to define it, write the parameters in lower case";
        return (!may_be_slip && all(&is_single_capital)).then(|| note.to_owned());
    }
    let is_new_word = |name: &str| {
        name.len() > 3 && name.chars().all(char::is_alphabetic) && !known.contains(&name.into())
    };
    let are_words = all(&|operand| operand.name().is_some_and(is_new_word));
    (are_words || !may_be_slip && looks_like_data(call)).then(|| {
        format!("if the list is meant as data, quote it: `{}`", quotation(call, manner.dialect))
    })
}

/// Scheme's `(define (f x) …)`, `(define f (lambda (x) …))` or `(define x …)`, as we would have it.
fn instead_of_define(form: &Sexpr) -> Option<String> {
    let [_, subject, value, ..] = form.elements()? else { return None };
    let (name, parameters) = match (subject.elements(), value.elements()) {
        (Some([name, parameters @ ..]), _) => (name, parameters),
        (_, Some([head, parameters, ..])) if head.name() == Some("LAMBDA") => {
            (subject, parameters.elements()?)
        }
        _ => return Some(format!("write `(DEFPARAMETER {} …)`", subject.name()?)),
    };
    let parameters: Option<Vec<_>> = parameters.iter().map(Sexpr::name).collect();
    Some(format!("write `(DEFUN {} ({}) …)`", name.name()?, parameters?.join(" ")))
}

fn is_single_capital(operand: &Sexpr) -> bool {
    quoted(operand).and_then(Sexpr::name).is_some_and(|name| name.len() == 1)
}

pub fn unbound_variable(
    name: &str,
    span: Span,
    known: &[Name],
    is_function: bool,
    manner: Manner,
) -> Diagnostic {
    let (written, dialect) = (manner.spell(name), manner.dialect);
    let unbound =
        error(format!("nothing binds or sets the variable `{written}`"), span, "it has no value");
    let is_standard = |_: &_| dialect == Dialect::Roots && name.contains(['*', '-']);
    if let Some(foreign) = foreign::lacking(name).filter(is_standard) {
        let message = format!("this LISP lacks `{name}`");
        return error(message, span, "a feature of Common Lisp").with_note(foreign.instead);
    }
    let is_constant = |other| constants::value(other, name).is_some();
    let has_constant = |other| match other {
        Dialect::Paper => name == "F",
        Dialect::Lisp15 => name == "F" || is_constant(other),
        Dialect::Roots => is_constant(other),
    };
    if dialect == Dialect::Paper && name.contains(' ') {
        return missing_commas(unbound, name);
    }
    if let Some(names) = other_dialects(dialect, has_constant).filter(|_| !is_function) {
        let instead = if name == "F" { "; here false is `NIL`" } else { "" };
        return unbound.with_note(format!("`{name}` is a constant in {names}{instead}"));
    }
    let note = match name {
        "ELSE" | "OTHERWISE" | "TRUE" => "the test that always holds is `T`".to_owned(),
        "FALSE" => "false is `NIL`".to_owned(),
        _ if name.starts_with(':') => "only the `roots` dialect has keywords".to_owned(),
        _ if let Some(near) = manner.suggest(name, known) => near,
        _ if let Some(meant) = arithmetic(name, known).filter(|_| dialect == Dialect::Roots) => {
            format!("this is one name; for arithmetic, write `{meant}`")
        }
        _ if is_function && is_special(dialect, name) => {
            let lambda = if manner.is_m_expression() { "λ-" } else { "`LAMBDA` " };
            format!("`{written}` is not a function: pass a {lambda}expression that uses it")
        }
        _ if manner.is_m_expression() && is_function => {
            format!("to pass the function of that name, write `function[{written}]`")
        }
        _ if manner.is_m_expression() => {
            format!("to mean the atom, write it in capitals: `{name}`")
        }
        _ if is_function && dialect == Dialect::Roots => {
            format!("to pass the function of that name, write `#'{name}`; to call it, `({name} …)`")
        }
        _ if is_function => format!("to pass the function of that name, write `(FUNCTION {name})`"),
        _ => format!(
            "to mean the symbol itself, quote it: `{}`",
            quotation(&Sexpr::symbol(name, span), dialect)
        ),
    };
    unbound.with_note(note)
}

/// `(- N 1)` for the name `N-1`, if `N` is a known variable.
fn arithmetic(name: &str, known: &[Name]) -> Option<String> {
    let at = name.rfind(['+', '-', '*', '/'])?;
    let (left, sign, right) = (&name[..at], &name[at..=at], &name[at + 1..]);
    let is_operand =
        |word: &str| word.parse::<u64>().is_ok() || known.iter().any(|it| **it == *word);
    (is_operand(left) && is_operand(right)).then(|| format!("({sign} {left} {right})"))
}

pub fn wrong_count(call: &Call, arity: Arity, heading: Option<Span>, manner: Manner) -> Diagnostic {
    let (&Call { name, operands, .. }, dialect) = (call, manner.dialect);
    let given = match operands.len() {
        0 => "none".to_owned(),
        count => count.to_string(),
    };
    let message = format!("`{}` takes {arity}, but is given {given}", manner.spell(name));
    let mut diagnostic = match &operands[arity.most.min(operands.len())..] {
        [] => error(message, call.span, "too few arguments"),
        [only] => error(message, only.span, "one too many"),
        [first, .., last] => error(message, first.span.to(last.span), "too many"),
    };
    let is_doublet = manner.notation == Notation::Deck && call.head.start == call.span.start;
    if is_doublet && arity.fixed() == Some(1) && operands.len() > 1 {
        diagnostic = diagnostic.with_note(format!(
            "a doublet lists its arguments, so one that is a list has two parentheses: `{name} ((…))`"
        ));
    }
    if let Some(heading) = heading {
        return diagnostic.with_label(heading.secondary("defined here"));
    }
    if operands.len() > arity.most {
        diagnostic = diagnostic.with_label(call.head.secondary("for this"));
    }
    let fits = |other| match builtins::find(name, other) {
        Some(row) => row.arity.accepts(operands.len()),
        None => library::arities(other, name).iter().any(|arity| arity.accepts(operands.len())),
    };
    match other_dialects(dialect, fits) {
        Some(names) => diagnostic.with_note(format!("it takes that many in {names}")),
        None if dialect == Dialect::Paper && operands.iter().any(holds_blank) => {
            diagnostic.with_note(COMMAS)
        }
        None => diagnostic,
    }
}

pub fn unknown_label(name: &str, span: Span, known: &[Name]) -> Diagnostic {
    let unknown = error(format!("no `PROG` here has the label `{name}`"), span, "nowhere to go");
    match nearest(name, known) {
        Some(near) => unknown.with_note(format!("did you mean `{near}`?")),
        None => unknown.with_note("a label is an atom that stands among the statements"),
    }
}

pub fn unknown_traced(name: &str, known: &[Name]) -> Diagnostic {
    let message = format!("there is no function `{name}` to trace");
    let notes = nearest(name, known).map(|near| format!("did you mean `{near}`?"));
    Diagnostic::error().with_message(message).with_notes_iter(notes)
}

pub fn special_form_traced(name: &str) -> Diagnostic {
    Diagnostic::error().with_message(format!("the special form `{name}` cannot be traced"))
}

/// `datum`, quoted as the dialect would write it.
pub(super) fn quotation(datum: &Sexpr, dialect: Dialect) -> String {
    let text = syntax::print(datum, dialect);
    let text = if text.len() > 40 { "(…)" } else { &text };
    match dialect {
        Dialect::Paper => format!("(QUOTE, {text})"),
        Dialect::Lisp15 => format!("(QUOTE {text})"),
        Dialect::Roots => format!("'{text}"),
    }
}

const COMMAS: &str = "in the `paper` dialect a blank is part of an atom, and only a comma ends one";

fn missing_commas(diagnostic: Diagnostic, written: &str) -> Diagnostic {
    let meant = written.replace(", ", " ").replace(' ', ", ");
    diagnostic.with_note(format!("did you mean `{meant}`?")).with_note(COMMAS)
}

fn holds_blank(operand: &Sexpr) -> bool {
    operand.name().is_some_and(|name| name.contains(' '))
}

/// Whether a call is a list of single letters and numbers, as examples of data often are.
fn looks_like_data(call: &Sexpr) -> bool {
    let is_short = |element: &Sexpr| match &element.kind {
        Kind::Symbol(name) => name.len() == 1,
        Kind::Integer(_) | Kind::Float(_) => true,
        Kind::Builtin(_) | Kind::List(..) => false,
    };
    call.elements().is_some_and(|elements| elements.iter().all(is_short))
}

/// The first of `known` that is closest to `name`, if any is close enough to be a slip.
fn nearest<'a>(name: &str, known: &'a [Name]) -> Option<&'a Name> {
    let length = name.chars().count();
    let allowed = (length / 3).min(2).max(usize::from(length > 1));
    let near = known.iter().filter(|other| length < 80 && other.len().abs_diff(name.len()) <= 4);
    let distances = near.map(|other| (strsim::osa_distance(name, other), other));
    let slips = distances.filter(|&(distance, _)| (1..=allowed).contains(&distance));
    slips.min_by_key(|&(distance, _)| distance).map(|(_, other)| other)
}
