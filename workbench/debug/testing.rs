//! Tests a breakpoint's condition where the program stands.

use lisp704_compiler::syntax::{self, Sexpr};
use lisp704_compiler::{Dialect, Held, demangle};
use lisp704_runtime::Kind;

use super::condition::{Operand, Test};
use super::cursor::VALUE_WIDTH;
use super::debugger::Debugger;
use super::operand::Thing;
use super::reply::{Reply, mistake};
use super::store::Store;
use super::variables::Value;

/// More cells than core has, so that only a circular list can have as many.
const MOST_CELLS: usize = 100_000;

/// A value, and the integer that its bits spell if it came from a register or a word.
struct Found {
    value: Value,
    bits: Option<i64>,
}

impl Debugger<'_> {
    pub(super) fn holds(&self, test: &Test) -> Reply<bool> {
        let both = |[one, other]: &[Operand; 2]| Reply::Ok([self.find(one)?, self.find(other)?]);
        Ok(match test {
            Test::All(tests) => {
                tests.iter().try_fold(true, |all, test| Reply::Ok(all && self.holds(test)?))?
            }
            Test::Any(tests) => {
                tests.iter().try_fold(false, |any, test| Reply::Ok(any || self.holds(test)?))?
            }
            Test::Not(test) => !self.holds(test)?,
            Test::IsTrue(operand) => match self.symbol(&self.find(operand)?.value).as_deref() {
                Some("NIL") => false,
                Some("F") => self.subject.dialect != Some(Dialect::Paper),
                _ => true,
            },
            Test::IsAtom(operand) => self.follow("A", self.find(operand)?.value).is_err(),
            Test::IsNumber(operand) => self.number(&self.find(operand)?.value).is_some(),
            Test::Eq(operands) | Test::Equal(operands) => {
                let [one, other] = both(operands)?;
                // `$ir2 == 5` holds if the register's bits are 5, as well as if it points at a 5.
                let spells = |word: &Found, number: &Found| {
                    word.bits.is_some()
                        && word.bits.map(|bits| bits as f64) == self.number(&number.value)
                };
                spells(&one, &other)
                    || spells(&other, &one)
                    || match test {
                        Test::Eq(_) => self.is_same(&one.value, &other.value),
                        _ => self.is_equal(one.value, other.value),
                    }
            }
            Test::Order(order, operands) => {
                let [one, other] = both(operands)?.map(|Found { value, bits }| {
                    let number = self.number(&value).or(bits.map(|bits| bits as f64));
                    number.ok_or_else(|| {
                        mistake(format!(
                            "`{}` is not a number",
                            self.spell_value(&value, VALUE_WIDTH)
                        ))
                    })
                });
                one?.partial_cmp(&other?) == Some(*order)
            }
        })
    }

    fn find(&self, operand: &Operand) -> Reply<Found> {
        let value = match operand {
            Operand::Constant(datum) => Value::Quoted(datum.clone()),
            Operand::Thing(text) => match self.thing(text)? {
                Thing::Value(value) => value,
                Thing::Store(store) => return Ok(self.stored(store)),
            },
            Operand::Half(path, cell) => {
                self.follow(path, self.find(cell)?.value).map_err(|atom| {
                    mistake(format!("`{}` is an atom", self.spell_value(&atom, VALUE_WIDTH)))
                })?
            }
        };
        Ok(Found { value, bits: None })
    }

    fn stored(&self, store: Store) -> Found {
        let word = self.read(store);
        let bits = emu704::word::to_integer(word);
        let held = match self.as_lisp(store, word, 1) {
            Some(_) if !matches!(store, Store::Index(1)) => {
                Held::Pointer(self.pointer_in(store, word))
            }
            _ => Held::Integer(bits),
        };
        Found { value: Value::Held(held, None), bits: Some(bits) }
    }

    fn is_same(&self, one: &Value, other: &Value) -> bool {
        matches!((one, other), (Value::Held(one, _), Value::Held(other, _)) if one == other)
            || self.number(one).is_some_and(|number| Some(number) == self.number(other))
            || self.symbol(one).is_some_and(|name| Some(name) == self.symbol(other))
    }

    fn is_equal(&self, one: Value, other: Value) -> bool {
        let mut pending = vec![[one, other]];
        for _ in 0..MOST_CELLS {
            let Some(pair) = pending.pop() else { break };
            if self.is_same(&pair[0], &pair[1]) {
                continue;
            }
            for half in ["D", "A"] {
                let [Ok(one), Ok(other)] = pair.clone().map(|value| self.follow(half, value))
                else {
                    return false;
                };
                pending.push([one, other]);
            }
        }
        true
    }

    /// Every number of the 704's is exactly one of these.
    fn number(&self, value: &Value) -> Option<f64> {
        let float = match value {
            Value::Held(Held::Float(word), _)
            | Value::Quoted(Sexpr { kind: syntax::Kind::Float(word), .. }) => Some(*word),
            Value::Held(Held::Pointer(pointer), _) => {
                match self.engine.session()?.core().kind(*pointer) {
                    Kind::Float(word) => Some(word),
                    _ => None,
                }
            }
            _ => None,
        };
        float.map(syntax::float_value).or_else(|| Some(self.integer(value.clone())? as f64))
    }

    fn symbol(&self, value: &Value) -> Option<String> {
        match value {
            Value::Quoted(datum) => datum.name().map(str::to_owned),
            Value::Held(Held::Pointer(pointer), _) => {
                Some(demangle(&self.engine.session()?.core().name(*pointer)?))
            }
            Value::Held(..) => None,
        }
    }
}
