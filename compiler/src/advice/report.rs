//! Gathers the errors of one expansion, and leaves out those that may only follow from another.
//!
//! A definition that is faulty, or could not be read, defines nothing. Its uses are not to blame.

use std::collections::{HashMap, HashSet};

use super::foreign;
use super::messages::{MOST_REPORTED, arrange, excuse, is_error};
use crate::Diagnostic;
use crate::names::Name;
use crate::quotation::quoted;
use crate::syntax::{Item, Sexpr, Unit};

#[derive(Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// For each error that is about a name, by the place that it points at: that name.
    blamed: HashMap<(usize, usize), Name>,
    blamed_names: HashSet<Name>,
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Adds an error that a definition of `name` might mend.
    pub fn add_about(&mut self, name: &str, diagnostic: Diagnostic) {
        self.blamed.extend(place(&diagnostic).map(|place| (place, name.into())));
        self.blamed_names.insert(name.into());
        self.add(diagnostic);
    }

    /// Makes warnings of the errors from the one at this index on. Says whether there were any.
    pub fn excuse_from(&mut self, first: usize) -> bool {
        let later = self.diagnostics.iter_mut().skip(first);
        later.filter(|it| is_error(it)).map(|error| excuse(error, true)).count() > 0
    }

    /// Whether there has been an error that a definition of `name` might mend.
    pub fn has_blamed(&self, name: &str) -> bool {
        self.blamed_names.contains(name)
    }

    /// Whether no more will be shown, so that good advice is not worth looking for.
    pub fn is_full(&self) -> bool {
        self.diagnostics.len() > MOST_REPORTED
    }

    /// Joins this to the `earlier` stages' diagnostics, and yields those that are worth showing.
    /// `intended` are the names that the faulty items among `units` were meant to define.
    pub fn finish(
        mut self,
        earlier: Vec<Diagnostic>,
        intended: &HashSet<Name>,
        units: &[Unit],
    ) -> Vec<Diagnostic> {
        let in_forms = self.diagnostics.iter_mut().filter(|it| !it.labels.is_empty());
        in_forms.filter(|it| is_error(it)).for_each(|error| excuse(error, false));
        let mut diagnostics: Vec<_> = earlier.into_iter().chain(self.diagnostics).collect();
        let name_of = |diagnostic: &Diagnostic| self.blamed.get(&place(diagnostic)?);
        // An error is the program's own unless a faulty definition of its name may have caused it.
        let is_own = |it: &Diagnostic| name_of(it).is_none_or(|name| !intended.contains(name));
        let unread: Vec<_> = units.iter().filter(|unit| unit.has_errors()).collect();
        if !unread.is_empty() {
            // What was read may be a piece of an item, of which only the names can be judged.
            let is_clear = |name: &Name| !unread.iter().any(|unit| unit.may_have_lost(name));
            diagnostics.retain(|it| is_own(it) && name_of(it).is_some_and(is_clear));
        } else if diagnostics.iter().any(|it| is_error(it) && is_own(it)) {
            diagnostics.retain(is_own);
        }
        arrange(&mut diagnostics);
        diagnostics
    }
}

/// The names that `item` was meant to define, if it `is_faulty` or is another LISP's definition.
pub fn intended_names(item: &Item, is_faulty: bool) -> Vec<Name> {
    let (head, operands) = match item {
        Item::Form(form) => match form.elements() {
            Some([head, operands @ ..]) => (head, operands),
            _ => return Vec::new(),
        },
        Item::Doublet { function, arguments, .. } => {
            (function, arguments.elements().unwrap_or_default())
        }
    };
    // A class, say, would have defined any of the names in it.
    if head.name().and_then(foreign::lacking).is_some() {
        return names_in(operands);
    }
    let is_foreign = match (head.name().unwrap_or_default(), operands) {
        ("DEFINE", [_, _, ..]) => true,
        (head, _) => ["DE", "DEF", "DEFN"].contains(&head),
    };
    let Some(first) = operands.first().filter(|_| is_faulty || is_foreign) else {
        return Vec::new();
    };
    // It is a name, Scheme's `(name parameter …)`, or a list of `(name function)`.
    let first = quoted(first).unwrap_or(first);
    let parts = first.elements().unwrap_or(std::slice::from_ref(first));
    let heads = parts.iter().enumerate().filter_map(|(index, part)| match part.elements() {
        Some(pair) => pair.first()?.name(),
        None => part.name().filter(|_| index == 0),
    });
    heads.map(Name::from).collect()
}

fn place(diagnostic: &Diagnostic) -> Option<(usize, usize)> {
    diagnostic.labels.first().map(|label| (label.file_id, label.range.start))
}

/// The names in `forms` that are not Common Lisp's own, at any depth.
fn names_in(forms: &[Sexpr]) -> Vec<Name> {
    let (mut pending, mut names) = (Vec::from_iter(forms), Vec::new());
    while let Some(form) = pending.pop() {
        pending.extend(form.elements().unwrap_or_default());
        names.extend(form.name().filter(|name| foreign::lacking(name).is_none()).map(Name::from));
    }
    names
}
