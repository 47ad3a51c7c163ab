//! Instructions of the 704, and the places that they name.

use std::rc::Rc;

use emu704::Op;

use crate::ir::{
    Constant, FunctionId, GlobalId, Operand, Representation, RoutineId, SiteId, Value,
};

/// The code of one function.
pub struct Routine {
    pub function: FunctionId,
    pub lines: Vec<Line>,
    /// For each [`Place::Cell`], the variable that it is named for.
    pub cells: Vec<Option<Rc<str>>>,
    /// What the instructions' `frame`s index.
    pub frames: Vec<Frame>,
    /// Absent if it keeps the convention that every public routine does.
    pub contract: Option<Contract>,
}

/// Where a routine and its callers have agreed to put things.
pub struct Contract {
    /// An argument that is never used is not passed.
    pub arguments: Vec<Option<(Location, Form)>>,
    pub value: (Location, Form),
}

#[derive(Clone, Copy, Debug)]
pub enum Line {
    Label(Label),
    Instruction(Instruction),
}

/// A place in a routine's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Op,
    pub address: Field,
    pub tag: u8,
    pub decrement: Field,
    pub remark: Remark,
    pub site: SiteId,
    pub frame: u32,
    /// Each time that it runs, the program has taken one more cell.
    pub takes_cell: bool,
    /// Control never passes from it to the next word. The layout says so.
    pub ends_path: bool,
}

/// An address or a decrement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Absent,
    Number(i32),
    Label(Label),
    /// So many words after this one.
    Here(i32),
    Function(FunctionId),
    Routine(RoutineId),
    Runtime(&'static str),
    Place(Place),
    /// The address of a constant word.
    Word(Word),
    /// The constant as a pointer, plus an offset.
    Pointer(Constant, i32),
    /// The pointer to one of the runtime's addresses.
    Complement(&'static str),
}

/// A word that is assembled with the program for its instructions to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Word {
    InDecrement(Constant),
    InAddress(Constant),
    /// The word of a number.
    Raw(Constant),
    DecrementMask,
    AddressMask,
}

/// A word of core that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    /// A fixed cell of a function. One for pointers has only its decrement set.
    Cell(FunctionId, u16),
    /// The twin of such a cell, which has only its address set.
    AddressCell(FunctionId, u16),
    /// Where a function keeps its link.
    Link(FunctionId),
    /// A word of the push-down list, counted from its top.
    Slot(i32),
    /// `ARG1` is 1.
    Argument(u16),
    Global(GlobalId),
    /// A cell that any function may use between calls, always in this form.
    Scratch(u16, Form),
    /// The word that an index register points at: a number, or the two halves of a cell.
    Under(Index),
}

/// The index registers that hold values. IR1 belongs to the push-down list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Index {
    Two,
    Four,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    Accumulator,
    Index(Index),
    Memory(Place),
}

/// How a word holds a value. Where the other half is not zero, it is the rest of some cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Form {
    /// In the decrement, and all else zero.
    Clean,
    Decrement,
    /// In the address, and all else zero.
    CleanAddress,
    Address,
    Raw,
}

/// What an instruction means in LISP.
#[derive(Clone, Copy, Debug, Default)]
pub struct Remark {
    /// Each `{}` stands for an operand. `{=}` does too, and also says how a variable gets its value.
    pub text: &'static str,
    pub operands: [Option<Operand>; 2],
}

/// What a debugger needs at one instruction.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// Where the link is. Without one, the return word is on top of the push-down list.
    pub link: Option<Location>,
    /// The cells that an open SAVE has pushed, the deepest first.
    pub saved: Vec<Place>,
    pub variables: Vec<(Value, Location, Form)>,
}

impl Instruction {
    /// An instruction with only an address, and the tag that the address needs.
    pub fn new(op: Op, address: impl Into<Field>) -> Self {
        let address = address.into();
        let tag = match address {
            Field::Place(Place::Slot(_)) => 1,
            Field::Place(Place::Under(index)) => index.tag(),
            _ => 0,
        };
        Self {
            op,
            address,
            tag,
            decrement: Field::Absent,
            remark: Remark::default(),
            site: SiteId::NOWHERE,
            frame: 0,
            takes_cell: false,
            ends_path: false,
        }
    }

    /// `op 0,index`: on the register, or on the cell that it points at.
    pub fn on(op: Op, index: Index) -> Self {
        Self::new(op, 0).index(index)
    }

    pub fn index(self, index: Index) -> Self {
        Self { tag: index.tag(), ..self }
    }

    pub fn decrement(self, decrement: impl Into<Field>) -> Self {
        Self { decrement: decrement.into(), ..self }
    }

    /// Moves IR1, or tests it, by so many words.
    pub fn pushing(self, words: i32) -> Self {
        Self { tag: 1, ..self.decrement(words) }
    }

    pub fn says(self, text: &'static str, operands: &[Operand]) -> Self {
        Self { remark: Remark::new(text, operands), ..self }
    }

    pub fn taking_cell(self) -> Self {
        Self { takes_cell: true, ..self }
    }

    pub fn target(&self) -> Option<Label> {
        if let Field::Label(label) = self.address { Some(label) } else { None }
    }

    pub fn cycles(&self) -> u32 {
        Self::cycles_of(self.op, self.address)
    }

    pub fn cycles_of(op: Op, address: Field) -> u32 {
        match (op, address) {
            (Op::Als | Op::Ars | Op::Lrs, Field::Number(places @ 10..)) => {
                2 + (places as u32 - 9).div_ceil(12)
            }
            _ => op.cycles(),
        }
    }
}

impl Word {
    pub fn integer(integer: i64) -> Self {
        Self::Raw(Constant::Integer(integer))
    }
}

impl Remark {
    pub fn new(text: &'static str, operands: &[Operand]) -> Self {
        Self { text, operands: [operands.first().copied(), operands.get(1).copied()] }
    }
}

impl Place {
    pub fn slot(self) -> Option<i32> {
        if let Self::Slot(slot) = self { Some(slot) } else { None }
    }

    /// Whether it is that home, or its twin.
    pub fn is_at(self, home: Self) -> bool {
        self == home || Some(self) == home.twin()
    }

    /// The cell that holds in its address what this one would hold in its decrement.
    pub fn twin(self) -> Option<Self> {
        if let Self::Cell(function, number) = self {
            Some(Self::AddressCell(function, number))
        } else {
            None
        }
    }

    /// Whether `LXD` and `LXA` can read it. They cannot be indexed.
    pub fn is_fixed(self) -> bool {
        !matches!(self, Self::Slot(_) | Self::Under(_))
    }

    /// Whether only one half of it is ever set, so that storing that half leaves it clean.
    pub fn stays_clean(self) -> bool {
        self.is_fixed() && !matches!(self, Self::Argument(_) | Self::Scratch(_, Form::Raw))
    }
}

impl Index {
    pub const BOTH: [Self; 2] = [Self::Two, Self::Four];

    pub fn tag(self) -> u8 {
        if self == Self::Two { 2 } else { 4 }
    }

    pub fn other(self) -> Self {
        if self == Self::Two { Self::Four } else { Self::Two }
    }
}

impl Form {
    /// The form that a value has when nothing else is asked.
    pub fn standard(representation: Representation) -> Self {
        if representation.is_raw() { Self::Raw } else { Self::Clean }
    }

    /// The form of a pointer in the address or the decrement, alone or not.
    pub fn of_half(is_in_address: bool, is_clean: bool) -> Self {
        match (is_in_address, is_clean) {
            (true, true) => Self::CleanAddress,
            (true, false) => Self::Address,
            (false, true) => Self::Clean,
            (false, false) => Self::Decrement,
        }
    }

    pub fn is_clean(self) -> bool {
        matches!(self, Self::Clean | Self::CleanAddress)
    }

    pub fn satisfies(self, wanted: Self) -> bool {
        self == wanted
            || matches!(
                (self, wanted),
                (Self::Clean, Self::Decrement) | (Self::CleanAddress, Self::Address)
            )
    }

    pub fn is_in_address(self) -> bool {
        self.satisfies(Self::Address)
    }
}

impl From<i32> for Field {
    fn from(number: i32) -> Self {
        Self::Number(number)
    }
}

impl From<Label> for Field {
    fn from(label: Label) -> Self {
        Self::Label(label)
    }
}

impl From<Place> for Field {
    fn from(place: Place) -> Self {
        Self::Place(place)
    }
}

impl From<Word> for Field {
    fn from(word: Word) -> Self {
        Self::Word(word)
    }
}

impl From<&'static str> for Field {
    fn from(symbol: &'static str) -> Self {
        Self::Runtime(symbol)
    }
}
