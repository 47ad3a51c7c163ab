//! Instructions, and the terminators that end blocks.

use lisp704_runtime::Fault;

use super::constant::{Constant, SymbolId};
use super::ids::{BlockId, RoutineId, SiteId, Value};
use super::kinds::Kinds;
use crate::forms::{FunctionId, GlobalId};

#[derive(Clone, Debug)]
pub struct Instruction {
    pub result: Option<Value>,
    pub op: Op,
    pub operands: Vec<Operand>,
    pub site: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operand {
    Value(Value),
    Constant(Constant),
    /// What a global holds, where that cannot change while the function runs.
    Shared(GlobalId),
}

/// An operation. The comments name its operands.
///
/// What it says of them, such as the kinds that are `possible`, is true only where it stands. A
/// pass that moves an operation or a test to an earlier place must forget that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// `x`: gives a variable a cell of its own.
    Copy,
    /// `x`: fails unless its kind is `allowed`. Kinds that are not `possible` need no test.
    Check {
        allowed: Kinds,
        possible: Kinds,
        fault: Fault,
    },
    /// `x, rubbish`: what a lenient `CAR` or `CDR` of `x` is fetched from. A cell stands for itself.
    AsCell,
    /// `cell`, with no check; as are the next three.
    Car,
    Cdr,
    /// `cell, x`
    SetCar,
    SetCdr,
    /// `car, cdr`
    Cons,
    Load(GlobalId),
    /// `x`
    Store(GlobalId),
    /// `captures…`: a closure of the function, whose first parameters take the captures.
    Closure(FunctionId),
    /// `x, y`: of any numbers, by the runtime, which checks them.
    Arithmetic(Operator),
    /// `x, y`: of raw integers, giving one.
    Integer(Operator, Hazards),
    /// `x, y`: of raw floats, giving one. There is no remainder.
    Float(Operator),
    /// `x`: a raw integer of magnitude at most `MAX_FRACTION`, to a raw float.
    ToFloat,
    /// `x`: a raw float to a pointer.
    BoxFloat,
    /// `x`: a raw integer to a pointer. A `small` one needs no storage. A `signed` one may be negative.
    Box {
        small: bool,
        signed: bool,
    },
    /// `x`: a pointer to a number, to its raw word.
    Unbox,
    /// `x` or `x, y`: a routine of the runtime that takes its operands in registers.
    Quick(RoutineId),
    /// `arguments…`
    Call(Callee),
    /// Starts a list that will hang from the global. Yields its end.
    StartList(GlobalId),
    /// `end, x`: adds an element. Yields the new end.
    AppendToList(GlobalId),
    /// `end, rest`: sets the last `CDR`. Yields the list. If that hangs from `FREE`, the cells after
    /// `end` then do.
    FinishList(GlobalId),
    /// `end`: the free cell that is already chained to the end of the global's list.
    NextCell(GlobalId),
    /// `values…`: opens a frame on the push-down list.
    Save,
    /// `values…`: closes it.
    Unsave,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
}

/// What the code for an operation on raw integers must allow for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hazards {
    /// Overflow, or for a division a zero divisor.
    pub fails: bool,
    /// The 704 may leave minus zero, which its comparisons rank below plus zero.
    pub minus_zero: bool,
    /// The first operand may be negative.
    pub signed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunctionId),
    /// The closure is the last operand.
    Closure,
    /// A routine in machine language, by the public convention.
    Routine(RoutineId),
}

#[derive(Clone, Debug)]
pub struct Terminator {
    pub exit: Exit,
    pub operands: Vec<Operand>,
    pub site: SiteId,
}

/// How a block ends. The comments name the operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exit {
    /// `arguments…`
    Jump(BlockId),
    /// To the first block if the test holds, else to the second. Neither has parameters.
    Branch(Test, [BlockId; 2]),
    /// `x`
    Return,
    /// `arguments…`
    TailCall(Callee),
    /// `x`, the offending value, if the fault has one.
    Fail(Fault),
    /// Follows what is known never to finish.
    Unreachable,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    /// `x` is of one of the `kinds`. Those that are not `possible` need no test.
    Is {
        kinds: Kinds,
        possible: Kinds,
    },
    /// `x` is a closure of so many parameters.
    Takes(u16),
    /// `x, y` are one pointer.
    Eq,
    /// `x`, as a pointer, is at most the symbol.
    AtMost(SymbolId),
    /// `x`, as a pointer, is at least the symbol.
    AtLeast(SymbolId),
    /// `x, y`, by the runtime; as are the next four. See [`crate::forms::Primitive`].
    Eql,
    Same,
    NumberEqual,
    Less,
    Greater,
    /// `x, y` are raw integers; as in the next.
    IntegerEqual,
    IntegerLess,
    /// `x, y` are raw floats; as in the next.
    FloatEqual,
    FloatLess,
}

impl Instruction {
    pub fn new(result: Option<Value>, op: Op, operands: Vec<Operand>, site: SiteId) -> Self {
        Self { result, op, operands, site }
    }
}

impl Operand {
    pub const NIL: Self = Self::Constant(Constant::NIL);

    pub fn integer(integer: i64) -> Self {
        Self::Constant(Constant::Integer(integer))
    }

    pub fn as_value(self) -> Option<Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub fn as_integer(self) -> Option<i64> {
        if let Self::Constant(Constant::Integer(integer)) = self { Some(integer) } else { None }
    }

    /// For a power of two, the places of the shift that multiplies or divides by it.
    pub fn as_shift(self) -> Option<i32> {
        let power = u64::try_from(self.as_integer()?).ok().filter(|it| it.is_power_of_two())?;
        Some(power.trailing_zeros() as i32)
    }
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<Constant> for Operand {
    fn from(constant: Constant) -> Self {
        Self::Constant(constant)
    }
}

impl Operator {
    /// The exact result, unless the divisor is zero.
    pub fn apply(self, left: i64, right: i64) -> Option<i128> {
        let (left, right) = (i128::from(left), i128::from(right));
        match self {
            Self::Add => Some(left + right),
            Self::Subtract => Some(left - right),
            Self::Multiply => Some(left * right),
            Self::Quotient => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
        }
    }

    /// The LISP name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "PLUS",
            Self::Subtract => "DIFFERENCE",
            Self::Multiply => "TIMES",
            Self::Quotient => "QUOTIENT",
            Self::Remainder => "REMAINDER",
        }
    }
}

impl Terminator {
    pub fn new(exit: Exit, operands: Vec<Operand>, site: SiteId) -> Self {
        Self { exit, operands, site }
    }

    pub fn successors(&self) -> &[BlockId] {
        match &self.exit {
            Exit::Jump(target) => std::slice::from_ref(target),
            Exit::Branch(_, targets) => targets,
            Exit::Return | Exit::TailCall(_) | Exit::Fail(_) | Exit::Unreachable => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [BlockId] {
        match &mut self.exit {
            Exit::Jump(target) => std::slice::from_mut(target),
            Exit::Branch(_, targets) => targets,
            Exit::Return | Exit::TailCall(_) | Exit::Fail(_) | Exit::Unreachable => &mut [],
        }
    }
}

impl Test {
    /// The test of a value about which nothing is known.
    pub fn is(kinds: Kinds) -> Self {
        Self::Is { kinds, possible: Kinds::ANY }
    }
}
