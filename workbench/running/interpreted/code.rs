//! Which cells of core are interpreted code, whose they are, and where they were written.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use emu704::word::complement;
use lisp704_compiler::syntax::Sexpr;
use lisp704_compiler::{SourceForm, Span, demangle};
use lisp704_runtime::{Core, Session};

use super::fingerprints::{Fingerprints, PRIVATE, of_lists, of_name};

/// By the pointer to each cell.
pub struct Code(HashMap<u16, Spot>);

/// What is known of a cell of code.
#[derive(Clone, PartialEq)]
pub struct Spot {
    /// Absent in an item.
    pub function: Option<Rc<str>>,
    /// The list that it is a cell of; failing that, the nearest text around it that is known.
    pub list: Option<Span>,
    /// Its `CAR`, and where that was written.
    pub element: Option<(u16, Span)>,
}

impl Code {
    /// The definitions that symbols have now, and the item if that is being interpreted.
    pub fn find(session: &Session, forms: &[SourceForm], item: Option<&Sexpr>) -> Self {
        let (core, map) = (session.core(), session.map());
        let mut finder = Finder {
            core,
            fingerprints: Fingerprints::new(core),
            spots: HashMap::new(),
            placed: HashSet::new(),
        };
        for (name, lambda) in
            definitions(session).filter(|&(_, lambda)| !is_the_librarys(core, lambda))
        {
            finder.add_definition(name.into(), lambda, forms);
        }
        if let Some(item) = item {
            // Nothing leads to an item's cells, so they are known by what they hold.
            let cells = map.free_storage.clone().chain(map.constant_cells.clone()).map(complement);
            let cells = cells.filter(|cell| !finder.spots.contains_key(cell)).collect();
            finder.place(None, cells, item);
        }
        Self(finder.spots)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn spot(&self, cell: u16) -> Option<&Spot> {
        self.0.get(&cell)
    }
}

/// The function whose definition is this `LAMBDA` expression.
pub fn name_of_definition(session: &Session, lambda: u16) -> Option<String> {
    definitions(session).find(|&(_, own)| own == lambda).map(|(name, _)| name)
}

fn definitions(session: &Session) -> impl Iterator<Item = (String, u16)> {
    let (core, map) = (session.core(), session.map());
    map.new_symbols.clone().chain(map.symbols.clone()).map(complement).filter_map(move |symbol| {
        let lambda = definition(core, symbol)?;
        Some((demangle(&core.name(symbol)?), lambda))
    })
}

struct Finder<'a> {
    core: Core<'a>,
    fingerprints: Fingerprints<'a>,
    spots: HashMap<u16, Spot>,
    /// The first cells of the lists whose places are known.
    placed: HashSet<u16>,
}

impl Finder<'_> {
    fn add_definition(&mut self, name: Rc<str>, lambda: u16, forms: &[SourceForm]) {
        let whole = self.fingerprints.of(lambda);
        let versions = forms.iter().filter(|form| form.defines.as_ref() == Some(&name));
        let source =
            versions.map(|version| &version.form).max_by_key(|form| of_lists(form)[0].1 == whole);
        let spot = Spot {
            function: Some(name.clone()),
            list: source.map(|form| form.span),
            element: None,
        };
        let (mut lists, mut pending) = (Vec::new(), vec![lambda]);
        while let Some(list) = pending.pop() {
            lists.push(list);
            let cells = self.cells(list);
            let fresh = cells
                .into_iter()
                .rev()
                .filter(|(cell, _)| self.spots.insert(*cell, spot.clone()).is_none());
            let inner: Vec<u16> = fresh.map(|(_, car)| car).collect();
            if !self.starts_with(list, "QUOTE") {
                pending.extend(inner);
            }
        }
        if let Some(source) = source {
            self.place(Some(name), lists, source);
            self.place_macro_calls(lambda, source);
        }
        // Binding the parameters is still the caller's doing.
        let opening = self.cells(lambda).into_iter().take(2);
        for (cell, _) in opening
            .flat_map(|(cell, car)| [(cell, car)].into_iter().chain(self.cells(car)))
            .collect::<Vec<_>>()
        {
            self.spots.remove(&cell);
        }
    }

    /// Gives places to those of the lists that are equal to lists of the source. What a macro has
    /// made is equal to none, but the forms that were handed to the macro still are.
    fn place(&mut self, function: Option<Rc<str>>, lists: Vec<u16>, source: &Sexpr) {
        let mut by_fingerprint: HashMap<u64, Vec<u16>> = HashMap::new();
        for list in lists {
            by_fingerprint.entry(self.fingerprints.of(list)).or_default().push(list);
        }
        let mut matched = HashSet::new();
        for (form, fingerprint) in of_lists(source) {
            let equal = by_fingerprint.get(&fingerprint).into_iter().flatten().copied();
            let unplaced =
                equal.filter(|list| !self.placed.contains(list) && !matched.contains(&form.span));
            // Garbage may be equal to an item too.
            let most = if function.is_some() { 1 } else { usize::MAX };
            let mut pending: Vec<(u16, &Sexpr)> =
                unplaced.take(most).map(|list| (list, form)).collect();
            while let Some((list, form)) = pending.pop() {
                matched.insert(form.span);
                self.placed.insert(list);
                let is_quoted = self.starts_with(list, "QUOTE");
                for ((cell, car), element) in
                    self.cells(list).into_iter().zip(form.elements().unwrap_or_default())
                {
                    let spot = Spot {
                        function: function.clone(),
                        list: Some(form.span),
                        element: Some((car, element.span)),
                    };
                    self.spots.insert(cell, spot);
                    pending.extend(
                        self.core.halves(car).filter(|_| !is_quoted).map(|_| (car, element)),
                    );
                }
            }
        }
    }

    /// Goes down a definition in core and its source together. Where the two differ, the source is
    /// a macro's call, and becomes the place of all that the macro made.
    fn place_macro_calls(&mut self, lambda: u16, source: &Sexpr) {
        let mut pending = vec![(lambda, source)];
        while let Some((list, form)) = pending.pop() {
            let Some(elements @ [head, ..]) = form.elements() else { continue };
            let cells = self.cells(list);
            if cells.is_empty() || !self.placed.insert(list) {
                continue;
            }
            let has_same_head = match head.name() {
                Some(name) => self.fingerprints.of(cells[0].1) == of_name(Some(name)),
                None => self.core.halves(cells[0].1).is_some(),
            };
            let is_as_written = has_same_head && cells.len() == elements.len();
            for (position, &(cell, car)) in cells.iter().enumerate() {
                let Some(spot) = self.spots.get_mut(&cell) else { continue };
                spot.list = Some(form.span);
                pending.push((car, if is_as_written { &elements[position] } else { form }));
            }
        }
    }

    fn cells(&self, list: u16) -> Vec<(u16, u16)> {
        cells(self.core, list)
    }

    fn starts_with(&self, list: u16, name: &str) -> bool {
        starts_with(self.core, list, name)
    }
}

/// Each cell of a list, once, with its `CAR`.
fn cells(core: Core, mut list: u16) -> Vec<(u16, u16)> {
    let (mut cells, mut seen) = (Vec::new(), HashSet::new());
    while let Some((car, cdr)) = core.halves(list).filter(|_| seen.insert(list)) {
        cells.push((list, car));
        list = cdr;
    }
    cells
}

fn starts_with(core: Core, list: u16, name: &str) -> bool {
    core.halves(list).and_then(|(car, _)| core.name(car)).is_some_and(|own| own == name)
}

/// What the prompt loads from the library has private names for its parameters.
fn is_the_librarys(core: Core, lambda: u16) -> bool {
    let parameters = cells(core, lambda).get(1).map(|&(_, parameters)| cells(core, parameters));
    let mut names =
        parameters.into_iter().flatten().filter_map(|(_, parameter)| core.name(parameter));
    names.any(|name| name.starts_with(PRIVATE))
}

/// The `LAMBDA` expression that is a symbol's definition, unless it is compiled.
fn definition(core: Core, symbol: u16) -> Option<u16> {
    let properties = cells(core, core.association_list(symbol)?);
    let is_indicator = |pair: &&[(u16, u16)]| {
        core.name(pair[0].1).is_some_and(|name| ["EXPR", "FEXPR", "SUBR"].contains(&&*name))
    };
    Some(properties.windows(2).find(is_indicator)?[1].1)
        .filter(|&value| starts_with(core, value, "LAMBDA"))
}
