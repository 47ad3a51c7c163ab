//! The names that the compiler expands in place, one row each. The rest of the library is LISP.
//!
//! A special form is stated by its row. The build fails until `expand/special_forms.rs` compiles
//! it, and a test fails until the library has the `%NAME-FORM` that interprets it.

use crate::Dialect;
use crate::definition::Arity;
use crate::forms::Primitive;
use crate::syntax::{Kind, Sexpr};

#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    dialects: &'static [Dialect],
    pub arity: Arity,
    pub rule: Rule,
}

#[derive(Clone, Copy)]
pub enum Rule {
    /// The operands are not simply evaluated.
    Special(Special),
    /// The operands are evaluated, and then combined.
    Function(Operation),
}

#[derive(Clone, Copy)]
pub enum Operation {
    Primitive(Primitive),
    /// The primitive, with this constant as its second operand.
    WithConstant(Primitive, i64),
    /// The primitive from left to right. The constant stands first when there is but one operand,
    /// and alone when there is none.
    Fold(Primitive, i64),
    /// The comparison holds of each operand and the next.
    Chain(Primitive),
    /// The comparison holds of no operand and the next.
    NegatedChain(Primitive),
    Routine(&'static str),
    /// `C…R`, whose name spells the path.
    Path,
    /// Another name for a path.
    PathCalled(&'static str),
    Consp,
    List,
    Prog2,
    Values,
    /// Yields the second operand, and lets the first be the list of its other values.
    WithMore,
    Funcall,
    CallClosure,
    /// A call of a routine of `catch.sap`. That file calls the library back, so needs its `%TRY`.
    Catching(&'static str),
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Special {
    Quote,
    Function,
    Lambda,
    Label,
    Cond,
    And,
    Or,
    If,
    When,
    Unless,
    Select,
    Progn,
    Prog,
    Go,
    Return,
    Block,
    ReturnFrom,
    Tagbody,
    Catch,
    Throw,
    UnwindProtect,
    Flet,
    Labels,
    MultipleValueList,
    MultipleValueBind,
    Declare,
    The,
    Let,
    LetStar,
    Setq,
    Csetq,
    Defvar,
    Defparameter,
    Defun,
    Trace,
    Untrace,
    StaticIf,
    UnbindAll,
    KeepingPairs,
    CallNamed,
    Takes,
    IsNamed,
    Fail,
    Routine,
}

impl Builtin {
    pub fn is_special(self) -> bool {
        matches!(self.rule, Rule::Special(_))
    }
}

/// What a program in `dialect` means by `name`.
pub fn find(name: &str, dialect: Dialect) -> Option<Builtin> {
    let row = BUILTINS.iter().find(|row| row.name == name && row.dialects.contains(&dialect));
    row.copied().or_else(|| is_path(name).then_some(PATH))
}

/// What the library means by `name`: it may use the rows of every dialect, and its own.
pub fn find_for_library(name: &str, dialect: Dialect) -> Option<Builtin> {
    find(name, dialect).or_else(|| BUILTINS.iter().find(|row| row.name == name).copied())
}

/// The names of the rows that `dialect` has.
pub fn names(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    BUILTINS.iter().filter(move |row| row.dialects.contains(&dialect)).map(|row| row.name)
}

/// Whether `name` is one of the forms that no definition or variable can hide.
pub fn is_reserved(name: &str) -> bool {
    matches!(name, "QUOTE" | "COND" | "LAMBDA" | "LABEL" | "FUNCTION")
}

/// The names that the reader supplies, for the operators of M-expressions.
pub const SUPPLIED: &[&str] = &[
    "PROG",
    "GO",
    "RETURN",
    "SETQ",
    "AND",
    "OR",
    "NOT",
    "=",
    "EQUAL",
    "LESSP",
    "GREATERP",
    "PLUS",
    "DIFFERENCE",
    "TIMES",
    "QUOTIENT",
    "MINUS",
];

/// Whether `atom` is a name that the reader supplied, which a definition must not capture.
pub fn needs_alias(atom: &Sexpr) -> bool {
    matches!(&atom.kind, Kind::Builtin(name) if !is_reserved(name))
}

/// The library's name for what a predicate yields when it does not hold.
pub const FALSE: &str = "%FALSE";

/// The primitive behind the `=` of M-expressions.
pub const SAME: &str = "%SAME";

/// The row for a name that the reader supplied. Its `=` compares atoms as well as numbers.
pub fn supplied(name: &str) -> &str {
    if name == "=" { SAME } else { name }
}

pub fn is_path(name: &str) -> bool {
    let letters = name.strip_prefix('C').and_then(|rest| rest.strip_suffix('R'));
    letters.is_some_and(|letters| {
        !letters.is_empty() && letters.bytes().all(|letter| matches!(letter, b'A' | b'D'))
    })
}

const ALL: &[Dialect] = &Dialect::ALL;
const OLD: &[Dialect] = &[Dialect::Paper, Dialect::Lisp15];
const LISP15: &[Dialect] = &[Dialect::Lisp15];
const ROOTS: &[Dialect] = &[Dialect::Roots];
const NOT_LISP15: &[Dialect] = &[Dialect::Paper, Dialect::Roots];
const LIBRARY: &[Dialect] = &[];

const NONE: Arity = Arity::exactly(0);
const ONE: Arity = Arity::exactly(1);
const TWO: Arity = Arity::exactly(2);
const ANY: Arity = Arity::at_least(0);
const SOME: Arity = Arity::at_least(1);
const SEVERAL: Arity = Arity::at_least(2);

const PATH: Builtin = function("C…R", ALL, ONE, Operation::Path);

const fn special(
    name: &'static str,
    dialects: &'static [Dialect],
    arity: Arity,
    form: Special,
) -> Builtin {
    Builtin { name, dialects, arity, rule: Rule::Special(form) }
}

const fn function(
    name: &'static str,
    dialects: &'static [Dialect],
    arity: Arity,
    operation: Operation,
) -> Builtin {
    Builtin { name, dialects, arity, rule: Rule::Function(operation) }
}

const fn primitive(
    name: &'static str,
    dialects: &'static [Dialect],
    arity: Arity,
    primitive: Primitive,
) -> Builtin {
    function(name, dialects, arity, Operation::Primitive(primitive))
}

const BUILTINS: &[Builtin] = {
    use Operation::{Chain, Fold, NegatedChain, PathCalled, Routine, WithConstant};
    use Primitive::{Add, Greater, Less, Multiply, NumberEqual, Quotient, Remainder, Subtract};
    &[
        special("QUOTE", ALL, ONE, Special::Quote),
        special("COND", ALL, ANY, Special::Cond),
        primitive("CAR", ALL, ONE, Primitive::Car),
        primitive("CDR", ALL, ONE, Primitive::Cdr),
        primitive("CONS", ALL, TWO, Primitive::Cons),
        primitive("ATOM", ALL, ONE, Primitive::Atom),
        primitive("EQ", ALL, TWO, Primitive::Eq),
        primitive("NULL", ALL, ONE, Primitive::Null),
        primitive("NOT", ALL, ONE, Primitive::Not),
        function("LIST", ALL, ANY, Operation::List),
        primitive("RPLACA", ALL, TWO, Primitive::Rplaca),
        primitive("RPLACD", ALL, TWO, Primitive::Rplacd),
        special("FUNCTION", ALL, ONE, Special::Function),
        special("LAMBDA", ALL, ANY, Special::Lambda),
        special("LABEL", ALL, ANY, Special::Label),
        special("DEFUN", ALL, SEVERAL, Special::Defun),
        special("AND", ALL, ANY, Special::And),
        special("OR", ALL, ANY, Special::Or),
        special("PROG", ALL, SOME, Special::Prog),
        special("GO", ALL, ONE, Special::Go),
        special("RETURN", OLD, ONE, Special::Return),
        special("SETQ", OLD, TWO, Special::Setq),
        function("PROG2", OLD, TWO, Operation::Prog2),
        function("ERROR", OLD, ONE, Operation::Error),
        // Numbers.
        function("PLUS", ALL, ANY, Fold(Add, 0)),
        function("TIMES", ALL, ANY, Fold(Multiply, 1)),
        function("MINUS", ALL, ONE, Fold(Subtract, 0)),
        primitive("DIFFERENCE", ALL, TWO, Subtract),
        primitive("QUOTIENT", ALL, TWO, Quotient),
        primitive("REMAINDER", ALL, TWO, Remainder),
        primitive("REM", NOT_LISP15, TWO, Remainder),
        function("ADD1", ALL, ONE, WithConstant(Add, 1)),
        function("SUB1", ALL, ONE, WithConstant(Subtract, 1)),
        primitive("LESSP", ALL, TWO, Less),
        primitive("GREATERP", ALL, TWO, Greater),
        function("ZEROP", ALL, ONE, WithConstant(NumberEqual, 0)),
        function("ONEP", ALL, ONE, WithConstant(NumberEqual, 1)),
        function("MINUSP", ALL, ONE, WithConstant(Less, 0)),
        primitive("NUMBERP", ALL, ONE, Primitive::Numberp),
        primitive("FIXP", ALL, ONE, Primitive::Fixp),
        primitive("FLOATP", ALL, ONE, Primitive::Floatp),
        function("FIX", ALL, ONE, Routine("(FIX)")),
        function("FLOAT", ALL, ONE, Routine("(FLT)")),
        function("LEFTSHIFT", ALL, TWO, Routine("(SHFT)")),
        // The runtime's.
        function("PRINT", ALL, ONE, Routine("(PRNT)")),
        function("PRIN1", ALL, ONE, Routine("(PRN1)")),
        function("TERPRI", ALL, NONE, Routine("(TERP)")),
        function("READ", ALL, NONE, Routine("(READ)")),
        function("GENSYM", ALL, NONE, Routine("(GENS)")),
        function("RECLAIM", ALL, NONE, Routine("(RCLM)")),
        // LISP 1.5.
        special("SELECT", LISP15, SEVERAL, Special::Select),
        special("CSETQ", LISP15, TWO, Special::Csetq),
        // Common Lisp.
        special("LET", ROOTS, SOME, Special::Let),
        special("LET*", ROOTS, SOME, Special::LetStar),
        special("IF", ROOTS, Arity { least: 2, most: 3 }, Special::If),
        special("WHEN", ROOTS, SOME, Special::When),
        special("UNLESS", ROOTS, SOME, Special::Unless),
        special("PROGN", ROOTS, ANY, Special::Progn),
        special("RETURN", ROOTS, Arity { least: 0, most: 1 }, Special::Return),
        special("SETQ", ROOTS, ANY, Special::Setq),
        special("DEFVAR", ROOTS, Arity { least: 1, most: 2 }, Special::Defvar),
        special("DEFPARAMETER", ROOTS, TWO, Special::Defparameter),
        special("TRACE", ROOTS, ANY, Special::Trace),
        special("UNTRACE", ROOTS, ANY, Special::Untrace),
        special("BLOCK", ROOTS, SOME, Special::Block),
        special("RETURN-FROM", ROOTS, Arity { least: 1, most: 2 }, Special::ReturnFrom),
        special("TAGBODY", ROOTS, ANY, Special::Tagbody),
        special("CATCH", ROOTS, SOME, Special::Catch),
        special("THROW", ROOTS, TWO, Special::Throw),
        special("UNWIND-PROTECT", ROOTS, SOME, Special::UnwindProtect),
        special("FLET", ROOTS, SOME, Special::Flet),
        special("LABELS", ROOTS, SOME, Special::Labels),
        special("MULTIPLE-VALUE-LIST", ROOTS, ONE, Special::MultipleValueList),
        special("MULTIPLE-VALUE-BIND", ROOTS, SEVERAL, Special::MultipleValueBind),
        special("DECLARE", ROOTS, ANY, Special::Declare),
        special("THE", ROOTS, TWO, Special::The),
        function("VALUES", ROOTS, ANY, Operation::Values),
        function("PROG2", ROOTS, SEVERAL, Operation::Prog2),
        function("ERROR", ROOTS, SOME, Operation::Error),
        function("FUNCALL", ROOTS, SOME, Operation::Funcall),
        function("+", ROOTS, ANY, Fold(Add, 0)),
        function("*", ROOTS, ANY, Fold(Multiply, 1)),
        function("-", ROOTS, SOME, Fold(Subtract, 0)),
        function("/", ROOTS, SOME, Fold(Quotient, 1)),
        function("1+", ROOTS, ONE, WithConstant(Add, 1)),
        function("1-", ROOTS, ONE, WithConstant(Subtract, 1)),
        function("=", ROOTS, SOME, Chain(NumberEqual)),
        function("<", ROOTS, SOME, Chain(Less)),
        function(">", ROOTS, SOME, Chain(Greater)),
        function("<=", ROOTS, SOME, NegatedChain(Greater)),
        function(">=", ROOTS, SOME, NegatedChain(Less)),
        primitive("EQL", ROOTS, TWO, Primitive::Eql),
        primitive("SYMBOLP", ROOTS, ONE, Primitive::Symbolp),
        function("CONSP", ROOTS, ONE, Operation::Consp),
        function("FIRST", ROOTS, ONE, PathCalled("CAR")),
        function("SECOND", ROOTS, ONE, PathCalled("CADR")),
        function("THIRD", ROOTS, ONE, PathCalled("CADDR")),
        function("REST", ROOTS, ONE, PathCalled("CDR")),
        // For the library alone; library/README.md explains them.
        special("%STATIC-IF", LIBRARY, Arity { least: 2, most: 3 }, Special::StaticIf),
        special("%IS-NAMED", LIBRARY, TWO, Special::IsNamed),
        special("%UNDO-BINDINGS", LIBRARY, NONE, Special::UnbindAll),
        special("%KEEPING-PAIRS", LIBRARY, ONE, Special::KeepingPairs),
        special("%CALL-NAMED", LIBRARY, SEVERAL, Special::CallNamed),
        special("%TAKES", LIBRARY, TWO, Special::Takes),
        special("%FAIL", LIBRARY, TWO, Special::Fail),
        special("%ROUTINE", LIBRARY, SOME, Special::Routine),
        function("%CALL-CLOSURE", LIBRARY, SOME, Operation::CallClosure),
        primitive(SAME, LIBRARY, TWO, Primitive::Same),
        primitive("%CAR", LIBRARY, ONE, Primitive::UncheckedCar),
        primitive("%CDR", LIBRARY, ONE, Primitive::UncheckedCdr),
        primitive("%RPLACA", LIBRARY, TWO, Primitive::UncheckedRplaca),
        primitive("%RPLACD", LIBRARY, TWO, Primitive::UncheckedRplacd),
        primitive("%CODEP", LIBRARY, ONE, Primitive::Codep),
        function("%AND", LIBRARY, TWO, Routine("(AND)")),
        function("%OR", LIBRARY, TWO, Routine("(OR)")),
        function("%XOR", LIBRARY, TWO, Routine("(XOR)")),
        function("%TAB", LIBRARY, ONE, Routine("(TAB)")),
        function("%ASIDE", LIBRARY, ONE, Routine("(SIDE)")),
        function("%WITH-MORE", LIBRARY, TWO, Operation::WithMore),
        function("%UNPACK", LIBRARY, ONE, Routine("(UNPK)")),
        function("%UNWIND", LIBRARY, NONE, Operation::Catching("(PASS)")),
        primitive("%AMONG-SYMBOLS", LIBRARY, ONE, Primitive::Symbolp),
        function("%OBJECT", LIBRARY, TWO, Routine("(OBJ)")),
        function("%BLOCK", LIBRARY, ONE, Routine("(BLOK)")),
        function("%SKIP", LIBRARY, TWO, Routine("(SKIP)")),
        function("%ADDRESS", LIBRARY, ONE, Routine("(ADDR)")),
        function("%INTERN", LIBRARY, ONE, Routine("(PACK)")),
        function("%PARSE", LIBRARY, ONE, Routine("(PARS)")),
        function("%PRINT-ATOM", LIBRARY, ONE, Routine("(PRN1)")),
        function("%END-LINE", LIBRARY, NONE, Routine("(TERP)")),
        function("%TEXT", LIBRARY, ONE, Routine("(TEXT)")),
        function("%COLUMN", LIBRARY, NONE, Routine("(COLM)")),
        function("%VET", LIBRARY, ONE, Routine("(VET)")),
        function("%NEXT-CODE", LIBRARY, NONE, Routine("(GETC)")),
        function("%DROP-CARD", LIBRARY, NONE, Routine("(DROP)")),
        function("%NEXT-CARD", LIBRARY, NONE, Routine("(CARD)")),
        function("%PUNCH", LIBRARY, ONE, Routine("(PNCH)")),
        function("%ALL-SYMBOLS", LIBRARY, NONE, Routine("(OBLS)")),
        function("%UNLIST", LIBRARY, ONE, Routine("(RMOB)")),
        function("%CATCH", LIBRARY, TWO, Operation::Catching("(CTCH)")),
    ]
};
