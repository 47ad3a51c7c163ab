//! Writes a search of a short constant list in place.
//!
//! ```text
//! (MEMBER X '(A B))  =>  (OR (EQ X 'A) (EQ X 'B))
//! ```

use super::expander::Expander;
use crate::Dialect;
use crate::forms::{At, Clause, Expr, Primitive};
use crate::quotation::quoted;
use crate::syntax::Sexpr;

/// A longer list is searched, since each comparison takes two words of code.
const MOST_COMPARISONS: usize = 16;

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
}
