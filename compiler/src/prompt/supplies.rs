//! What the prompt's 704 has been given of the library, and what it must be given next.
//!
//! What an entry calls is brought at once. A name that is only quoted is most often a mere word, so
//! it is put off until the 704 stops for want of it. What has been loaded is dropped when storage runs
//! short, and comes back in the same way.

use std::collections::HashMap;

use super::demands;
use crate::library::{self, Extent, Helper, Known, Loadable, Spelt};
use crate::macros::{self, Loader, Role, Site};
use crate::names::{self, Name, Names};
use crate::syntax::Sexpr;
use crate::{Dialect, Span, interpreted};

/// What a 704 has stopped for.
#[doc(hidden)]
pub enum Want {
    /// The function whose symbol has this print name.
    Function(String),
    /// The reader of strings and the other objects.
    Objects,
    /// Cells, boxes or symbols.
    Room,
}

/// With these a program can look for a quoted name and go on, so that the 704 would never stop.
const PROBES: [Known; 7] = [
    Known::Errorset,
    Known::Eval,
    Known::Fboundp,
    Known::IgnoreErrors,
    Known::MacroFunction,
    Known::Macroexpand,
    Known::Macroexpand1,
];

#[derive(Clone)]
pub struct Supplies {
    dialect: Dialect,
    /// How much of the library the deck must have.
    pub extent: Extent,
    loader: Loader,
    /// The names that the program has defined.
    own: Names,
    /// The definitions of the program's macros, until their names are brought. The 704 then needs
    /// the library that they call.
    unquoted_macros: HashMap<Name, Sexpr>,
    /// The quotations that have been put off. `None` once that is no longer done.
    quotations: Option<Vec<Sexpr>>,
    /// The functions that have been loaded and dropped again.
    dropped: Names,
}

impl Supplies {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            extent: Extent::Basic,
            loader: Loader::new(dialect, Site::Interpreter),
            own: Names::new(),
            unquoted_macros: HashMap::new(),
            quotations: Some(Vec::new()),
            dropped: Names::new(),
        }
    }

    /// Leaves the meaning of `name` to the program.
    pub fn leave_alone(&mut self, name: &Name) {
        self.loader.leave_alone(name);
        self.own.insert(name.clone());
    }

    pub fn leave_macro_alone(&mut self, name: &Name, definition: &Sexpr) {
        self.leave_alone(name);
        self.unquoted_macros.insert(name.clone(), definition.clone());
    }

    /// Provides for `code` to be read and kept.
    pub fn see_to_atoms(&mut self, code: &Sexpr) {
        self.extent = self.extent.max(demands::of_code(code, self.dialect, &self.own));
    }

    /// Provides for `code` to be evaluated.
    pub fn see_to(&mut self, code: &Sexpr) {
        self.see_to_atoms(code);
        if demands::formats_message(code) {
            self.loader.bring(&Sexpr::builtin(Helper::Format.name(), code.span));
        }
        let (operators, quotations) = interpreted::operators_and_quotations(code);
        operators.iter().for_each(|operator| self.bring(operator));
        match &mut self.quotations {
            Some(put_off) => put_off.extend(quotations),
            None => quotations.iter().for_each(|it| self.bring_all(it)),
        }
    }

    /// Provides for the reading of objects.
    pub fn bring_objects(&mut self) {
        if self.dialect == Dialect::Roots {
            self.extent = Extent::Whole;
        }
    }

    /// Drops what has been loaded, unless the program could miss it and go on. Says if there was any.
    pub fn drop_loaded(&mut self) -> bool {
        if self.quotations.is_none() {
            return false;
        }
        let names = self.loader.unload();
        self.own.iter().for_each(|name| self.loader.leave_alone(name));
        self.dropped.extend(names.iter().cloned());
        !names.is_empty()
    }

    /// Provides for a call of the symbol that has this print name.
    pub fn bring_function(&mut self, spelling: &str) {
        let name = names::restore(spelling);
        let is_alias = names::is_private(&name);
        self.bring(&match is_alias {
            true => Sexpr::builtin(&name[1..], Span::default()),
            false => Sexpr::symbol(&name, Span::default()),
        });
        // Some quoted code is being evaluated, and a macro may look into the rest.
        let is_new_alias = is_alias && !self.dropped.contains(&name[1..]);
        if is_new_alias || library::loadable(&name) == Some(Loadable::Macro) {
            self.stop_putting_off();
        }
    }

    /// The forms that load what has been brought since the last time.
    pub fn take_forms(&mut self) -> Vec<Sexpr> {
        let forms = self.loader.take();
        forms.iter().for_each(|form| self.see_to_atoms(form));
        forms
    }

    /// Provides for a call of the symbol or builtin `atom`.
    fn bring(&mut self, atom: &Sexpr) {
        let Some(name) = atom.name() else { return };
        self.loader.bring(atom);
        self.loader.note_place(atom);
        if let Some(definition) = self.unquoted_macros.remove(name) {
            self.bring_all(&definition);
        } else if !self.own.contains(name) {
            self.extent = self.extent.max(demands::of_operator(atom, self.dialect));
            if Known::named(name).is_some_and(|known| PROBES.contains(&known)) {
                self.stop_putting_off();
            }
        }
    }

    fn bring_all(&mut self, code: &Sexpr) {
        let named = macros::mentions(code).into_iter().filter(|&(_, role)| role != Role::Operand);
        named.for_each(|(atom, _)| self.bring(atom));
    }

    fn stop_putting_off(&mut self) {
        self.quotations.take().iter().flatten().for_each(|it| self.bring_all(it));
    }
}
