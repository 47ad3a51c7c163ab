//! The types of the core forms.

use std::rc::Rc;

use lisp704_runtime::Fault;

use crate::expansions::Expansions;
use crate::{Dialect, Extent, Span, names};

/// A whole program, with the part of the library that it can reach.
#[derive(Debug)]
pub struct Program {
    /// Decides what is false, what predicates yield, and whether `NIL` has a `CAR`.
    pub dialect: Dialect,
    /// The user's functions in source order, then the items, then the library's.
    pub functions: Vec<Function>,
    /// The functions of no arguments that run, in order. Each prints its own value.
    pub items: Vec<FunctionId>,
    pub variables: Vec<Variable>,
    pub globals: Vec<Global>,
    /// What association lists hold at the start, besides `PNAME`.
    pub properties: Vec<Property>,
    /// The macro calls that the spans of its forms may be those of.
    pub expansions: Expansions,
    /// The places that force something costly on it, in the order of the text.
    pub slow_paths: Vec<SlowPath>,
    /// How much of the library its prompt has, if it has one.
    pub extent: Extent,
}

/// A place in a program that makes some of it slower than it might be.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct SlowPath {
    /// What forced it.
    pub span: Span,
    /// What it costs, as a sentence without its full stop.
    pub message: String,
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

/// An index into [`Program::variables`]. Each is bound in exactly one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(pub u32);

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(pub u32);

/// Names a `PROG`, or a label in one. Unique within the top-level function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LabelId(pub u32);

#[derive(Debug)]
pub struct Function {
    /// The LISP name. An item is named for the function at its head.
    pub name: Rc<str>,
    pub origin: Origin,
    /// The whole definition or item.
    pub span: Span,
    pub parameters: Vec<VariableId>,
    pub body: Expr,
    /// The SAP symbol by which hand-written code calls it, if any does.
    pub export: Option<Rc<str>>,
}

/// Where a function came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A definition in the program.
    User,
    /// A top-level item.
    Item,
    /// The library, or the compiler itself.
    Library,
}

#[derive(Debug)]
pub struct Variable {
    pub name: Rc<str>,
}

/// A fixed cell that holds a value, and that the collector marks from.
#[derive(Debug)]
pub struct Global {
    pub name: Rc<str>,
    pub initial: Datum,
}

#[derive(Debug)]
pub struct Property {
    pub symbol: Rc<str>,
    pub indicator: Rc<str>,
    pub value: Datum,
}

/// A value that is assembled with the program.
#[derive(Clone, Debug)]
pub enum Datum {
    /// Made of the 704's characters. `NIL` is the symbol of that name.
    Symbol(Rc<str>),
    Integer(i64),
    /// A floating-point word of the 704.
    Float(u64),
    /// Clones of one `Rc` are the same cells, and so `EQ`.
    List(Rc<List>),
    /// The closure of a top-level function.
    Function(FunctionId),
}

/// One or more cells, chained by their `CDR`s.
#[derive(Debug)]
pub struct List {
    pub elements: Vec<Datum>,
    /// The last `CDR`.
    pub tail: Datum,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

/// Operands are evaluated from left to right.
#[derive(Clone, Debug)]
pub enum Form {
    Constant(Datum),
    Variable(VariableId),
    /// Yields the value assigned.
    Assign(VariableId, Box<Expr>),
    Global(GlobalId),
    /// Yields the value assigned.
    SetGlobal(GlobalId, Box<Expr>),
    /// The value of the first clause whose test is not false, else that of the last field.
    Cond(Vec<Clause>, Box<Expr>),
    /// Yields the last value, or `NIL` if there is none.
    Sequence(Vec<Expr>),
    /// Each variable is bound as soon as its value is known.
    Let(Vec<(VariableId, Expr)>, Box<Expr>),
    /// Yields `NIL` if control runs off the end.
    Prog(LabelId, Vec<Statement>),
    /// Never leaves a [`Lambda`]; nor does `Return`.
    Go(LabelId),
    Return(LabelId, Box<Expr>),
    Primitive(Primitive, Vec<Expr>),
    /// The number of arguments is right.
    Call(FunctionId, Vec<Expr>),
    /// Calls a closure which [`Primitive::Takes`] would accept for this many arguments.
    CallClosure(Box<Expr>, Vec<Expr>),
    /// Calls the routine in machine language that has this SAP symbol.
    CallRoutine(Rc<str>, Vec<Expr>),
    Lambda(Box<Lambda>),
    /// Ends the item. The operand is the offending value.
    Fail(Fault, Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub test: Expr,
    /// `None` yields the value of the test.
    pub body: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Label(LabelId),
    Expr(Expr),
}

/// A function that closes over the variables around it.
#[derive(Clone, Debug)]
pub struct Lambda {
    /// For `LABEL`: the variable, never assigned, that holds this closure within its own body.
    pub label: Option<VariableId>,
    pub parameters: Vec<VariableId>,
    pub body: Expr,
}

/// What the compiler writes as open code. Predicates yield the dialect's truth values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Car,
    Cdr,
    Cons,
    /// Yields the cell, as does `Rplacd`.
    Rplaca,
    Rplacd,
    /// With no check. `UncheckedCdr` of a symbol other than `NIL` is its association list.
    UncheckedCar,
    UncheckedCdr,
    UncheckedRplaca,
    UncheckedRplacd,
    /// True of what a test fails on.
    Not,
    Null,
    Atom,
    /// True of `NIL` too.
    Symbolp,
    Numberp,
    Fixp,
    Floatp,
    /// True of the `CAR` of a closure, and of nothing else.
    Codep,
    /// True of a closure of so many parameters.
    Takes(u16),
    Eq,
    /// `EQ`, or numbers of one type and value.
    Eql,
    /// `EQ`, or numbers of one value: the `=` of M-expressions.
    Same,
    /// Of two numbers, as are all that follow.
    NumberEqual,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
}

/// The kinds of [`Primitive`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Yields a truth value.
    Tests,
    /// Yields some other value, and changes nothing that exists.
    Computes,
    /// Changes a cell.
    Stores,
}

impl Datum {
    /// The symbol that stands for `name` at run time.
    pub fn symbol(name: &str) -> Self {
        Self::Symbol(names::mangle(name))
    }

    pub fn list(elements: Vec<Self>) -> Self {
        Self::dotted(elements, Self::symbol("NIL"))
    }

    pub fn dotted(elements: Vec<Self>, tail: Self) -> Self {
        if elements.is_empty() { tail } else { Self::List(Rc::new(List { elements, tail })) }
    }
}

impl Variable {
    /// Its name, unless the compiler made it up.
    pub fn visible_name(&self) -> Option<Rc<str>> {
        (!names::is_private(&self.name)).then(|| self.name.clone())
    }

    /// What the IR calls its values. The library writes `%THE-LAST-CELL` for a variable that
    /// remarks are to describe, but that a debugger is not to show.
    pub fn name_in_ir(&self) -> Option<Rc<str>> {
        let described = self.name.strip_prefix("%THE-").map(|words| names::private(words).into());
        described.or_else(|| self.visible_name())
    }
}

impl Primitive {
    /// What it does with its operands.
    pub fn action(self) -> Action {
        use Primitive::*;
        match self {
            Not | Null | Atom | Symbolp | Numberp | Fixp | Floatp | Codep | Takes(_) => {
                Action::Tests
            }
            Eq | Eql | Same | NumberEqual | Less | Greater => Action::Tests,
            Car | Cdr | UncheckedCar | UncheckedCdr | Cons => Action::Computes,
            Add | Subtract | Multiply | Quotient | Remainder => Action::Computes,
            Rplaca | Rplacd | UncheckedRplaca | UncheckedRplacd => Action::Stores,
        }
    }

    pub fn is_predicate(self) -> bool {
        self.action() == Action::Tests
    }
}
