//! Rewrites a definition of the library so that the interpreter can run it beside any program.
//!
//! ```text
//! (DEFUN TWICE (X) (LIST X X))  =>  (LAMBDA (%1) (%LIST %1 %1))
//! ```
//!
//! Each operator becomes a builtin, which the 704 knows by an alias that no program can redefine.
//! That goes for the operators in a backquote too, which keeps the library's macros safe. Each
//! variable becomes a number, so that it hides none of the program's and takes no new symbol.

use super::backquote::plain;
use super::mentions::{mentions, names};
use crate::library::builtins::{self, FALSE};
use crate::library::{self, Helper};
use crate::names::{self, Name};
use crate::quotation::quote;
use crate::syntax::{Kind, Sexpr, call};
use crate::{Dialect, Span};

/// The `LAMBDA` expression for all the `DEFUN`s of one name. Every part of it is given `span`.
pub fn function(definitions: &[Sexpr], span: Span) -> Sexpr {
    let mut renamer = Renamer { variables: Vec::new(), span };
    let mut lambdas: Vec<_> = definitions.iter().map(|it| renamer.lambda(it)).collect();
    // The one that takes any number of arguments is tried last.
    lambdas.sort_by_key(|(count, _)| count.is_none());
    if let [(_, only)] = &lambdas[..] {
        return only.clone();
    }
    let arguments = renamer.variable("&REST");
    let clauses = lambdas.iter().enumerate().map(|(index, (count, lambda))| {
        let test = match count.filter(|_| index + 1 < lambdas.len()) {
            Some(count) => {
                let count = Sexpr { kind: Kind::Integer(count as i64), span };
                call("EQ", vec![call("LENGTH", vec![arguments.clone()], span), count], span)
            }
            None => Sexpr::symbol("T", span),
        };
        Sexpr::list(vec![test, call("APPLY", vec![lambda.clone(), arguments.clone()], span)], span)
    });
    let body = call("COND", clauses.collect(), span);
    let parameters = Sexpr::list(vec![Sexpr::symbol("&REST", span), arguments], span);
    call("LAMBDA", vec![parameters, body], span)
}

/// The `LAMBDA` expression, of one call, for a `DEFMACRO`. `%MATCH` takes the call apart.
pub fn expander(definition: &Sexpr, span: Span) -> Sexpr {
    let mut renamer = Renamer { variables: Vec::new(), span };
    let parts = definition.elements().unwrap_or_default();
    let pattern = renamer.code(&parts[2]);
    // `%MATCH` yields the values last first.
    let atoms = mentions(&pattern).into_iter().rev().map(|(atom, _)| atom.clone());
    let variables = Sexpr::list(atoms.filter(builtins::needs_alias).collect(), span);
    let body = parts[3..].iter().map(|form| plain(&renamer.code(form)));
    let inner = call("LAMBDA", [variables].into_iter().chain(body).collect(), span);
    let whole = renamer.variable("&WHOLE");
    let operands = call("CDR", vec![whole.clone()], span);
    let matching = vec![quote(&pattern), operands, whole.clone(), Sexpr::symbol("NIL", span)];
    let body = call("APPLY", vec![inner, call(library::MATCH, matching, span)], span);
    call("LAMBDA", vec![Sexpr::list(vec![whole], span), body], span)
}

struct Renamer {
    variables: Vec<Name>,
    span: Span,
}

impl Renamer {
    /// The `LAMBDA` for one `DEFUN`, and its number of parameters if that is fixed.
    fn lambda(&mut self, definition: &Sexpr) -> (Option<usize>, Sexpr) {
        let parts = definition.elements().unwrap_or_default();
        let written = parts[2].elements().unwrap_or_default();
        let (mut parameters, mut section) = (Vec::new(), None);
        for parameter in written {
            let word = parameter.name().filter(|name| name.starts_with('&'));
            section = word.or(section);
            parameters.push(match (word, section) {
                (Some("&SOME"), _) => Sexpr::symbol("&REST", self.span),
                (None, Some("&KEY")) => self.keyed(parameter),
                _ => self.code(parameter),
            });
        }
        let mut body: Vec<_> = parts[3..].iter().map(|form| plain(&self.code(form))).collect();
        if names(definition, |_| true).contains("RETURN-FROM") {
            body.insert(0, self.code(&parts[1]));
            body = vec![call("BLOCK", body, self.span)];
        }
        body.insert(0, Sexpr::list(parameters, self.span));
        (section.is_none().then_some(written.len()), call("LAMBDA", body, self.span))
    }

    /// A parameter of `&KEY` must keep its keyword when it loses its name.
    fn keyed(&mut self, parameter: &Sexpr) -> Sexpr {
        let written = parameter.elements().unwrap_or(std::slice::from_ref(parameter));
        let mut parts: Vec<_> = written.iter().map(|part| self.code(part)).collect();
        if let Some(name) = written[0].name() {
            let keyword = Sexpr::symbol(&format!(":{name}"), self.span);
            parts[0] = Sexpr::list(vec![keyword, parts[0].clone()], self.span);
        }
        Sexpr::list(parts, self.span)
    }

    fn code(&mut self, form: &Sexpr) -> Sexpr {
        let span = self.span;
        match (&form.kind, form.elements()) {
            (Kind::Symbol(name), _) => self.name(form, name),
            (_, Some([head, operands @ ..])) => match head.name().unwrap_or_default() {
                "QUOTE" => self.data(form),
                "%STATIC-IF" => {
                    // What loads definitions has every feature.
                    let dialect = operands[0].name().and_then(Dialect::from_name);
                    let chosen = if dialect.is_none_or(|it| it == Dialect::Roots) { 1 } else { 2 };
                    operands.get(chosen).map_or(Sexpr::symbol("NIL", span), |it| self.code(it))
                }
                "%FAIL" => {
                    let operands = vec![quote(&self.data(&operands[0])), self.code(&operands[1])];
                    call(Helper::Fault.name(), operands, span)
                }
                _ => self.parts(form, Self::code),
            },
            (Kind::List(..), None) if form.literal().is_none() => self.parts(form, Self::code),
            _ => self.data(form),
        }
    }

    fn data(&mut self, datum: &Sexpr) -> Sexpr {
        match &datum.kind {
            Kind::List(elements, _) if elements[0].name().is_some_and(is_comma) => {
                self.parts(datum, Self::code)
            }
            Kind::List(..) => self.parts(datum, Self::data),
            // The alias of the builtin `X` is the very symbol `%X`.
            Kind::Symbol(name) if names::is_private(name) => Sexpr::builtin(&name[1..], self.span),
            _ => Sexpr { span: self.span, ..datum.clone() },
        }
    }

    fn parts(&mut self, list: &Sexpr, rewrite: fn(&mut Self, &Sexpr) -> Sexpr) -> Sexpr {
        let Kind::List(elements, tail) = &list.kind else { return list.clone() };
        let elements = elements.iter().map(|element| rewrite(self, element)).collect();
        let tail = tail.as_deref().map(|tail| rewrite(self, tail));
        Sexpr::dotted(elements, tail, self.span)
    }

    fn name(&mut self, symbol: &Sexpr, name: &str) -> Sexpr {
        let is_constant = matches!(name, "T" | "NIL") || symbol.is_keyword();
        match name {
            FALSE => Sexpr::symbol("NIL", self.span),
            "%CALL-CLOSURE" => Sexpr::builtin("FUNCALL", self.span),
            _ if is_constant || name.starts_with('&') || builtins::is_reserved(name) => {
                Sexpr::symbol(name, self.span)
            }
            _ if names::is_private(name) || library::knows(name) => Sexpr::builtin(name, self.span),
            _ => self.variable(name),
        }
    }

    fn variable(&mut self, name: &str) -> Sexpr {
        if !self.variables.iter().any(|known| **known == *name) {
            self.variables.push(name.into());
        }
        let number = self.variables.iter().take_while(|known| ***known != *name).count() + 1;
        Sexpr::builtin(&number.to_string(), self.span)
    }
}

fn is_comma(name: &str) -> bool {
    matches!(name, "COMMA" | "COMMA-AT")
}
