//! What `lisp15` has for programs of the time: characters, definitions as data, and leniency.

use super::value::Value::{self, Integer, Nil, Opaque, Pair, Symbol};
use super::{Evaluated, Machine, Stop};

pub(super) const NAMES: [&str; 7] =
    ["PACK", "CLEARBUFF", "MKNAM", "INTERN", "NUMOB", "LITER", "DIGIT"];

/// The primitives that are given extra arguments, with the number that each takes.
const ARITIES: [(&str, usize); 7] =
    [("ADD1", 1), ("SUB1", 1), ("MINUS", 1), ("CAR", 1), ("NULL", 1), ("CONS", 2), ("EQ", 2)];

impl Machine {
    pub(super) fn character_function(&mut self, name: &str, arguments: &[Value]) -> Evaluated {
        let character = arguments.first().and_then(character);
        match (name, arguments, character) {
            ("LITER", [_], _) => Ok(self.truth(character.is_some_and(char::is_alphabetic))),
            ("DIGIT", [_], _) => Ok(self.truth(character.is_some_and(char::is_numeric))),
            ("PACK", [_], Some(character)) if self.buffer.len() < 30 => {
                self.buffer.push(character);
                Ok(Nil)
            }
            ("PACK", [_], None) => Err(Stop::Error),
            ("CLEARBUFF", [], _) => {
                self.buffer.clear();
                Ok(Nil)
            }
            ("MKNAM", [], _) if !self.buffer.is_empty() => {
                Ok(Opaque(Some(std::mem::take(&mut self.buffer).into())))
            }
            ("INTERN", [Opaque(Some(name))], _) => Ok(Value::symbol(name)),
            ("NUMOB", [], _) if let Ok(number @ 0..1_000_000) = self.buffer.parse() => {
                self.buffer.clear();
                Ok(Integer(number))
            }
            _ => Err(Stop::Decline("an odd use of characters")),
        }
    }

    /// The `EXPR` of one of the program's functions, whose outermost cells may then be altered.
    pub(super) fn expr(&mut self, name: &str) -> Evaluated {
        let lambda = self.functions.get(name).ok_or(Stop::Decline("the EXPR of no function"))?;
        let mut rest = lambda.clone();
        while let Pair(index) = rest {
            self.heap.cells[index].is_constant = false;
            rest = self.heap.cells[index].cdr.clone();
        }
        Ok(lambda.clone())
    }

    pub(super) fn without_extras<'a>(&self, name: &str, arguments: &'a [Value]) -> &'a [Value] {
        let arity = ARITIES.iter().find(|(known, _)| self.is_lax() && *known == name);
        arity.and_then(|&(_, count)| arguments.get(..count)).unwrap_or(arguments)
    }
}

fn character(value: &Value) -> Option<char> {
    match value {
        Integer(digit) => char::from_digit(u32::try_from(*digit).ok()?, 10),
        Symbol(name) => name.parse().ok(),
        _ => None,
    }
}
