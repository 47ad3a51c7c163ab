//! What is known of a value: its kinds, its range if an integer, its arity if a closure.

use crate::ir::{Constant, Kinds, MAX_INTEGER, MAX_SMALL_INTEGER, Operator, SymbolId, Test};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Type {
    pub kinds: Kinds,
    /// The bounds of those of its values that are integers.
    pub low: i64,
    pub high: i64,
    /// Those of its values that are cells are all closures of so many parameters.
    pub takes: Option<u16>,
    /// Those of its values that are cells may have been made with a float somewhere within them.
    pub holds_floats: bool,
    /// The one symbol, besides `NIL` and `F`, that is among its values.
    pub symbol: Option<SymbolId>,
}

impl Type {
    /// No value: the code is not reached, or fails.
    pub const NEVER: Self = Self::of(Kinds::NONE);

    pub const fn of(kinds: Kinds) -> Self {
        let (low, high) = (-MAX_INTEGER, MAX_INTEGER);
        Self { kinds, low, high, takes: None, holds_floats: false, symbol: None }
    }

    /// Any value at all, or any that leads to no float.
    pub fn any(has_floats: bool) -> Self {
        let kinds = if has_floats { Kinds::ANY } else { Kinds::ANY - Kinds::FLOAT };
        Self { holds_floats: has_floats, ..Self::of(kinds) }
    }

    pub fn cell(holds_floats: bool) -> Self {
        Self { holds_floats, ..Self::of(Kinds::CELL) }
    }

    pub fn integers(low: i64, high: i64) -> Self {
        Self::of(Kinds::INTEGER).between(low, high)
    }

    /// What a constant is by itself, without a look at the function or the list that it stands for.
    pub fn constant(constant: Constant) -> Self {
        match constant {
            Constant::Integer(integer) => Self::integers(integer, integer),
            Constant::Symbol(id) => Self { symbol: Some(id), ..Self::of(constant.kind()) },
            _ => Self::of(constant.kind()),
        }
    }

    pub fn closure(arity: usize) -> Self {
        Self { takes: u16::try_from(arity).ok(), ..Self::of(Kinds::CELL) }
    }

    pub fn is_never(self) -> bool {
        self.kinds.is_empty()
    }

    pub fn is_integer(self) -> bool {
        self.kinds == Kinds::INTEGER
    }

    pub fn is_float(self) -> bool {
        self.kinds == Kinds::FLOAT
    }

    pub fn leads_to_floats(self) -> bool {
        self.holds_floats || self.kinds.overlaps(Kinds::FLOAT)
    }

    /// Whether none of its values is a number in a box, so that `EQ` compares them all.
    pub fn has_no_boxes(self) -> bool {
        let small = -MAX_SMALL_INTEGER <= self.low && self.high <= MAX_SMALL_INTEGER;
        !self.kinds.overlaps(if small { Kinds::FLOAT } else { Kinds::NUMBER })
    }

    pub fn join(self, other: Self) -> Self {
        let both = |kinds| [self, other].into_iter().filter(move |each| each.kinds.overlaps(kinds));
        let takes = both(Kinds::CELL).map(|each| each.takes);
        let symbols = both(Kinds::OTHER_SYMBOL).map(|each| each.symbol);
        Self {
            kinds: self.kinds | other.kinds,
            low: both(Kinds::INTEGER).map(|each| each.low).min().unwrap_or(-MAX_INTEGER),
            high: both(Kinds::INTEGER).map(|each| each.high).max().unwrap_or(MAX_INTEGER),
            takes: takes.reduce(|left, right| left.filter(|_| left == right)).flatten(),
            holds_floats: both(Kinds::CELL).any(|each| each.holds_floats),
            symbol: symbols.reduce(|left, right| left.filter(|_| left == right)).flatten(),
        }
    }

    /// Includes the other type. Yields whether that changed it.
    pub fn grow(&mut self, other: Self) -> bool {
        let joined = self.join(other);
        std::mem::replace(self, joined) != joined
    }

    /// Rounds the range out to the few bounds that change the code. That ends the iteration,
    /// and keeps one function's code from depending on the constants in another.
    pub fn widened(self) -> Self {
        let low = [1, 0, -MAX_SMALL_INTEGER].into_iter().find(|&bound| bound <= self.low);
        let high = if self.high <= MAX_SMALL_INTEGER { MAX_SMALL_INTEGER } else { MAX_INTEGER };
        Self { low: low.unwrap_or(-MAX_INTEGER), high, ..self }
    }

    pub fn only(self, kinds: Kinds) -> Self {
        Self { kinds: self.kinds & kinds, ..self }.join(Self::NEVER)
    }

    /// The result of arithmetic, where it does not fail.
    pub fn arithmetic(operator: Operator, left: Self, right: Self) -> Self {
        let [left, right] = [left, right].map(|operand| operand.only(Kinds::NUMBER));
        if left.is_never() || right.is_never() {
            return Self::NEVER;
        }
        let floats = Self::of((left.kinds | right.kinds) & Kinds::FLOAT);
        if !(left.kinds & right.kinds).overlaps(Kinds::INTEGER) {
            return floats;
        }
        let (low, high) = Self::exact_range(operator, left, right);
        let clamp = |bound: i128| bound.clamp((-MAX_INTEGER).into(), MAX_INTEGER.into()) as i64;
        floats.join(Self::integers(clamp(low), clamp(high)))
    }

    /// The bounds of arithmetic on integers, were words wide enough.
    pub fn exact_range(operator: Operator, left: Self, right: Self) -> (i128, i128) {
        let dividend = (i128::from(left.low.min(0)), i128::from(left.high.max(0)));
        match operator {
            Operator::Remainder => {
                let most = i128::from(right.low.abs().max(right.high.abs()).max(1) - 1);
                (dividend.0.max(-most), dividend.1.min(most))
            }
            Operator::Quotient if right.low == 0 => dividend,
            Operator::Quotient if right.low < 0 => {
                let most = dividend.1.max(-dividend.0);
                (-most, most)
            }
            _ => {
                let corners = [left.low, left.high].map(|x| [(x, right.low), (x, right.high)]);
                let results =
                    corners.as_flattened().iter().flat_map(|&(x, y)| operator.apply(x, y));
                results.fold((i128::MAX, i128::MIN), |(low, high), x| (low.min(x), high.max(x)))
            }
        }
    }

    /// What the operands of a test must be for it to come out so. If it cannot, one is `NEVER`.
    pub fn refine(test: Test, holds: bool, [x, y]: [Self; 2]) -> [Self; 2] {
        let numbers = [x.only(Kinds::NUMBER), y.only(Kinds::NUMBER)];
        let integers = numbers.iter().all(|number| number.is_integer());
        match (test, holds) {
            (Test::Is { kinds, .. }, true) => [x.only(kinds), y],
            (Test::Is { kinds, .. }, false) => [x.only(Kinds::ANY - kinds), y],
            (Test::Takes(count), true) if x.takes.is_some_and(|takes| takes != count) => {
                [Self::NEVER, y]
            }
            (Test::Takes(count), true) => [Self { takes: Some(count), ..x }.only(Kinds::CELL), y],
            (Test::Takes(count), false) if x.takes == Some(count) => [x.only(Kinds::ATOM), y],
            (Test::Eq | Test::Eql, true) => [x.meet(y), y.meet(x)],
            (Test::Same, true) if !(x.kinds | y.kinds).overlaps(Kinds::FLOAT) => {
                [x.meet(y), y.meet(x)]
            }
            // Equal integers in different boxes are not `EQ`.
            (Test::Eq, false) if !x.has_no_boxes() && !y.has_no_boxes() => [x, y],
            (Test::Eq | Test::Eql | Test::Same, false) => [x.without(y), y.without(x)],
            (Test::NumberEqual | Test::IntegerEqual, _) if integers => {
                Self::refine(Test::Eql, holds, numbers)
            }
            (Test::Greater, _) => {
                let [y, x] = Self::refine(Test::Less, holds, [y, x]);
                [x, y]
            }
            (Test::Less | Test::IntegerLess, _) if integers => {
                let [x, y] = numbers;
                match holds {
                    true => [x.between(x.low, y.high - 1), y.between(x.low + 1, y.high)],
                    false => [x.between(y.low, x.high), y.between(y.low, x.high)],
                }
            }
            (Test::NumberEqual | Test::Less, _) => numbers,
            _ => [x, y],
        }
    }

    /// Those of its values that are of the other's kinds and in its range.
    pub fn meet(self, other: Self) -> Self {
        self.only(other.kinds).between(other.low, other.high)
    }

    /// Whether the other is a single symbol, and is the only one of its kind that this may be.
    pub fn has_only(self, other: Self) -> bool {
        other.kinds == Kinds::OTHER_SYMBOL && other.symbol.is_some() && self.symbol == other.symbol
    }

    /// Less the one symbol that the other is, or the one integer if that narrows the range.
    fn without(self, other: Self) -> Self {
        if self.has_only(other) {
            return self.only(Kinds::ANY - Kinds::OTHER_SYMBOL);
        }
        if !other.is_integer() || other.low != other.high {
            return self;
        }
        let step = |bound: i64| i64::from(bound == other.low);
        self.between(self.low + step(self.low), self.high - step(self.high))
    }

    fn between(self, low: i64, high: i64) -> Self {
        let narrowed = Self { low: self.low.max(low), high: self.high.min(high), ..self };
        let none = narrowed.low > narrowed.high;
        narrowed.only(if none { Kinds::ANY - Kinds::INTEGER } else { Kinds::ANY })
    }
}
