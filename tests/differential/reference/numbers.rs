//! The functions on numbers.

use std::cmp::Ordering;

use super::float::Float;
use super::value::Value::{self, Integer};
use super::{Evaluated, Machine, Stop};

/// The functions of any number of numbers.
pub(super) const VARIADIC: [&str; 7] = ["PLUS", "TIMES", "MAX", "MIN", "LOGAND", "LOGOR", "LOGXOR"];

/// The functions of a fixed number of numbers.
pub(super) const FIXED: [&str; 11] = [
    "DIFFERENCE",
    "QUOTIENT",
    "REMAINDER",
    "EXPT",
    "FIX",
    "FLOAT",
    "LEFTSHIFT",
    "LESSP",
    "GREATERP",
    "FIXP",
    "FLOATP",
];

/// Common Lisp's functions of any number of numbers.
pub(super) const OF_ROOTS: [&str; 9] = ["+", "-", "*", "/", "=", "<", ">", "<=", ">="];

impl Machine {
    pub(super) fn arithmetic(&self, name: &str, arguments: &[Value]) -> Evaluated {
        let is_number = |value: &Value| matches!(value, Integer(_) | Value::Float(_));
        if !arguments.iter().all(is_number) {
            let is_test = matches!(name, "FIXP" | "FLOATP");
            return match self.dialect {
                lisp704_compiler::Dialect::Roots if is_test => Ok(Value::Nil),
                _ if is_test => Err(Stop::Decline("FIXP or FLOATP of what is no number")),
                _ if arguments.len() > 2 && name.starts_with(['<', '=', '>']) => {
                    Err(Stop::Decline("a comparison that may stop before what is no number"))
                }
                _ => Err(Stop::Error),
            };
        }
        let fold = |operation: fn(&Value, &Value) -> Evaluated| {
            arguments[1..]
                .iter()
                .try_fold(arguments[0].clone(), |left, right| operation(&left, right))
        };
        let chain = |holds: fn(Ordering) -> bool| {
            let orders = arguments.windows(2).map(|pair| compare(&pair[0], &pair[1]));
            Ok(self.truth(orders.collect::<Result<Vec<_>, _>>()?.into_iter().all(holds)))
        };
        match (name, arguments) {
            ("PLUS" | "+", []) => Ok(Integer(0)),
            ("TIMES" | "*", []) => Ok(Integer(1)),
            (_, []) | ("/", [_]) => Err(Stop::Decline("too few numbers")),
            ("PLUS" | "+", _) => fold(plus),
            ("TIMES" | "*", _) => fold(times),
            ("-", [only]) => difference(&Integer(0), only),
            ("DIFFERENCE", [_, _]) | ("-", _) => fold(difference),
            ("QUOTIENT", [_, _]) | ("/", _) => fold(quotient),
            ("LESSP", [_, _]) | ("<", _) => chain(Ordering::is_lt),
            ("GREATERP", [_, _]) | (">", _) => chain(Ordering::is_gt),
            ("<=", _) => chain(Ordering::is_le),
            (">=", _) => chain(Ordering::is_ge),
            ("=", _) => chain(Ordering::is_eq),
            ("MAX", _) => fold(|left, right| extreme(left, right, Ordering::Greater)),
            ("MIN", _) => fold(|left, right| extreme(left, right, Ordering::Less)),
            ("LOGAND", _) => fold(|left, right| bits(left, right, |a, b| a & b)),
            ("LOGOR", _) => fold(|left, right| bits(left, right, |a, b| a | b)),
            ("LOGXOR", _) => fold(|left, right| bits(left, right, |a, b| a ^ b)),
            ("FIXP", [number]) => Ok(self.truth(matches!(number, Integer(_)))),
            ("FLOATP", [number]) => Ok(self.truth(!matches!(number, Integer(_)))),
            ("FLOAT", [number]) => float(number).map(Value::Float),
            ("FIX", [Integer(integer)]) => Ok(Integer(*integer)),
            ("FIX", [Value::Float(float)]) if float.value() >= 0.0 => {
                word(Some(float.value() as i64))
            }
            ("REMAINDER", [Integer(left), Integer(right)]) => word(left.checked_rem(*right)),
            ("EXPT", [Integer(base), Integer(power @ 0..100)]) if (*base, *power) != (0, 0) => {
                word(base.checked_pow(*power as u32))
            }
            ("LEFTSHIFT", [Integer(bits @ 0..), Integer(places @ -35..=0)]) => {
                Ok(Integer(bits >> -places))
            }
            ("LEFTSHIFT", [Integer(bits @ 0..), Integer(places @ 1..35)])
                if bits >> (35 - places) == 0 =>
            {
                Ok(Integer(bits << places))
            }
            _ => Err(Stop::Decline("arithmetic whose result the language leaves open")),
        }
    }
}

pub(super) fn compare(left: &Value, right: &Value) -> Result<Ordering, Stop> {
    match (left, right) {
        (Integer(left), Integer(right)) => Ok(left.cmp(right)),
        _ => Ok(float(left)?.value().total_cmp(&float(right)?.value())),
    }
}

fn word(integer: Option<i64>) -> Evaluated {
    integer.filter(|integer| integer.unsigned_abs() < 1 << 35).map(Integer).ok_or(Stop::Error)
}

fn float(number: &Value) -> Result<Float, Stop> {
    match *number {
        Integer(integer) => Float::from_integer(integer),
        Value::Float(float) => Ok(float),
        _ => Err(Stop::Error),
    }
}

fn mixed(
    left: &Value,
    right: &Value,
    of_integers: fn(i64, i64) -> Option<i64>,
    of_floats: fn(Float, Float) -> Result<Float, Stop>,
) -> Evaluated {
    match (left, right) {
        (Integer(left), Integer(right)) => word(of_integers(*left, *right)),
        _ => of_floats(float(left)?, float(right)?).map(Value::Float),
    }
}

fn plus(left: &Value, right: &Value) -> Evaluated {
    mixed(left, right, i64::checked_add, Float::plus)
}

fn difference(left: &Value, right: &Value) -> Evaluated {
    mixed(left, right, i64::checked_sub, |left, right| left.plus(right.negated()))
}

fn times(left: &Value, right: &Value) -> Evaluated {
    mixed(left, right, i64::checked_mul, Float::times)
}

fn quotient(left: &Value, right: &Value) -> Evaluated {
    mixed(left, right, i64::checked_div, Float::quotient)
}

fn extreme(left: &Value, right: &Value, wanted: Ordering) -> Evaluated {
    let (winner, loser) =
        if compare(right, left)? == wanted { (right, left) } else { (left, right) };
    match (winner, loser) {
        (Integer(_), Value::Float(_)) => Err(Stop::Decline("an integer that outdoes a float")),
        _ => Ok(winner.clone()),
    }
}

fn bits(left: &Value, right: &Value, operation: fn(i64, i64) -> i64) -> Evaluated {
    match (left, right) {
        (Integer(left @ 0..), Integer(right @ 0..)) => Ok(Integer(operation(*left, *right))),
        _ => Err(Stop::Decline("the bits of a negative or floating number")),
    }
}
