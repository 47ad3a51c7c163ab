//! S-expressions as constants: quoted data, and code that is left to the interpreter.

use std::collections::HashMap;

use super::expander::Expander;
use crate::forms::{At, Datum, Expr};
use crate::library::builtins::needs_alias;
use crate::names::{self, Name, Names};
use crate::needs::Use;
use crate::quotation::quoted;
use crate::stack::with_stack;
use crate::syntax::{Kind, Literal, Sexpr};
use crate::{advice, interpreted};

impl Expander<'_> {
    /// A quoted constant. Its symbols may be printed, called or evaluated.
    pub fn data(&mut self, datum: &Sexpr) -> Datum {
        if !self.scope.in_library() {
            note_free_symbols(datum, &mut HashMap::new(), &mut self.facts().free_in_data);
        }
        if let Kind::Symbol(name) = &datum.kind
            && let Some(meant) = self.symbol_meant(name, true)
        {
            return Datum::symbol(meant);
        }
        if datum.name() == Some("T") && self.scope.in_library() {
            return Datum::symbol("T");
        }
        self.constant_of(datum, |expander, atom, name| {
            if needs_alias(atom) {
                return expander.alias(name);
            }
            if !expander.scope.in_library() {
                expander.check_characters(atom, name);
                expander.facts().data.insert(name.clone());
                expander.note_place(Use::Datum, name, atom.span);
            }
            Datum::symbol(name)
        })
    }

    /// An operand of a comparison. If it is quoted, its symbols go nowhere else.
    pub fn comparand(&mut self, form: &Sexpr) -> Expr {
        let Some(datum) = quoted(form) else { return self.expression(form) };
        self.facts().compares_with_t |= datum.name() == Some("T")
            && form.elements().is_some_and(|it| matches!(it[0].kind, Kind::Symbol(_)));
        At(form.span).constant(self.constant_of(datum, |expander, atom, name| {
            // A lenient program may walk a property list, and look for a definition.
            if expander.is_lax() && matches!(&**name, "EXPR" | "FEXPR" | "SUBR" | "FSUBR" | "APVAL")
            {
                expander.facts().data.insert(name.clone());
            }
            expander.check_characters(atom, name);
            Datum::symbol(name)
        }))
    }

    /// A form for the interpreter, whose names may hold any character.
    pub fn code(&mut self, form: &Sexpr) -> Datum {
        self.constant_of(&interpreted::prepared(form, self.dialect), |expander, atom, name| {
            if needs_alias(atom) {
                return expander.alias(name);
            }
            expander.facts().data.insert(name.clone());
            Datum::symbol(name)
        })
    }

    /// The symbol by which the interpreter reaches the library's `name`.
    fn alias(&mut self, name: &Name) -> Datum {
        self.aliases.insert(name.clone());
        Datum::symbol(&names::private(name))
    }

    /// Lets a FEXPR find the variables that are in scope, and those that its operands name.
    pub fn expose(&mut self, operands: &[Sexpr]) {
        let mut named = Names::new();
        for operand in operands {
            note_free_symbols(operand, &mut HashMap::new(), &mut named);
        }
        named.retain(|name| self.is_bound(name) || self.constant(name).is_none());
        named.extend(self.scope.names().filter(|name| self.constant(name).is_none()));
        self.facts().exposed.append(&mut named);
    }

    /// The constant for `sexpr`, with what `symbol` makes of each symbol in it.
    fn constant_of(
        &mut self,
        sexpr: &Sexpr,
        symbol: fn(&mut Self, &Sexpr, &Name) -> Datum,
    ) -> Datum {
        if let Kind::Symbol(name) = &sexpr.kind
            && let Some(meant) = self.symbol_meant(name, false)
        {
            return Datum::symbol(meant);
        }
        let mut all = |parts: &[Sexpr]| -> Vec<Datum> {
            with_stack(|| parts.iter().map(|part| self.constant_of(part, symbol)).collect())
        };
        if let Some(literal) = sexpr.literal() {
            let elements =
                if let Literal::Vector(parts) = literal { all(parts) } else { Vec::new() };
            let name = self.literals.add(sexpr, literal, elements);
            self.facts().has_literals = true;
            if !self.scope.in_library() {
                self.facts().data.insert(name.clone());
            }
            return Datum::Symbol(name);
        }
        match &sexpr.kind {
            Kind::Symbol(name) | Kind::Builtin(name) => symbol(self, sexpr, name),
            Kind::Integer(value) => Datum::Integer(*value),
            Kind::Float(word) => Datum::Float(*word),
            Kind::List(elements, tail) => {
                let elements = all(elements);
                let tail = tail.as_ref().map(|tail| self.constant_of(tail, symbol));
                Datum::dotted(elements, tail.unwrap_or_else(|| Datum::symbol("NIL")))
            }
        }
    }

    fn check_characters(&mut self, atom: &Sexpr, name: &str) {
        if let Some(error) = advice::foreign_character(name, atom.span) {
            self.tolerate(error);
        }
    }
}

/// Adds to `free` the symbols that would be free if `datum` were evaluated. `bound` counts the
/// binders of each name that are around it.
fn note_free_symbols<'a>(datum: &'a Sexpr, bound: &mut HashMap<&'a str, usize>, free: &mut Names) {
    match &datum.kind {
        Kind::Symbol(name) if bound.get(&**name).is_none_or(|&binders| binders == 0) => {
            free.insert(name.clone());
        }
        Kind::List(elements, tail) => {
            let variables = match &elements[..] {
                [head, variables, ..] if matches!(head.name(), Some("LAMBDA" | "PROG")) => {
                    variables.elements().unwrap_or_default()
                }
                _ => &[],
            };
            let names = || variables.iter().filter_map(Sexpr::name);
            names().for_each(|name| *bound.entry(name).or_default() += 1);
            for element in elements.iter().chain(tail.as_deref()) {
                with_stack(|| note_free_symbols(element, bound, free));
            }
            names().for_each(|name| *bound.entry(name).or_default() -= 1);
        }
        _ => {}
    }
}
