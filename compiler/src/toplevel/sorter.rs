//! Sorts top-level items into definitions and forms to evaluate.
//!
//! ```text
//! CONS (A B)                      =>  print (CONS 'A 'B)
//! DEFINE (((F (LAMBDA …)) …))     =>  define F, …
//! TRACE ((F))                     =>  evaluate (TRACE '(F)), and print nothing
//! ```

use std::collections::HashMap;
use std::rc::Rc;

use super::script::Step;
use crate::advice::{self, error};
use crate::definition::{Convention, Definition, Signature};
use crate::library::{self, builtins};
use crate::names::Name;
use crate::quotation::{literal_names, quote, quoted};
use crate::syntax::{Item, Kind, Sexpr, call};
use crate::{Diagnostic, Dialect, Span};

/// Sorts items one at a time. How one is read depends on the definitions above it.
#[derive(Clone)]
pub struct Sorter {
    dialect: Dialect,
    defined: HashMap<Name, Convention>,
}

type Sorted = Result<Step, Diagnostic>;

impl Sorter {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, defined: HashMap::new() }
    }

    pub fn sort(&mut self, item: &Item) -> Vec<Sorted> {
        let form = match item {
            Item::Form(form) => form.clone(),
            Item::Doublet { function, arguments, span } => self.doublet(function, arguments, *span),
        };
        let steps = self.form(&form);
        for step in &steps {
            if let Ok(Step::Define(definition)) = step {
                self.defined.insert(definition.name.clone(), definition.convention);
            }
        }
        steps
    }

    fn doublet(&self, function: &Sexpr, arguments: &Sexpr, span: Span) -> Sexpr {
        let stand_as_written = function.name().is_some_and(|name| match self.defined.get(name) {
            Some(convention) => *convention == Convention::Fexpr,
            None => library::evaluates_its_own_arguments(self.dialect, name),
        });
        let arguments = arguments.elements().unwrap_or_default().iter();
        let arguments = arguments.map(if stand_as_written { Sexpr::clone } else { quote });
        Sexpr::list([function.clone()].into_iter().chain(arguments).collect(), span)
    }

    fn form(&self, form: &Sexpr) -> Vec<Sorted> {
        let evaluate = |form: Sexpr, prints| vec![Ok(Step::Evaluate { form, prints })];
        let Some([head, operands @ ..]) = form.elements() else {
            return evaluate(form.clone(), true);
        };
        let name = match &head.kind {
            Kind::Symbol(name) if !self.defined.contains_key(name) => &**name,
            Kind::Builtin(name) => &**name,
            _ => return evaluate(form.clone(), true),
        };
        let silently = |operands: &[&Sexpr]| {
            let quoted = operands.iter().copied().map(quote);
            evaluate(
                Sexpr::list([head.clone()].into_iter().chain(quoted).collect(), form.span),
                false,
            )
        };
        match (name, operands) {
            // The macro stage gives a name to `(SETF f)`, and then has this sorted again.
            ("DEFUN", [name, ..])
                if self.dialect == Dialect::Roots && set_place(name).is_some() =>
            {
                evaluate(form.clone(), false)
            }
            ("DEFUN", [name, parameters, body @ ..]) => {
                vec![define(name, parameters, body, Convention::Expr, form.span)]
            }
            ("LABEL", [name, function]) => {
                vec![self.named_function(name, function, Convention::Expr, form.span)]
            }
            ("DEFINE", [pairs, strays @ ..]) if let Some(pairs) = literal_pairs(pairs) => {
                let stray = strays.first().map(|it| advice::define_has_one_argument(it.span));
                self.pairs(pairs, Convention::Expr).into_iter().chain(stray.map(Err)).collect()
            }
            ("DEFLIST", [pairs, indicator])
                if self.dialect == Dialect::Lisp15
                    && let Some((pairs, indicator)) = literal_deflist(pairs, indicator) =>
            {
                match indicator.name() {
                    Some("EXPR") => self.pairs(pairs, Convention::Expr),
                    Some("FEXPR") => self.pairs(pairs, Convention::Fexpr),
                    _ => silently(&[pairs, indicator]),
                }
            }
            ("ARRAY", [arrays]) if let Some(arrays) = literal_pairs(arrays) => silently(&[arrays]),
            ("TRACE" | "UNTRACE", _)
                if self.dialect != Dialect::Roots
                    && let Some(names) = literal_names(operands) =>
            {
                silently(&[&Sexpr::list(names, form.span)])
            }
            ("SPECIAL" | "COMMON" | "UNSPECIAL" | "UNCOMMON" | "COMPILE", _)
                if literal_names(operands).is_some() =>
            {
                Vec::new()
            }
            _ => evaluate(form.clone(), !PRINT_NOTHING.contains(&name)),
        }
    }

    /// `((name function) …)`.
    fn pairs(&self, pairs: &Sexpr, convention: Convention) -> Vec<Sorted> {
        let Some(pairs) = pairs.elements() else {
            return vec![Err(advice::malformed_pair(pairs))];
        };
        if let [name, _] = pairs
            && name.name().is_some()
        {
            return vec![Err(advice::definition_lacks_parentheses(name.span))];
        }
        let pair = |pair: &Sexpr| match pair.elements() {
            Some([name, function]) => self.named_function(name, function, convention, pair.span),
            _ => Err(advice::malformed_pair(pair)),
        };
        // LISP 1.5 ignored what follows the function. So that is an error, but the name is defined.
        let rescued = |pair: &Sexpr| match pair.elements()? {
            [name, function, _, ..] => {
                self.named_function(name, function, convention, pair.span).ok().map(Ok)
            }
            _ => None,
        };
        pairs.iter().flat_map(|it| [pair(it)].into_iter().chain(rescued(it))).collect()
    }

    fn named_function(
        &self,
        name: &Sexpr,
        function: &Sexpr,
        convention: Convention,
        span: Span,
    ) -> Sorted {
        match function.elements() {
            Some([head, parameters, body @ ..]) if head.name() == Some("LAMBDA") => {
                define(name, parameters, body, convention, span)
            }
            Some([head, _, lambda])
                if head.name() == Some("LABEL")
                    && let Some([_, parameters, ..]) = lambda.elements() =>
            {
                let call = [function].into_iter().chain(parameters.elements().unwrap_or_default());
                let body = Sexpr::list(call.cloned().collect(), function.span);
                define(name, parameters, &[body], convention, span)
            }
            // Another name for a function, which only the 704 can follow.
            None if self.dialect == Dialect::Lisp15 && function.name().is_some() => {
                let pair = Sexpr::list(vec![name.clone(), function.clone()], span);
                let indicator = Sexpr::symbol(convention.indicator(), span);
                let operands = [Sexpr::list(vec![pair], span), indicator].map(|it| quote(&it));
                Ok(Step::Evaluate { form: call("DEFLIST", operands.into(), span), prints: false })
            }
            _ => Err(advice::not_a_lambda(function)),
        }
    }
}

/// The heads of the items that count as definitions, though they are evaluated.
const PRINT_NOTHING: &[&str] = &[
    "DEFINE",
    "DEFLIST",
    "DEFVAR",
    "DEFPARAMETER",
    "CSET",
    "CSETQ",
    "SPECIAL",
    "COMMON",
    "UNSPECIAL",
    "UNCOMMON",
    "ARRAY",
    "COMPILE",
    "TRACE",
    "UNTRACE",
];

fn define(
    name: &Sexpr,
    parameters: &Sexpr,
    body: &[Sexpr],
    convention: Convention,
    span: Span,
) -> Sorted {
    let text = function_name(name)?;
    let list = parameters.elements().ok_or_else(|| advice::malformed_parameters(parameters))?;
    if convention == Convention::Fexpr && list.len() != 2 {
        return Err(error("a FEXPR has two parameters", parameters.span, "expected two here")
            .with_note("they are its arguments as written, and the caller's variables"));
    }
    Ok(Step::Define(Rc::new(Definition {
        name: text.into(),
        heading: name.span.to(parameters.span),
        span,
        convention,
        signature: Rc::new(Signature::of(list, false).map_err(advice::malformed_signature)?),
        parameters: list.to_vec(),
        body: body.to_vec(),
    })))
}

/// The `place` in a function's name of the shape `(SETF place)`.
pub fn set_place(name: &Sexpr) -> Option<&str> {
    let [setf, place] = name.elements()? else { return None };
    place.name().filter(|_| setf.name() == Some("SETF"))
}

/// The name that a definition gives to a function, if a function may have it.
pub fn function_name(name: &Sexpr) -> Result<&str, Diagnostic> {
    match name.name() {
        Some(text) if builtins::is_reserved(text) || name.is_nil() => {
            Err(error(format!("`{text}` cannot be defined"), name.span, "part of the notation")
                .with_note("choose another name"))
        }
        Some(text) => Ok(text),
        None => Err(error("a function's name must be a symbol", name.span, "not a symbol")
            .with_note("a definition is written `(DEFUN name (parameter …) form)`")),
    }
}

/// A list of lists that stands for itself, with or without `QUOTE`.
fn literal_pairs(operand: &Sexpr) -> Option<&Sexpr> {
    quoted(operand).or_else(|| {
        let [head, ..] = operand.elements()?.first()?.elements()? else { return None };
        (!matches!(head.name(), Some("LAMBDA" | "LABEL"))).then_some(operand)
    })
}

/// The operands of a `DEFLIST` if both are quoted, or neither is.
fn literal_deflist<'a>(pairs: &'a Sexpr, indicator: &'a Sexpr) -> Option<(&'a Sexpr, &'a Sexpr)> {
    match quoted(pairs) {
        Some(pairs) => Some((pairs, quoted(indicator)?)),
        None => Some((literal_pairs(pairs)?, quoted(indicator).unwrap_or(indicator))),
    }
}
