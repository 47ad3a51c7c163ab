//! Values that are assembled with the program.

use std::collections::HashMap;
use std::rc::Rc;

use super::kinds::Kinds;
use crate::forms::{FunctionId, GlobalId};

/// The largest magnitude of a word.
pub const MAX_INTEGER: i64 = (1 << 35) - 1;

/// The largest magnitude of an integer that needs no box.
pub const MAX_SMALL_INTEGER: i64 = 1023;

/// The largest magnitude of an integer that fits in the fraction of a float.
pub const MAX_FRACTION: i64 = (1 << 27) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Constant {
    Symbol(SymbolId),
    /// A pointer or a raw word, as its use requires.
    Integer(i64),
    Float(u64),
    List(ListId),
    /// The closure of a function that captures nothing.
    Closure(FunctionId),
    /// The `CAR` of a closure.
    Code(FunctionId),
    /// A pointer to a global, so that its decrement can be set as if it were a `CDR`.
    Address(GlobalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SymbolId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ListId(u32);

/// One or more cells, chained by their `CDR`s.
#[derive(Clone, Debug)]
pub struct List {
    pub elements: Vec<Constant>,
    pub tail: Constant,
    /// The function that quotes it, from which its label is made.
    pub owner: Option<FunctionId>,
}

/// The symbols and lists to which constants refer.
#[derive(Clone, Debug)]
pub struct Constants {
    names: Vec<Rc<str>>,
    ids: HashMap<Rc<str>, SymbolId>,
    lists: Vec<List>,
    /// Symbol, indicator and value of each property at the start.
    pub properties: Vec<(SymbolId, SymbolId, Constant)>,
}

impl Constant {
    pub const NIL: Self = Self::Symbol(SymbolId::NIL);
    pub const F: Self = Self::Symbol(SymbolId::F);
    pub const T: Self = Self::Symbol(SymbolId::T);

    /// The function whose code it leads to.
    pub fn function(self) -> Option<FunctionId> {
        if let Self::Closure(id) | Self::Code(id) = self { Some(id) } else { None }
    }

    pub fn kind(self) -> Kinds {
        match self {
            Self::NIL => Kinds::NIL,
            Self::F => Kinds::F,
            Self::Symbol(_) => Kinds::OTHER_SYMBOL,
            Self::Integer(_) => Kinds::INTEGER,
            Self::Float(_) => Kinds::FLOAT,
            Self::List(_) | Self::Closure(_) => Kinds::CELL,
            Self::Code(_) | Self::Address(_) => Kinds::CODE,
        }
    }
}

impl SymbolId {
    pub const NIL: Self = Self(0);
    pub const F: Self = Self(1);
    pub const T: Self = Self(2);
    pub const PNAME: Self = Self(3);
    pub const QUOTE: Self = Self(4);
}

impl ListId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Default for Constants {
    fn default() -> Self {
        let mut constants = Self {
            names: Vec::new(),
            ids: HashMap::new(),
            lists: Vec::new(),
            properties: Vec::new(),
        };
        for name in ["NIL", "F", "T", "PNAME", "QUOTE"] {
            constants.intern(name);
        }
        constants
    }
}

impl Constants {
    pub fn intern(&mut self, name: &str) -> SymbolId {
        if let Some(&id) = self.ids.get(name) {
            return id;
        }
        let id = SymbolId(self.names.len() as u32);
        let name: Rc<str> = name.into();
        self.names.push(name.clone());
        self.ids.insert(name, id);
        id
    }

    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.names[symbol.0 as usize]
    }

    /// A key by which symbols sort as their pointers do: `NIL`, `F`, then by name. An edit
    /// therefore never changes the order of two symbols. `PNAME` is last, since a search of a
    /// property list nearly always meets it, and passes a greater pointer at the first test.
    pub fn rank(&self, symbol: SymbolId) -> (u32, &str) {
        let group = if symbol == SymbolId::PNAME { u32::MAX } else { symbol.0.min(SymbolId::T.0) };
        (group, self.name(symbol))
    }

    pub fn add_list(&mut self, list: List) -> ListId {
        self.lists.push(list);
        ListId(self.lists.len() as u32 - 1)
    }

    /// Every list, each after those that it holds.
    pub fn lists(&self) -> &[List] {
        &self.lists
    }

    pub fn numbered_lists(&self) -> impl Iterator<Item = (ListId, &List)> {
        (0..).map(ListId).zip(&self.lists)
    }

    /// The constants that can be reached from a symbol.
    pub fn held_by_symbols(&self) -> impl Iterator<Item = Constant> {
        self.properties.iter().map(|&(.., value)| value)
    }

    pub fn list(&self, id: ListId) -> &List {
        &self.lists[id.0 as usize]
    }

    /// Every constant that a list or a property holds.
    pub fn held(&self) -> impl Iterator<Item = Constant> {
        let in_lists = self.lists.iter().flat_map(|list| list.elements.iter().chain([&list.tail]));
        in_lists.chain(self.properties.iter().map(|(_, _, value)| value)).copied()
    }

    /// As [`Self::held`], to change them.
    pub fn held_mut(&mut self) -> impl Iterator<Item = &mut Constant> {
        let lists = self.lists.iter_mut();
        let in_lists = lists.flat_map(|list| list.elements.iter_mut().chain([&mut list.tail]));
        in_lists.chain(self.properties.iter_mut().map(|(_, _, value)| value))
    }
}
