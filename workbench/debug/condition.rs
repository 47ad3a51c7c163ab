//! The conditions of breakpoints. The debugger tests them itself, so they cost the 704 nothing and
//! cannot disturb the program.

use std::cmp::Ordering;

use lisp704_compiler::syntax::{self, Item, Kind, Notation, Sexpr};
use lisp704_compiler::{Dialect, Sources};

use super::reply::{Reply, mistake};

#[derive(Clone)]
pub struct Condition {
    /// As it was typed.
    pub text: String,
    pub test: Test,
}

#[derive(Clone)]
pub enum Test {
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    /// Neither `NIL` nor the paper's `F`.
    IsTrue(Operand),
    IsAtom(Operand),
    IsNumber(Operand),
    /// The same cell, symbol or number.
    Eq([Operand; 2]),
    Equal([Operand; 2]),
    /// Of numbers: the first compares so with the second.
    Order(Ordering, [Operand; 2]),
}

#[derive(Clone)]
pub enum Operand {
    Constant(Sexpr),
    /// What `print` would show for that text.
    Thing(String),
    /// The `A`s and `D`s of a name such as `CADR`.
    Half(String, Box<Operand>),
}

/// The operators that may stand between two operands, as in gdb, and the tests that they mean.
const INFIX: [(&str, &str); 7] = [
    ("==", "EQUAL"),
    ("!=", "/="),
    ("<=", "<="),
    (">=", ">="),
    ("=", "EQUAL"),
    ("<", "<"),
    (">", ">"),
];

impl Condition {
    pub fn parse(text: &str) -> Reply<Self> {
        let is_form = text.contains('[') || read(text).is_ok_and(|form| form.elements().is_some());
        let infix = INFIX
            .iter()
            .filter(|_| !is_form)
            .find_map(|(operator, name)| Some((text.split_once(operator)?, name)));
        let test = match infix {
            Some(((left, right), name)) => test_named(name, &[read(left)?, read(right)?]),
            None => test(&read(text)?),
        };
        Ok(Self { text: text.to_owned(), test: test? })
    }
}

/// Splits `PLACE if CONDITION` in two.
pub fn split(operand: &str) -> Reply<(&str, Option<Condition>)> {
    let is_keyword = |&(start, _): &(usize, &str)| {
        let is_alone = operand[start + 2..].starts_with([' ', '(']) || start + 2 == operand.len();
        is_alone && (start == 0 || operand[..start].ends_with(' '))
    };
    match operand.match_indices("if").find(is_keyword) {
        Some((start, _)) => {
            Ok((operand[..start].trim(), Some(Condition::parse(operand[start + 2..].trim())?)))
        }
        None => Ok((operand, None)),
    }
}

/// Of `CADR`: `AD`.
pub fn selector(name: &str) -> Option<&str> {
    let path = name.strip_prefix('C')?.strip_suffix('R')?;
    (!path.is_empty() && path.chars().all(|half| "AD".contains(half))).then_some(path)
}

/// Any of the notations will do, whichever the program is written in.
fn read(text: &str) -> Reply<Sexpr> {
    let dialect = match text {
        _ if text.contains('[') => Dialect::Paper,
        _ if text.contains(',') => Dialect::Lisp15,
        _ => Dialect::Roots,
    };
    let mut sources = Sources::new();
    // In an M-expression capitals make a constant; anywhere else a label in capitals is a name.
    let folded = if dialect == Dialect::Paper { text.to_owned() } else { text.to_lowercase() };
    let file = sources.add(String::new(), folded.trim().to_owned());
    let unit = syntax::read_entry(&sources, file, dialect, Notation::Forms);
    match &unit.items[..] {
        [Item::Form(form)] if !unit.has_errors() => Ok(form.clone()),
        _ => Err(mistake(format!(
            "`{}` is no condition; try one such as `n > 2` or `(atom x)`",
            text.trim()
        ))),
    }
}

fn test(form: &Sexpr) -> Reply<Test> {
    match form.elements().and_then(<[Sexpr]>::split_first) {
        Some((head, operands)) if operand(form).is_err() => {
            test_named(head.name().unwrap_or_default(), operands)
        }
        _ => Ok(Test::IsTrue(operand(form)?)),
    }
}

fn test_named(name: &str, forms: &[Sexpr]) -> Reply<Test> {
    let not = |test| Test::Not(Box::new(test));
    let tests = || forms.iter().map(test).collect::<Reply<Vec<Test>>>();
    let order = |order, one, other| {
        Ok::<_, super::reply::Refusal>(Test::Order(order, [operand(one)?, operand(other)?]))
    };
    Ok(match (name, forms) {
        ("AND", _) => Test::All(tests()?),
        ("OR", _) => Test::Any(tests()?),
        ("NOT" | "NULL", [form]) => not(test(form)?),
        ("ATOM", [form]) => Test::IsAtom(operand(form)?),
        ("CONSP", [form]) => not(Test::IsAtom(operand(form)?)),
        ("NUMBERP", [form]) => Test::IsNumber(operand(form)?),
        ("ZEROP", [form]) => {
            order(Ordering::Equal, form, &Sexpr { kind: Kind::Integer(0), span: form.span })?
        }
        ("EQ" | "EQL", [one, other]) => Test::Eq([operand(one)?, operand(other)?]),
        ("EQUAL" | "=", [one, other]) => Test::Equal([operand(one)?, operand(other)?]),
        ("/=", [one, other]) => not(Test::Equal([operand(one)?, operand(other)?])),
        ("<" | "LESSP", [one, other]) => order(Ordering::Less, one, other)?,
        (">" | "GREATERP", [one, other]) => order(Ordering::Greater, one, other)?,
        ("<=", [one, other]) => not(order(Ordering::Greater, one, other)?),
        (">=", [one, other]) => not(order(Ordering::Less, one, other)?),
        _ => {
            return Err(mistake(format!(
                "a condition cannot call `{name}` like that; it may use AND, OR, NOT, NULL, ATOM, CONSP, \
                 NUMBERP, ZEROP, EQ, EQUAL, =, /=, <, <=, > and >="
            )));
        }
    })
}

fn operand(form: &Sexpr) -> Reply<Operand> {
    let Kind::List(elements, _) = &form.kind else {
        return Ok(match form.name() {
            None | Some("NIL" | "T") => Operand::Constant(form.clone()),
            Some(name) => Operand::Thing(name.to_owned()),
        });
    };
    let head = elements[0].name().unwrap_or_default();
    match (&elements[1..], selector(head)) {
        ([datum], _) if head == "QUOTE" => Ok(Operand::Constant(datum.clone())),
        ([cell], Some(path)) => Ok(Operand::Half(path.to_owned(), Box::new(operand(cell)?))),
        _ => Err(mistake(format!(
            "a condition cannot call `{head}`; its operands are variables, registers, constants, \
             and their CARs and CDRs"
        ))),
    }
}
