//! Labels of six characters, made from LISP names.
//!
//! | Label | Of |
//! |---|---|
//! | `SUBST`, `=SUBST` | A function; an item that calls it |
//! | `SBST)B`, `SBST)L`, `SBST)M` | Its helpers: its body, a `LAMBDA`, a copy of `MAPLIST` |
//! | `SBST1`, `SBST'1` | A place in its code or theirs; a list that it quotes |
//! | `SBST.X`, `SBST=X`, `SBST.` | The cell of `X`; its twin for an address; the link |
//! | `.PLUS`, `PLUS'`, `PLUS=` | A symbol; its property list; its print name |
//! | `'PLUS`, `)PLUS` | A word with that pointer in its decrement; in its address |
//!
//! A function and its helpers have one stem, and nothing is counted across functions.

use std::collections::HashMap;
use std::rc::Rc;

use super::abbreviation::{abbreviate, alphanumeric};
use super::labels::{Labels, ROOM, joined, ordinal};
use super::stems;
use crate::Sources;
use crate::backend::instruction::{Form, Place, Word};
use crate::ir::{Constant, FunctionId, MAX_SMALL_INTEGER, Program, Storage, SymbolId};

pub struct Names {
    labels: Labels,
    entries: HashMap<FunctionId, String>,
    /// By function.
    stems: Vec<Rc<str>>,
    /// How many labels have been numbered that start with each stem and mark.
    counts: HashMap<(Rc<str>, &'static str), usize>,
    places: HashMap<Place, String>,
    constants: HashMap<Constant, String>,
    words: HashMap<Word, String>,
    /// For each symbol: its property list and its print name.
    symbol_parts: HashMap<SymbolId, [String; 2]>,
}

impl Names {
    /// Names the functions. They come first, so as to get the best names.
    pub fn new(program: &Program, sources: &Sources, reserved: &[Rc<str>]) -> Self {
        let reserved = reserved.iter().map(|name| name.to_string());
        let mut labels = Labels::reserving(reserved.chain(["FREE", "PDL"].map(String::from)));
        let stems = stems::stems(program, sources);
        let entries = stems::entries(program, &stems, &mut labels);
        let stems: HashMap<FunctionId, String> = stems.into_iter().collect();
        // A function of the library that has no routine may still have lists.
        let stems = program.functions.iter().map(|function| match stems.get(&function.family) {
            Some(stem) => stem.as_str().into(),
            None => abbreviate(&function.name, 4).into(),
        });
        Self {
            labels,
            entries,
            stems: stems.collect(),
            counts: HashMap::new(),
            places: HashMap::new(),
            constants: HashMap::new(),
            words: HashMap::new(),
            symbol_parts: HashMap::new(),
        }
    }

    pub fn function(&self, id: FunctionId) -> &str {
        &self.entries[&id]
    }

    /// The label of the next place in the function's code.
    pub fn local(&mut self, id: FunctionId) -> String {
        let stem = self.stem(id);
        let runs_on = stem.ends_with(|last: char| last.is_ascii_digit()) && stem.len() < 4;
        self.numbered(stem, if runs_on { ")" } else { "" })
    }

    /// Gives a label to a fixed cell. `variables` are those of its function's cells.
    pub fn name_place(&mut self, program: &Program, place: Place, variables: &[Option<Rc<str>>]) {
        let label = match place {
            Place::Link(id) => {
                let link = self.labels.first_free([format!("{}.", self.stem(id))]);
                link.unwrap_or_else(|| self.cell(id, ".", None))
            }
            Place::Cell(id, number) => {
                self.cell(id, ".", variables[usize::from(number)].as_deref())
            }
            Place::AddressCell(id, number) => {
                self.cell(id, "=", variables[usize::from(number)].as_deref())
            }
            Place::Global(global) => match program[global].storage {
                Storage::Temporary(id, _) => self.cell(id, ".", Some(&program[global].name)),
                Storage::Permanent(_) | Storage::Counter => {
                    self.claim(format!("{}.", abbreviate(&program[global].name, 5)))
                }
                Storage::FreeList => "FREE".into(),
            },
            Place::Scratch(number, Form::Raw) => self.claim(format!("RAW.{number}")),
            Place::Scratch(number, Form::Clean) => self.claim(format!("DEC.{number}")),
            Place::Scratch(number, _) => self.claim(format!("ADR.{number}")),
            Place::Slot(_) | Place::Argument(_) | Place::Under(_) => return,
        };
        self.places.insert(place, label);
    }

    /// The label of a fixed cell, if the code has such a cell.
    pub fn place(&self, place: Place) -> Option<&str> {
        self.places.get(&place).map(String::as_str)
    }

    /// Gives a label to a constant that has words of its own.
    pub fn name_constant(&mut self, program: &Program, constant: Constant) {
        let label = match constant {
            Constant::Symbol(symbol) => {
                let name = program.constants.name(symbol);
                let base = abbreviate(name, 5);
                let parts =
                    ['\'', '='].map(|mark| self.labels.claim(format!("{base}{mark}"), name));
                self.symbol_parts.insert(symbol, parts);
                format!(".{base}")
            }
            Constant::Integer(integer) if integer.abs() > MAX_SMALL_INTEGER => {
                format!("{}{}", if integer < 0 { 'M' } else { 'N' }, integer.abs())
            }
            Constant::Float(word) => {
                format!("E{}", crate::syntax::print_float(word).replace('-', "M"))
            }
            Constant::List(list) => {
                let owner = program.constants.list(list).owner;
                let label = self.numbered(owner.map_or("DATA".into(), |id| self.stem(id)), "'");
                return drop(self.constants.insert(constant, label));
            }
            Constant::Closure(id) => {
                let label = self.cell(id, "'", Some("FUNCTION"));
                return drop(self.constants.insert(constant, label));
            }
            Constant::Integer(_) | Constant::Code(_) | Constant::Address(_) => return,
        };
        let key = if let Constant::Symbol(symbol) = constant {
            program.constants.name(symbol)
        } else {
            &label
        };
        let label = self.labels.claim(label.clone(), key);
        self.constants.insert(constant, label);
    }

    /// The label of a constant, if the deck has it.
    pub fn constant(&self, constant: Constant) -> Option<&str> {
        self.constants.get(&constant).map(String::as_str)
    }

    /// The expression for the address that a constant points at, plus an offset.
    pub fn address(&self, constant: Constant, offset: i64) -> String {
        let (symbol, base) = self.base_of(constant);
        format!("{symbol}{}", signed(base + offset))
    }

    /// The expression for a constant's pointer, plus an offset.
    pub fn pointer(&self, constant: Constant, offset: i64) -> String {
        if constant == Constant::NIL {
            return offset.to_string();
        }
        let (symbol, base) = self.base_of(constant);
        format!("-{symbol}{}", signed(offset - base))
    }

    pub fn symbol_parts(&self, symbol: SymbolId) -> &[String; 2] {
        &self.symbol_parts[&symbol]
    }

    /// Gives a label to a word of the pool. Its constant has one already.
    pub fn name_word(&mut self, word: Word) {
        let (mark, constant) = match word {
            Word::InDecrement(constant) => ('\'', constant),
            Word::InAddress(constant) => (')', constant),
            Word::Raw(_) => return,
            Word::DecrementMask | Word::AddressMask => {
                let label =
                    self.claim(if word == Word::AddressMask { "AMASK" } else { "DMASK" }.into());
                return drop(self.words.insert(word, label));
            }
        };
        let base = match (constant, self.base_of(constant)) {
            (Constant::Integer(_), ("(ZERO)", small)) => {
                format!("{}{}", if small < 0 { 'M' } else { 'N' }, small.abs())
            }
            (Constant::Symbol(_), (label, _)) => label[1..].to_owned(),
            (_, (label, _)) if label.len() == 6 => label.replace(['\'', '.', ')', '='], ""),
            (_, (label, _)) => label.to_owned(),
        };
        let label = self.claim(format!("{mark}{base}"));
        self.words.insert(word, label);
    }

    pub fn word(&self, word: Word) -> String {
        match word {
            Word::Raw(number) => self.address(number, 0),
            _ => self.words[&word].clone(),
        }
    }

    fn base_of(&self, constant: Constant) -> (&str, i64) {
        match constant {
            Constant::Integer(small) if small.abs() <= MAX_SMALL_INTEGER => ("(ZERO)", small),
            Constant::Code(id) => (self.function(id), 0),
            Constant::Address(global) => (&self.places[&Place::Global(global)], 0),
            _ => (&self.constants[&constant], 0),
        }
    }

    fn stem(&self, id: FunctionId) -> Rc<str> {
        self.stems[id.0 as usize].clone()
    }

    /// Named for its variable, with what letters of it are free, or else numbered.
    fn cell(&mut self, id: FunctionId, mark: &'static str, variable: Option<&str>) -> String {
        let stem = self.stem(id);
        let endings = variable.into_iter().flat_map(|variable| {
            let letters =
                alphanumeric(variable).into_bytes().into_iter().filter(u8::is_ascii_alphabetic);
            let whole = abbreviate(variable, ROOM - 1 - stem.len());
            [whole].into_iter().chain(letters.map(|letter| char::from(letter).to_string()))
        });
        let named = self.labels.first_free(endings.map(|ending| format!("{stem}{mark}{ending}")));
        named.unwrap_or_else(|| self.numbered(stem, mark))
    }

    fn numbered(&mut self, stem: Rc<str>, mark: &'static str) -> String {
        let count = self.counts.entry((stem.clone(), mark)).or_default();
        *count += 1;
        let label = joined(&stem, &format!("{mark}{}", ordinal(*count)));
        self.claim(label)
    }

    fn claim(&mut self, label: String) -> String {
        self.labels.claim(label.clone(), &label)
    }
}

fn signed(offset: i64) -> String {
    if offset == 0 { String::new() } else { format!("{offset:+}") }
}
