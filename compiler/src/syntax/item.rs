//! The notations, and the top-level items that they are read as.

use super::sexpr::Sexpr;
use crate::source::Span;

/// Marks a name as the library's, so that a builtin can be written down and read back.
pub(super) const LIBRARY_PREFIX: &str = "LIBRARY:";

/// The ways of writing a program down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// S-expression forms: `(CONS 'A '(B))`.
    Forms,
    /// An EVALQUOTE deck: `CONS (A (B))`.
    Deck,
    /// M-expressions: `cons[A; (B)]`.
    MExpressions,
}

/// A top-level item.
#[derive(Clone, Debug)]
pub enum Item {
    /// A form to evaluate, or a definition.
    Form(Sexpr),
    /// A pair from an EVALQUOTE deck.
    Doublet {
        /// A symbol, or a `LAMBDA` or `LABEL` expression.
        function: Sexpr,
        /// A proper list, or `NIL`.
        arguments: Sexpr,
        /// Where the two were written.
        span: Span,
    },
}

impl Item {
    /// Where the item was written.
    pub fn span(&self) -> Span {
        match self {
            Self::Form(form) => form.span,
            Self::Doublet { span, .. } => *span,
        }
    }
}

/// The runs of letters and digits. No notation ends a name inside such a run.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
}
