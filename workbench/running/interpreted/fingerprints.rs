//! Hashes that are the same for a list in core and for the list of the source that it was made from.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use lisp704_compiler::demangle;
use lisp704_compiler::syntax::{self, Sexpr};
use lisp704_runtime::{Core, Kind};

/// How the 704 spells the `%` with which a private name of the library starts.
pub const PRIVATE: &str = "$=";

/// Of the values in one core.
pub struct Fingerprints<'a> {
    core: Core<'a>,
    known: HashMap<u16, u64>,
}

impl<'a> Fingerprints<'a> {
    pub fn new(core: Core<'a>) -> Self {
        Self { core, known: HashMap::new() }
    }

    /// A list that contains itself has one too, though of no source.
    pub fn of(&mut self, value: u16) -> u64 {
        let mut pending = vec![(value, false)];
        while let Some((value, halves_are_known)) = pending.pop() {
            match self.core.halves(value) {
                Some((car, cdr)) if halves_are_known => {
                    self.known.insert(value, hash((self.known[&car], self.known[&cdr])));
                }
                _ if self.known.contains_key(&value) => {}
                Some((car, cdr)) => {
                    self.known.insert(value, 0);
                    pending.extend([(value, true), (car, false), (cdr, false)]);
                }
                None => {
                    let atom = match self.core.kind(value) {
                        Kind::Integer(integer) => hash(integer),
                        _ => of_name(self.core.name(value).map(|name| demangle(&name)).as_deref()),
                    };
                    self.known.insert(value, atom);
                }
            }
        }
        self.known[&value]
    }
}

/// Of a form, and of each list in it that is not quoted, the outer before the inner.
pub fn of_lists(form: &Sexpr) -> Vec<(&Sexpr, u64)> {
    let mut lists = Vec::new();
    of_source(form, &mut lists);
    lists
}

fn of_source<'a>(form: &'a Sexpr, lists: &mut Vec<(&'a Sexpr, u64)>) -> u64 {
    match &form.kind {
        _ if form.literal().is_some() => of_name(None),
        syntax::Kind::Integer(integer) => hash(integer),
        syntax::Kind::List(elements, tail) => {
            let position = lists.len();
            lists.push((form, 0));
            let cars: Vec<u64> = elements.iter().map(|element| of_source(element, lists)).collect();
            let end = tail.as_ref().map_or(of_name(Some("NIL")), |tail| of_source(tail, lists));
            if elements.first().and_then(Sexpr::name) == Some("QUOTE") {
                lists.truncate(position + 1);
            }
            lists[position].1 = cars.into_iter().rfold(end, |cdr, car| hash((car, cdr)));
            lists[position].1
        }
        _ => of_name(form.name()),
    }
}

/// Floats and strings are all alike. A function of the library may stand under its private name.
pub fn of_name(name: Option<&str>) -> u64 {
    hash(name.map(|name| name.trim_start_matches(PRIVATE).trim_start_matches('%')))
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
