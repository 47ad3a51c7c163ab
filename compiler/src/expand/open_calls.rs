//! Calls of the library that are made cheaper by what their operands are seen to be.
//!
//! ```text
//! (MEMBER X '(A B))             =>  (OR (EQ X 'A) (EQ X 'B))
//! (MAPLIST L (FUNCTION SHOW))   =>  the same, with a closure that keeps no dynamic bindings
//! ```

use super::expander::Expander;
use crate::Dialect;
use crate::forms::{At, Clause, Expr, Primitive};
use crate::quotation::quoted;
use crate::syntax::Sexpr;

/// A longer list is searched, since each comparison takes two words of code.
const MOST_COMPARISONS: usize = 16;

/// These call the functions that they are given, and neither keep them nor bind any variable.
pub const FUNCTIONALS: [&str; 7] =
    ["MAP", "MAPCAR", "MAPCON", "MAPLIST", "PROP", "SASSOC", "SEARCH"];

impl Expander<'_> {
    /// The call of `MEMBER`, if `list` is a constant of a few symbols. In `roots` it yields a tail.
    pub fn member_of_constant(&mut self, item: &Sexpr, list: &Sexpr, at: At) -> Option<Expr> {
        let symbols = quoted(list)?.elements()?;
        if self.dialect == Dialect::Roots
            || symbols.len() > MOST_COMPARISONS
            || symbols.iter().any(|symbol| symbol.name().is_none())
        {
            return None;
        }
        let item = self.expression(item);
        let (bindings, item) = self.evaluate_first(vec![item], at);
        let clauses = symbols.iter().map(|symbol| {
            let symbol = at.constant(self.data(symbol));
            let test = at.primitive(Primitive::Eq, [item[0].clone(), symbol]);
            Clause { test, body: Some(at.symbol("T")) }
        });
        let clauses = clauses.collect();
        Some(at.bind(bindings, at.cond(clauses, self.falsehood(at))))
    }

    /// The operands of one of the [`FUNCTIONALS`]. It calls a `FUNCTION` among them while the
    /// bindings that are in force here still are, so the closure need not put them back.
    pub fn functional_operands(&mut self, operands: &[Sexpr]) -> Vec<Expr> {
        let expand = |operand: &Sexpr| {
            let head = operand.elements().and_then(<[Sexpr]>::first).and_then(Sexpr::name);
            self.scope.is_called_in_place = head == Some("FUNCTION");
            let value = self.expression(operand);
            self.scope.is_called_in_place = false;
            value
        };
        operands.iter().map(expand).collect()
    }
}
