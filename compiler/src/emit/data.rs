//! The cards of everything that is not code: cells, constants and symbols.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

use emu704::bcd;
use lisp704_runtime::spelling;

use super::card::Cards;
use super::names::Names;
use super::outline::{
    CONSTANTS, FLOATS, GLOBALS, Heading, INTEGERS, LASTING_CELLS, Owner, PROPERTIES, SHARED_LISTS,
    SYMBOLS,
};
use super::owners::Owners;
use super::references::fields;
use super::remarks::in_words;
use super::text::Text;
use crate::backend::instruction::{Field, Place, Routine, Word};
use crate::forms::objects::Type;
use crate::ir::{Constant, MAX_SMALL_INTEGER, Origin, Program, Representation, Storage, SymbolId};
use crate::names::{PLAIN_T, mangle};

/// The constants that the code can reach.
pub struct Data {
    /// In an order that no edit changes: lists by the functions that quote them, symbols by name.
    constants: Vec<Constant>,
    words: Vec<Word>,
    /// The type and the contents of each symbol that is really an object.
    objects: BTreeMap<SymbolId, [Constant; 2]>,
}

impl Data {
    /// Finds them, and gives them labels.
    pub fn used_by(program: &Program, routines: &[Routine], names: &mut Names) -> Self {
        let mut words = BTreeSet::new();
        let mut pending: Vec<Constant> = Vec::new();
        for field in fields(routines) {
            match field {
                Field::Word(word) => {
                    words.insert(word);
                    pending.extend(constant_of(word));
                }
                Field::Pointer(constant, _) => pending.push(constant),
                Field::Place(Place::Global(global)) => {
                    if let Storage::Permanent(initial) = program[global].storage {
                        pending.push(initial);
                    }
                }
                Field::Routine(id) if &*program[id].symbol == "(READ)" => {
                    pending.push(Constant::Symbol(SymbolId::QUOTE))
                }
                _ => {}
            }
        }
        let mut objects = BTreeMap::new();
        for &(symbol, indicator, value) in &program.constants.properties {
            match Type::of(program.constants.name(symbol)) {
                Some(kind) => drop(objects.insert(symbol, [Constant::Integer(kind as i64), value])),
                None => {
                    pending.extend([Constant::Symbol(symbol), Constant::Symbol(indicator), value]);
                }
            }
        }
        pending.extend([
            Constant::NIL,
            Constant::F,
            Constant::T,
            Constant::Symbol(SymbolId::PNAME),
        ]);

        let (mut seen, mut constants) = (HashSet::new(), Vec::new());
        pending.reverse();
        while let Some(constant) = pending.pop() {
            if seen.insert(constant) {
                constants.push(constant);
                if let Constant::List(list) = constant {
                    let list = program.constants.list(list);
                    pending.extend(list.elements.iter().chain([&list.tail]).rev());
                } else if let Constant::Symbol(symbol) = constant {
                    pending.extend(objects.get(&symbol).into_iter().flatten());
                }
            }
        }
        constants.sort_by_key(|&constant| match constant {
            Constant::List(list) => {
                let owner = program.constants.list(list).owner.map(|id| {
                    let family = &program[program[id].family];
                    (
                        (family.origin == Origin::Library).then_some(&family.name),
                        program[id].family,
                        id,
                    )
                });
                (None, None, owner, Some(list))
            }
            Constant::Symbol(symbol) => (Some(program.constants.rank(symbol)), None, None, None),
            Constant::Closure(id) => (Some((0, &*program[id].name)), Some(constant), None, None),
            _ => (None, Some(constant), None, None),
        });
        // The runtime knows some symbols by their labels, so those are named first; then the
        // shorter, so that a name keeps its label when a variation of it is added.
        let mut by_claim = constants.clone();
        by_claim.sort_by_key(|constant| match constant {
            Constant::Symbol(symbol) if *symbol <= SymbolId::QUOTE => 0,
            Constant::Symbol(symbol) => program.constants.name(*symbol).len(),
            _ => usize::MAX,
        });
        by_claim.into_iter().for_each(|constant| names.name_constant(program, constant));
        Self { constants, words: words.into_iter().collect(), objects }
    }

    /// Whether any of them is a word of the runtime's table of small integers.
    pub fn has_small_integer(&self) -> bool {
        let is_small = |integer: &i64| integer.abs() <= MAX_SMALL_INTEGER;
        self.constants
            .iter()
            .any(|each| matches!(each, Constant::Integer(integer) if is_small(integer)))
    }

    /// The cells that constants point at must have their labels.
    pub fn name_words(&mut self, names: &mut Names) {
        self.words.retain(|word| !matches!(word, Word::Raw(_)));
        self.words.sort_by_cached_key(|&word| {
            constant_of(word).map(|constant| names.address(constant, 0))
        });
        self.words.iter().for_each(|&word| names.name_word(word));
    }

    /// `shared` are the fixed cells that belong to no one function.
    pub fn write(
        &self,
        text: &mut Text,
        program: &Program,
        names: &Names,
        owners: &Owners,
        shared: &BTreeSet<Place>,
    ) {
        self.pool(&mut text.code, program, names);
        shared_cells(text, program, names, shared);
        for &constant in &self.constants {
            let label = names.address(constant, 0);
            match constant {
                Constant::List(list) => {
                    let list = program.constants.list(list);
                    text.cells.under(match list.owner {
                        Some(id) => Heading::Lists(owners.of(id)),
                        None => table(SHARED_LISTS),
                    });
                    let elements = list.elements.iter().map(|&element| names.pointer(element, 0));
                    chain(
                        &mut text.cells,
                        &label,
                        elements.collect(),
                        &names.pointer(list.tail, 0),
                        &program.constant_text(constant),
                    );
                }
                Constant::Integer(integer) if integer.abs() > MAX_SMALL_INTEGER => {
                    text.integers.under(table(INTEGERS)).card(
                        &label,
                        "DEC",
                        &integer.to_string(),
                        "",
                    );
                }
                Constant::Float(word) => {
                    text.floats.under(table(FLOATS)).card(
                        &label,
                        "OCT",
                        &format!("{word:012o}"),
                        &program.constant_text(constant),
                    );
                }
                _ => {}
            }
        }
        text.cells.heading(table(PROPERTIES));
        for &constant in &self.constants {
            if let Constant::Closure(id) = constant {
                let code = vec![names.pointer(Constant::Code(id), 0)];
                chain(
                    &mut text.cells,
                    &names.address(constant, 0),
                    code,
                    "0",
                    &program.constant_text(constant),
                );
            }
        }
        self.symbols(text, program, names);
    }

    fn pool(&self, cards: &mut Cards, program: &Program, names: &Names) {
        cards.heading(table(CONSTANTS));
        for &word in &self.words {
            let (fields, remark) = match word {
                Word::InDecrement(constant) => {
                    (format!("0,0,{}", names.pointer(constant, 0)), program.constant_text(constant))
                }
                Word::InAddress(constant) => (
                    names.pointer(constant, 0),
                    program.constant_text(constant) + ", IN THE ADDRESS",
                ),
                Word::DecrementMask => ("0,0,-1".into(), "KEEPS A DECREMENT".into()),
                Word::AddressMask | Word::Raw(_) => ("-1".into(), "KEEPS AN ADDRESS".into()),
            };
            cards.card(&names.word(word), "PZE", &fields, &remark);
        }
    }

    fn symbols(&self, text: &mut Text, program: &Program, names: &Names) {
        let mut properties: BTreeMap<SymbolId, Vec<String>> = BTreeMap::new();
        let true_symbols = |(symbol, ..): &&(SymbolId, _, _)| !self.objects.contains_key(symbol);
        for &(symbol, indicator, value) in program.constants.properties.iter().filter(true_symbols)
        {
            let property = [Constant::Symbol(indicator), value].map(|each| names.pointer(each, 0));
            properties.entry(symbol).or_default().extend(property);
        }
        let symbols = self.constants.iter().filter_map(|constant| match constant {
            Constant::Symbol(symbol) => Some(*symbol),
            _ => None,
        });
        // Pointers rise as addresses fall. The word of NIL is no value, so it can go anywhere.
        let mut symbols: Vec<SymbolId> = symbols.collect();
        symbols[1..].reverse();
        let plain_t = mangle(PLAIN_T);
        let has_plain_t = symbols.iter().any(|&symbol| *program.constants.name(symbol) == *plain_t);
        for symbol in symbols {
            let name = program.constants.name(symbol);
            let label = names.address(Constant::Symbol(symbol), 0);
            let cards = text.symbols.under(table(SYMBOLS));
            if let Some(parts) = self.objects.get(&symbol) {
                let [kind, contents] = parts.map(|part| names.pointer(part, 0));
                cards.card(&label, "PZE", &format!("{kind},1,{contents}"), name);
                continue;
            }
            let [list, print_name] = names.symbol_parts(symbol);
            cards.card(&label, "PZE", &format!("-1,0,-{list}"), name);
            if name.chars().any(|character| bcd::encode(character).is_none()) {
                text.needs.insert("(ACNT)".to_owned());
            }

            let mut words = Vec::new();
            let printed = match name {
                "T" if has_plain_t => "*T*",
                _ if *name == *plain_t => "T",
                _ => name,
            };
            for (index, word) in spelling::name_words(printed).into_iter().enumerate() {
                let label = if index == 0 { print_name } else { "" };
                text.integers.under(table(INTEGERS)).card(
                    label,
                    "OCT",
                    &format!("{word:012o}"),
                    &spelling::text(bcd::unpack(word)),
                );
                words.push(if index == 0 {
                    format!("-{print_name}")
                } else {
                    format!("-{print_name}-{index}")
                });
            }
            let mut elements = properties.remove(&symbol).unwrap_or_default();
            elements.extend([names.pointer(Constant::Symbol(SymbolId::PNAME), 0), "-*-1".into()]);
            chain(&mut text.cells, list, elements, "0", &format!("THE PROPERTIES OF {name}"));
            chain(&mut text.cells, "", words, "0", "");
        }
    }
}

/// Writes a function's own cells.
pub fn cells(cards: &mut Cards, names: &Names, places: &[Place], variables: &[Option<Rc<str>>]) {
    for &place in places {
        let remark = match place {
            Place::Cell(_, number) | Place::AddressCell(_, number) => {
                variables[usize::from(number)].as_deref().map_or("A TEMPORARY".into(), in_words)
            }
            _ => "THE WAY BACK".into(),
        };
        cards.card(names.place(place).unwrap_or_default(), "PZE", "0", &remark);
    }
}

fn shared_cells(text: &mut Text, program: &Program, names: &Names, shared: &BTreeSet<Place>) {
    let mut labelled: Vec<(&str, Place)> =
        shared.iter().filter_map(|&place| Some((names.place(place)?, place))).collect();
    labelled.sort_unstable();
    let is_temporary = |&(_, place): &(&str, Place)| matches!(place, Place::Global(id) if matches!(program[id].storage, Storage::Temporary(_, Representation::Pointer)));
    if labelled.iter().any(is_temporary) {
        text.temporaries.heading(table(LASTING_CELLS));
    }
    for (label, place) in labelled {
        let Place::Global(global) = place else {
            text.code.card(label, "PZE", "0", "SCRATCH, BETWEEN CALLS");
            continue;
        };
        let name = &in_words(&program[global].name);
        match program[global].storage {
            Storage::Permanent(initial) => {
                text.globals.under(table(GLOBALS)).card(
                    label,
                    "PZE",
                    &format!("0,0,{}", names.pointer(initial, 0)),
                    name,
                );
            }
            Storage::Counter => text.code.card(label, "PZE", "0", &format!("{name}, AS A NUMBER")),
            Storage::Temporary(owner, representation) => {
                let cards =
                    if representation.is_raw() { &mut text.code } else { &mut text.temporaries };
                cards.card(label, "PZE", "0", &format!("{name} OF {}", program[owner].name));
            }
            Storage::FreeList => {}
        }
    }
}

/// Writes cells that follow one another, each the `CDR` of the one before.
fn chain(cards: &mut Cards, label: &str, cars: Vec<String>, tail: &str, remark: &str) {
    for (index, car) in cars.iter().enumerate() {
        let cdr = if index + 1 == cars.len() { tail } else { "-*-1" };
        let (label, remark) = if index == 0 { (label, remark) } else { ("", "") };
        cards.card(label, "PZE", &format!("{car},0,{cdr}"), remark);
    }
}

fn table(title: &'static str) -> Heading {
    Heading::Of(Owner::Table(title))
}

fn constant_of(word: Word) -> Option<Constant> {
    match word {
        Word::InDecrement(constant) | Word::InAddress(constant) | Word::Raw(constant) => {
            Some(constant)
        }
        Word::DecrementMask | Word::AddressMask => None,
    }
}
