//! Forms that have the wrong shape, or stand in the wrong place.

use super::messages::{error, warning};
use super::unknown::quotation;
use crate::definition::Malformed;
use crate::forms::{Datum, Expr, Form, Primitive};
use crate::names;
use crate::syntax::{self, Sexpr};
use crate::{Diagnostic, Dialect, Span};

pub fn foreign_character(name: &str, span: Span) -> Option<Diagnostic> {
    let character = names::foreign_character(name)?;
    let message = format!("the 704 has no character `{character}`");
    Some(
        error(message, span, "this symbol is held as data")
            .with_note("data are spelt with the characters of ASCII")
            .with_note("the name of a function or a variable may hold any character"),
    )
}

pub fn unreadable(span: Span) -> Diagnostic {
    error("the 704 could not read this symbol from a card", span, "it holds every letter")
        .with_note("a symbol with blanks or punctuation is punched between a letter that it lacks")
}

pub fn dotted_form(span: Span) -> Diagnostic {
    error("a form cannot have a dot", span, "this list does not end in NIL")
        .with_note("if the list is meant as data, quote it")
}

pub fn number_called(form: &Sexpr, dialect: Dialect) -> Diagnostic {
    error("a number is not a function", form.span, "this list is taken for a call")
        .with_note(format!("if it is meant as data, quote it: `{}`", quotation(form, dialect)))
}

pub const INFIX_SIGNS: &[&str] = &["+", "-", "*", "/", "=", "<", ">", "<=", ">="];

/// `form` has three elements, of which the second is one of [`INFIX_SIGNS`].
pub fn infix(form: &Sexpr, dialect: Dialect) -> Diagnostic {
    let mut elements = form.elements().unwrap_or_default().to_vec();
    elements.swap(0, 1);
    let sign = elements[0].span;
    let meant = syntax::print(&Sexpr::list(elements, form.span), dialect);
    error("an operator stands first in its list", sign, "not between its operands")
        .with_note(format!("write `{meant}`"))
}

/// Explains the operands of a `LET` if they are those of Scheme's `(let loop ((i 0)) …)`.
pub fn named_let(operands: &[Sexpr]) -> Option<Diagnostic> {
    let [name, bindings, _, ..] = operands else { return None };
    let binds = bindings.elements()?.iter().all(|binding| binding.elements().is_some());
    (binds && name.name().is_some() && !name.is_nil()).then(|| {
        error("this LISP lacks the named `LET`", name.span, "a feature of Scheme")
            .with_note("write `((LABEL name (LAMBDA (variable …) form)) value …)`")
    })
}

/// Explains an operator whose value can never be a function.
pub fn value_called(operator: &Expr, dialect: Dialect) -> Option<Diagnostic> {
    let may_be_function = match &operator.form {
        Form::Constant(Datum::Integer(_) | Datum::Float(_)) => false,
        Form::Primitive(primitive, _) => matches!(
            primitive,
            Primitive::Car
                | Primitive::Cdr
                | Primitive::Cons
                | Primitive::Rplaca
                | Primitive::Rplacd
        ),
        _ => true,
    };
    let brackets = if dialect == Dialect::Paper { "brackets" } else { "parentheses" };
    (!may_be_function).then(|| {
        error("the value of this form is called", operator.span, "it is never a function")
            .with_note(format!(
                "is there a pair of {brackets} too many, or a `COND` closed too soon?"
            ))
    })
}

pub fn define_has_one_argument(stray: Span) -> Diagnostic {
    error("`DEFINE` takes one list of definitions", stray, "this stands outside the list")
        .with_note("is there a `)` too many before it?")
}

pub fn definition_lacks_parentheses(name: Span) -> Diagnostic {
    error(
        "`DEFINE` takes a list of definitions",
        name,
        "this is one definition, not a list of them",
    )
    .with_note("a deck needs three parentheses before the name: `DEFINE (((F (LAMBDA …))))`")
}

pub fn malformed_pair(pair: &Sexpr) -> Diagnostic {
    const MESSAGE: &str = "a definition is a list of a name and a `LAMBDA` expression";
    match pair.elements() {
        Some([name, _, stray, ..]) => error(MESSAGE, stray.span, "this is a third element")
            .with_label(name.span.secondary("in the definition of this"))
            .with_note("count the parentheses just before it"),
        _ => error(MESSAGE, pair.span, "expected `(name (LAMBDA (…) …))`"),
    }
}

pub fn not_a_lambda(form: &Sexpr) -> Diagnostic {
    error("expected a `LAMBDA` expression", form.span, "not one")
        .with_note("it is written `(LAMBDA (parameter …) form)`")
}

pub fn not_a_function(span: Span) -> Diagnostic {
    error("`FUNCTION` takes the name of a function, or a `LAMBDA` expression", span, "neither")
}

pub fn special_form_as_value(name: &str, span: Span) -> Diagnostic {
    error(format!("the special form `{name}` is not a function"), span, "used as a value here")
        .with_note(format!("pass a `LAMBDA` expression that uses `{name}`"))
}

pub fn malformed_label(span: Span) -> Diagnostic {
    error("`LABEL` takes a name and a `LAMBDA` expression", span, "not so")
        .with_note("it is written `(LABEL name (LAMBDA (parameter …) form))`")
}

pub fn malformed_parameters(parameters: &Sexpr) -> Diagnostic {
    let label = match parameters.name() {
        Some(name) => format!("for one parameter, write `({name})`"),
        None => "not a proper list".to_owned(),
    };
    error("expected a list of parameters", parameters.span, &label)
        .with_note("for any number of arguments, pass a list; or in `roots`, write `(&REST X)`")
}

pub fn malformed_signature(Malformed(span, why): Malformed) -> Diagnostic {
    error("this list of parameters is malformed", span, why)
}

pub fn malformed_local_function(definition: Span) -> Diagnostic {
    error(
        "this is not the definition of a function",
        definition,
        "expected (name (parameter …) form …)",
    )
    .with_note("the definitions stand together in one list: `(LABELS ((F (X) …) (G (X) …)) …)`")
}

pub fn unknown_block(name: &Sexpr) -> Diagnostic {
    match name.name() {
        Some(text) => {
            error(format!("no block here is named `{text}`"), name.span, "nothing to leave")
                .with_note("a block is made by `BLOCK`, and by each function's definition")
        }
        None => error("a block's name must be a symbol", name.span, "not a symbol"),
    }
}

pub fn unknown_keyword(function: &str, given: &str, span: Span, known: &[&str]) -> Diagnostic {
    let message = format!("`{function}` has no keyword `{given}`");
    let notes = (!known.is_empty()).then(|| format!("its keywords are {}", known.join(" ")));
    error(message, span, "not one of its keywords").with_notes_iter(notes)
}

pub fn too_many_parameters(span: Span, most: usize) -> Diagnostic {
    error(format!("a function may have at most {most} parameters"), span, "one too many")
}

pub fn empty_body(span: Span) -> Diagnostic {
    error("this function has no body", span, "expected a form after the parameters")
        .with_note("is there a `)` too many after them?")
}

pub fn several_forms(place: &str, second: Span, dialect: Dialect) -> Diagnostic {
    let message = format!("{place} has only one form in the `{}` dialect", dialect.name());
    warning(message, second, "a second form")
        .with_note("they are evaluated in turn, as in `roots`; is a parenthesis astray?")
}

pub fn inner_definition(name: &str, span: Span) -> Diagnostic {
    warning(format!("`{name}` is defined inside a function"), span, "not until that is called")
        .with_note("is a `)` missing from the definition above?")
}

pub fn malformed_clause(clause: &Sexpr) -> Diagnostic {
    error("a clause of `COND` must be a list", clause.span, "expected `(test value)`")
}

pub fn clause_lacks_parentheses(clause: &Sexpr, dialect: Dialect) -> Diagnostic {
    let written = syntax::print(clause, dialect);
    let test = if written.len() > 40 { "(…)" } else { &written };
    error("this clause has a function's name for its test", clause.span, "a call, not a clause")
        .with_note(format!("a clause has parentheses of its own: `({test} value)`"))
}

pub fn after_true_clause(clause: Span, test: Span) -> Diagnostic {
    warning("this clause is never reached", clause, "never tried")
        .with_label(test.secondary("this test always holds"))
}

pub fn repeated_test(test: Span, earlier: Span) -> Diagnostic {
    warning("this clause is never chosen", test, "this test cannot hold here")
        .with_label(earlier.secondary("the same test has already failed"))
}

pub fn repeated(kind: &str, name: &str, span: Span, earlier: Span) -> Diagnostic {
    error(format!("the {kind} `{name}` is repeated"), span, "again")
        .with_label(earlier.secondary("first here"))
}

pub fn computed_go(span: Span) -> Diagnostic {
    error("`GO` takes a label", span, "not an atom").with_note("the label is not evaluated")
}

pub fn outside_prog(form: &str, span: Span) -> Diagnostic {
    error(format!("`{form}` stands outside any `PROG`"), span, "nothing to leave")
        .with_note("a function yields the value of its body; only a `PROG` has labels and `RETURN`")
}

pub fn leaves_lambda(form: &str, span: Span) -> Diagnostic {
    error(format!("`{form}` cannot leave a function"), span, "its `PROG` is outside the `LAMBDA`")
        .with_note("let the function yield a value, and test that in the `PROG`")
}

pub fn malformed_variables(span: Span) -> Diagnostic {
    error("expected a list of variables", span, "not a list").with_note("write `()` for none")
}

pub fn malformed_binding(binding: &Sexpr, dialect: Dialect) -> Diagnostic {
    if dialect == Dialect::Roots {
        return error("a binding is a variable and one value", binding.span, "too many elements");
    }
    error("a `PROG` starts with a list of variables", binding.span, "not a variable")
        .with_note("each starts as NIL; only the `roots` dialect gives them values here")
}

/// The name of a variable that is to be bound, if it can be.
pub fn variable_name(variable: &Sexpr) -> Result<&str, Diagnostic> {
    match variable.name() {
        Some(name @ ("&OPTIONAL" | "&REST" | "&KEY" | "&BODY" | "&AUX")) => {
            Err(error(format!("`{name}` cannot be bound"), variable.span, "not a variable")
                .with_note("it belongs among the parameters of a function"))
        }
        Some(name) if !variable.is_nil() => Ok(name),
        name => {
            let note = "in a `LET`, each variable and its value are a list: `(LET ((X 1)) …)`";
            Err(error("only a symbol other than NIL can be bound", variable.span, "not a variable")
                .with_notes_iter(name.is_none().then(|| note.to_owned())))
        }
    }
}

pub fn captures_global(name: &str, span: Span) -> Diagnostic {
    let label = "the functions called from here will see this, and not the global";
    warning(format!("this binding captures the global variable `{name}`"), span, label)
        .with_note("in Common Lisp it would not, because only `SETQ` made that global")
        .with_note("make the global by `SETF` to keep the two apart, or by `DEFVAR` to mean this")
}

pub fn not_assignable(variable: &Sexpr) -> Diagnostic {
    match variable.name() {
        Some(name) => {
            error(format!("the constant `{name}` cannot be set"), variable.span, "a constant")
        }
        None => error("only a variable can be set", variable.span, "not a variable")
            .with_note("`SET` evaluates its first argument; `RPLACA` and `RPLACD` change a cell"),
    }
}

pub fn assignment_lacks_value(variable: Span) -> Diagnostic {
    error("`SETQ` takes variables and values in pairs", variable, "this has no value after it")
}

pub fn label_assigned(name: &str, span: Span, label: Span) -> Diagnostic {
    error(format!("`{name}` names a function, and cannot be set"), span, "set here")
        .with_label(label.secondary("the name of this `LABEL`"))
}
