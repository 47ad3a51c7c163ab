//! Lays S-expressions out in the core of a 704, and remembers where each part was written.
//!
//! The builtin `X` is the symbol `%X` there. So that the two cannot be confused, a symbol whose
//! name starts with `%` is given [`GUARD`] in front of that.

use std::collections::{BTreeMap, HashMap, VecDeque};

use lisp704_runtime::Core;

use crate::library::builtins::needs_alias;
use crate::names;
use crate::syntax::{self, Kind, MAX_TOKENS, Sexpr};
use crate::{Dialect, Span};

pub const GUARD: &str = "#:";

/// Where the parts of a call that has been put into core were written.
#[derive(Default)]
pub struct Origins {
    /// For the first cell of each list.
    lists: HashMap<u16, Span>,
    /// For the `CAR` of each cell.
    elements: HashMap<u16, Span>,
    /// For an atom that a macro has moved to another cell: the last place where it stood alone.
    atoms: HashMap<u16, Span>,
}

impl Origins {
    /// Whether `value` is the rest of a list, and not the whole of one.
    pub fn is_tail(&self, value: u16) -> bool {
        self.elements.contains_key(&value) && !self.lists.contains_key(&value)
    }

    /// Where `value` was written, if that was within `call`.
    pub fn of(&self, value: u16, call: Span) -> Option<Span> {
        let span = self.lists.get(&value).or(self.atoms.get(&value)).or(self.elements.get(&value));
        span.copied().filter(|span| value != 0 && is_within(*span, call))
    }

    /// Where the list that starts at `cell` was written, if that was within `call`.
    pub fn of_list(&self, cell: u16, call: Span) -> Option<Span> {
        self.lists.get(&cell).copied().filter(|&span| is_within(span, call))
    }

    /// The same for the `CAR` of `cell`.
    pub fn of_element(&self, cell: u16, call: Span) -> Option<Span> {
        self.elements.get(&cell).copied().filter(|&span| is_within(span, call))
    }
}

fn is_within(span: Span, call: Span) -> bool {
    span.file == call.file && call.start <= span.start && span.end <= call.end
}

/// What tells an atom from all others: a symbol's print name, or else a text that none can have.
fn key(atom: &Sexpr) -> String {
    match (atom.name(), &atom.kind) {
        (Some(name), _) if needs_alias(atom) => names::mangle(&names::private(name)).to_string(),
        (Some(_), _) => names::mangle(guarded(atom).name().unwrap_or_default()).to_string(),
        (None, Kind::Float(word)) => format!("\n{word}."),
        (None, _) => format!("\n{}", syntax::print(atom, Dialect::Roots)),
    }
}

fn guarded(atom: &Sexpr) -> Sexpr {
    match &atom.kind {
        Kind::Symbol(name) if names::is_private(name) => {
            Sexpr::symbol(&format!("{GUARD}{name}"), atom.span)
        }
        _ => atom.clone(),
    }
}

fn parts(sexpr: &Sexpr) -> Option<(&[Sexpr], Option<&Sexpr>)> {
    match &sexpr.kind {
        Kind::List(elements, tail) if sexpr.literal().is_none() => {
            Some((elements, tail.as_deref()))
        }
        _ => None,
    }
}

/// How many cells `sexpr` takes, and its atoms by their keys.
pub fn census(sexpr: &Sexpr) -> (usize, BTreeMap<String, Sexpr>) {
    let (mut pending, mut count, mut atoms) = (vec![sexpr], 0, BTreeMap::new());
    while let Some(sexpr) = pending.pop() {
        match parts(sexpr) {
            Some((elements, tail)) => {
                count += elements.len();
                pending.extend(elements.iter().chain(tail));
            }
            None => drop(atoms.entry(key(sexpr)).or_insert_with(|| guarded(sexpr))),
        }
    }
    (count, atoms)
}

/// Each of `cells` with the `CAR` and `CDR` that it needs, so that the first is the list `sexpr`.
pub fn lay_out(
    sexpr: &Sexpr,
    cells: Vec<u16>,
    atoms: &HashMap<String, u16>,
    origins: &mut Origins,
) -> Vec<(u16, u16, u16)> {
    let (mut words, mut unused) = (Vec::new(), &cells[..]);
    let mut pending = VecDeque::new();
    let mut place = |sexpr, pending: &mut VecDeque<_>| match parts(sexpr) {
        Some((elements, tail)) => {
            let own;
            (own, unused) = unused.split_at(elements.len());
            pending.push_back((sexpr, elements, tail, own));
            own[0]
        }
        None => atoms[&key(sexpr)],
    };
    place(sexpr, &mut pending);
    // Outer lists come first, so of two places of one atom the outer is kept.
    while let Some((list, elements, tail, own)) = pending.pop_front() {
        origins.lists.insert(own[0], list.span);
        let end = tail.map_or(0, |tail| place(tail, &mut pending));
        for (index, element) in elements.iter().enumerate() {
            let car = place(element, &mut pending);
            words.push((own[index], car, own.get(index + 1).copied().unwrap_or(end)));
            origins.elements.insert(own[index], element.span);
            if parts(element).is_none() && element.span != list.span {
                origins.atoms.entry(car).or_insert(element.span);
            }
        }
    }
    words
}

/// The cells of a list.
pub fn cells(core: Core<'_>, list: u16) -> impl Iterator<Item = u16> {
    let chain = std::iter::successors(Some(list), move |&cell| Some(core.halves(cell)?.1));
    chain.take_while(move |&cell| core.halves(cell).is_some()).take(MAX_TOKENS)
}

pub fn elements(core: Core<'_>, list: u16) -> impl Iterator<Item = u16> {
    cells(core, list).filter_map(move |cell| Some(core.halves(cell)?.0))
}

pub fn property(core: Core, symbol: u16, indicator: u16) -> Option<u16> {
    elements(core, core.association_list(symbol)?).skip_while(|&it| it != indicator).nth(1)
}
