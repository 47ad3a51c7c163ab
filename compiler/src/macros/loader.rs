//! Brings the library into an interpreter, a definition at a time, as its names come up.
//!
//! The whole library is several times the size of core. So an interpreter is linked with a small
//! part of it, which is called *resident*, and is given the rest as forms to evaluate.

use std::collections::HashSet;

use super::mentions::{Role, mentions};
use super::private;
use crate::library::{self, Helper, Loadable};
use crate::names::{self, Name, Names};
use crate::quotation::quote;
use crate::syntax::{Kind, Sexpr, call};
use crate::{Dialect, Span};

/// Where the definitions are to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    /// The 704 that expands macros, and so does not evaluate what they quote.
    Expander,
    /// An interpreter that may evaluate anything that it holds.
    Interpreter,
    /// The same in a compiled program, which links the library's functions for itself.
    Program,
}

#[derive(Clone)]
pub struct Loader {
    pub site: Site,
    has_library: bool,
    /// The definitions and globals that have been seen to, by the names that they have in the library.
    loaded: HashSet<Name>,
    /// The names that have been given their meanings under the spellings that programs use.
    supplied: HashSet<Name>,
    /// The names that have been looked up as places.
    seen: HashSet<Name>,
    /// The forms that tell `SETF` of those places. They wait until it has been loaded.
    setters: Vec<Sexpr>,
    forms: Vec<Sexpr>,
}

impl Loader {
    pub fn new(dialect: Dialect, site: Site) -> Self {
        let (loaded, supplied, seen, setters, forms) = Default::default();
        Self {
            site,
            has_library: dialect == Dialect::Roots,
            loaded,
            supplied,
            seen,
            setters,
            forms,
        }
    }

    /// Leaves the meaning of `name` to the program.
    pub fn leave_alone(&mut self, name: &str) {
        self.supplied.insert(name.into());
    }

    /// Loads what it takes to evaluate `form`.
    pub fn bring_for(&mut self, form: &Sexpr) {
        for (atom, role) in mentions(form) {
            if role == Role::Operator || role.is_quoted() && self.site != Site::Expander {
                self.bring(atom);
            }
            self.note_place(atom);
        }
    }

    /// Loads what the symbol or builtin `atom` names, and whatever that needs.
    pub fn bring(&mut self, atom: &Sexpr) {
        let Some(name) = atom.name().filter(|_| self.has_library) else { return };
        let alias = Sexpr::builtin(name, atom.span);
        if matches!(atom.kind, Kind::Builtin(_)) {
            self.load(&alias);
        } else if !names::is_private(name)
            && self.loadable(name).is_some()
            && self.supplied.insert(name.into())
        {
            self.load(&alias);
            self.emit(Helper::Supply.name(), vec![quote(atom), quote(&alias)], atom.span);
        }
    }

    /// If `atom` names a place, sees that `SETF` will know its setter.
    pub fn note_place(&mut self, atom: &Sexpr) {
        if let Kind::Symbol(name) = &atom.kind
            && self.has_library
            && self.seen.insert(name.clone())
            && let Some(setter) = setter(name, atom.span)
        {
            let operands = vec![quote(atom), quote(&setter)];
            self.setters.push(call(library::ADD_SETTER, operands, atom.span));
        }
    }

    /// The forms that are to be evaluated, in order, for what has been brought since the last time.
    pub fn take(&mut self) -> Vec<Sexpr> {
        if self.loaded.contains(library::SETTERS) {
            for form in std::mem::take(&mut self.setters) {
                self.load_for(&form);
                self.forms.push(form);
            }
        }
        std::mem::take(&mut self.forms)
    }

    /// Drops the functions that have been loaded, and yields their names.
    pub fn unload(&mut self) -> Names {
        let is_function = |name: &&Name| library::loadable(name) == Some(Loadable::Function);
        let names: Names = self.loaded.iter().filter(is_function).cloned().collect();
        let span = Span::default();
        for name in &names {
            self.loaded.remove(name);
            let alias = Sexpr::builtin(name, span);
            let was_supplied = self.supplied.remove(name);
            let symbol = if was_supplied { Sexpr::symbol(name, span) } else { alias.clone() };
            self.emit(Helper::Unload.name(), vec![quote(&symbol), quote(&alias)], span);
        }
        names
    }

    fn load(&mut self, alias: &Sexpr) {
        let (name, span) = (alias.name().unwrap_or_default(), alias.span);
        if !self.loaded.insert(name.into()) {
            return;
        }
        let (definer, value) = match self.loadable(name) {
            Some(Loadable::Macro) => {
                let expander = private::expander(&library::written(name)[0], span);
                (Helper::DefineMacro, expander)
            }
            Some(_) => (Helper::Load, private::function(&library::written(name), span)),
            None if library::is_global(name) => (Helper::PutGlobal, Sexpr::symbol("NIL", span)),
            None => return,
        };
        self.load_for(&value);
        self.emit(definer.name(), vec![quote(alias), quote(&value)], span);
    }

    /// Loads what some of the library's own `code` needs, all of which it names by builtins.
    fn load_for(&mut self, code: &Sexpr) {
        for (atom, role) in mentions(code) {
            let is_wanted = match role {
                Role::Operator => true,
                Role::Operand => atom.name().is_some_and(library::is_global),
                Role::QuotedOperator | Role::Data => self.site != Site::Expander,
            };
            if is_wanted && matches!(atom.kind, Kind::Builtin(_)) {
                self.load(atom);
            }
        }
    }

    fn loadable(&self, name: &str) -> Option<Loadable> {
        library::loadable(name)
            .filter(|&kind| self.site != Site::Program || kind != Loadable::Function)
    }

    fn emit(&mut self, function: &str, operands: Vec<Sexpr>, span: Span) {
        self.forms.push(call(function, operands, span));
    }
}

const ORDINALS: [&str; 10] =
    ["FIRST", "SECOND", "THIRD", "FOURTH", "FIFTH", "SIXTH", "SEVENTH", "EIGHTH", "NINTH", "TENTH"];

/// What library/roots/macros/places.lisp calls the setter of the place `name`.
fn setter(name: &str, span: Span) -> Option<Sexpr> {
    let letters = match ORDINALS.iter().position(|&ordinal| ordinal == name) {
        Some(index) => format!("A{}", "D".repeat(index)),
        None if name == "REST" => "D".into(),
        None if library::builtins::is_path(name) => name[1..name.len() - 1].into(),
        None => return library::setter_of(name).map(|function| Sexpr::builtin(&function, span)),
    };
    let steps = letters.chars().map(|letter| Sexpr::builtin(&format!("C{letter}R"), span));
    Some(Sexpr::list(steps.collect(), span))
}
