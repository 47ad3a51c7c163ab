//! Reads the library's definitions, each when it is first wanted.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::families::{Member, NUMBER};
use super::helpers::Helper;
use super::index::{COMMON_LISP, Entry, Index, index};
use super::{builtins, original};
use crate::definition::{Arity, Convention, Definition, Signature};
use crate::names::{self, Name};
use crate::syntax::{Sexpr, trusted};
use crate::{Dialect, Sources, Span};

/// The most arguments that a hand-written routine can be given when it is called as a value.
const MOST_ROUTINE_ARGUMENTS: usize = 8;

/// The library of one dialect.
pub struct Library {
    /// The program's sources, which each definition joins as it is read.
    sources: RefCell<Sources>,
    dialect: Dialect,
    index: &'static Index,
    /// The forms that have been read, by the names that they define.
    read: RefCell<HashMap<&'static str, Rc<[Sexpr]>>>,
}

impl Library {
    pub fn new(sources: Sources, dialect: Dialect) -> Self {
        Self { sources: sources.into(), dialect, index: index(dialect), read: RefCell::default() }
    }

    pub fn into_sources(self) -> Sources {
        self.sources.into_inner()
    }

    /// Whether a program may use `name` without defining it.
    pub fn offers(&self, name: &str) -> bool {
        dialect_offers(self.dialect, name)
    }

    /// Whether the library's `name` serves the items above a program's own definition of it. Any
    /// other name is the program's wherever it is defined, so that the library can grow.
    pub fn stands_in(&self, name: &str) -> bool {
        original::has(self.dialect, name)
    }

    /// Every name that [`Self::offers`], but for the longer `C…R`s.
    pub fn offered(&self) -> impl Iterator<Item = &'static str> {
        let written = self.index.keys().copied().filter(|name| !names::is_private(name));
        builtins::names(self.dialect).chain(written)
    }

    /// Whether `name`, hidden or not, has a definition in LISP.
    pub fn defines(&self, name: &str) -> bool {
        self.index.contains_key(name)
    }

    /// The file that defines `name`.
    pub fn path_of(&self, name: &str) -> Option<&'static str> {
        Some(self.index.get(name)?.first()?.path)
    }

    /// The arities of the definitions of `name`.
    pub fn arities(&self, name: &str) -> Vec<Arity> {
        self.definitions(name).iter().map(|definition| definition.signature.arity()).collect()
    }

    /// The definition of `name` that has this arity, or else the member of a family so named.
    /// `widest` is the most parameters that any closure has.
    pub fn definition(&self, name: &str, arity: Arity, widest: usize) -> Option<Definition> {
        if name == Helper::Spread.name() {
            return self.member(name, Member { name, number: widest, arguments: widest });
        }
        if let Some(found) =
            self.definitions(name).into_iter().find(|it| it.signature.arity() == arity)
        {
            return Some(found);
        }
        if builtins::find_for_library(name, self.dialect).is_some() {
            let member = Member { name, number: arity.least, arguments: arity.least };
            let definition = self.member(Helper::Inline.name(), member)?;
            return Some(Definition { name: name.into(), ..definition });
        }
        let (family, number) = split_number(name)?;
        let is_routine = family == Helper::Routine.name();
        let arguments = if is_routine { MOST_ROUTINE_ARGUMENTS } else { number };
        self.member(&family, Member { name, number, arguments })
    }

    /// The definitions of `name`, one for each of its arities.
    pub fn definitions(&self, name: &str) -> Vec<Definition> {
        self.forms(name).iter().filter_map(definition).collect()
    }

    /// Those of them that need nothing of `library/roots/`, unless there are no others to be had.
    pub fn basic_definitions(&self, name: &str) -> Vec<Definition> {
        let entries = self.index.get(name).into_iter().flatten();
        let all = entries.zip(self.definitions(name));
        let basic = all.filter(|(entry, _)| !entry.path.starts_with(COMMON_LISP));
        let basic: Vec<_> = basic.map(|(_, definition)| definition).collect();
        let row = builtins::find(name, self.dialect);
        let has_fixed_row = row.is_some_and(|row| row.arity.fixed().is_some());
        if basic.is_empty() && !has_fixed_row { self.definitions(name) } else { basic }
    }

    fn member(&self, family: &str, member: Member) -> Option<Definition> {
        let mut filled = Vec::new();
        member.fill(self.forms(family).first()?, &mut filled);
        definition(filled.first()?)
    }

    fn forms(&self, name: &str) -> Rc<[Sexpr]> {
        let Some((&name, entries)) = self.index.get_key_value(name) else { return Rc::new([]) };
        let read = || entries.iter().filter_map(|it| read(it, &mut self.sources.borrow_mut()));
        self.read.borrow_mut().entry(name).or_insert_with(|| read().collect()).clone()
    }
}

/// Whether a program in `dialect` may use `name` without defining it.
pub fn dialect_offers(dialect: Dialect, name: &str) -> bool {
    builtins::find(name, dialect).is_some()
        || !names::is_private(name) && index(dialect).contains_key(name)
}

/// Whether `name` is a special form of `dialect`, or a function of any number of arguments.
pub fn evaluates_its_own_arguments(dialect: Dialect, name: &str) -> bool {
    match builtins::find(name, dialect) {
        Some(row) => row.is_special() || row.arity.fixed().is_none(),
        None => arities(dialect, name).iter().any(|arity| arity.most == usize::MAX),
    }
}

/// The arities of the definitions of `name` that a program in `dialect` may use.
pub fn arities(dialect: Dialect, name: &str) -> Vec<Arity> {
    if names::is_private(name) {
        return Vec::new();
    }
    Library::new(Sources::new(), dialect).arities(name)
}

/// What `name` takes in the basic library of `roots`, if it takes more in the rest. Otherwise none.
pub fn arities_before_further_arguments(name: &str) -> Vec<Arity> {
    let is_further = |entry: &Entry| entry.path.starts_with(COMMON_LISP);
    let has_further = index(Dialect::Roots).get(name).is_some_and(|it| it.iter().any(is_further));
    if !has_further || !original::has(Dialect::Roots, name) {
        return Vec::new();
    }
    let library = Library::new(Sources::new(), Dialect::Roots);
    let basic = library.basic_definitions(name);
    if basic.len() == library.definitions(name).len() {
        return Vec::new();
    }
    let row = builtins::find(name, Dialect::Roots).map(|row| row.arity);
    basic.iter().map(|it| it.signature.arity()).chain(row).collect()
}

/// Whether a variable called `name` may be what a call on `operands` means, though the library has
/// a function of that name and these arities.
pub fn may_be_hidden(
    dialect: Dialect,
    name: &str,
    arities: impl IntoIterator<Item = Arity>,
    operands: &[Sexpr],
) -> bool {
    let fits = arities.into_iter().any(|arity| arity.accepts(operands.len()));
    let shows_function = |operand: &Sexpr| operand.is_keyword() || operand.name() == Some(name);
    !(operands.iter().any(shows_function) || fits && original::has(dialect, name))
}

/// `%CALL2` for `%CALL<N>` and 2.
pub fn member_name(family: Helper, number: usize) -> Name {
    family.name().replace(NUMBER, &number.to_string()).into()
}

/// `%CALL<N>` for `%CALL2`. A function of no family keeps its name.
pub fn family_of(name: &Name) -> Name {
    split_number(name).map_or_else(|| name.clone(), |(family, _)| family.into())
}

/// 2 for `%CALL2`.
pub fn number_of(name: &str) -> Option<usize> {
    split_number(name).map(|(_, number)| number)
}

fn split_number(name: &str) -> Option<(String, usize)> {
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    Some((format!("{stem}{NUMBER}"), name[stem.len()..].parse().ok()?))
}

/// Each definition is a source of its own, in which blank lines keep its place in the file.
fn read(entry: &Entry, sources: &mut Sources) -> Option<Sexpr> {
    let text = "\n".repeat(entry.lines_above) + entry.text;
    // An earlier compilation with the same sources may have added it.
    let known = (0..)
        .map_while(|file| sources.get(file).ok())
        .position(|file| file.name() == entry.path && *file.source() == text);
    let file = known.unwrap_or_else(|| sources.add(entry.path.to_owned(), text));
    let start = entry.lines_above as u32;
    trusted::read(entry.text, Span { file: file as _, start, end: start })
}

fn definition(form: &Sexpr) -> Option<Definition> {
    let [_, name, list, body @ ..] = form.elements()? else { return None };
    let parameters = list.elements()?;
    Some(Definition {
        name: name.name()?.into(),
        heading: name.span.to(list.span),
        span: form.span,
        convention: Convention::Expr,
        signature: Rc::new(Signature::of(parameters, true).ok()?),
        parameters: parameters.to_vec(),
        body: body.to_vec(),
    })
}
