//! S-expressions, as every notation is read.

use std::rc::Rc;

use crate::source::Span;

/// An S-expression and the text that it came from.
#[derive(Clone, Debug)]
pub struct Sexpr {
    /// What it is.
    pub kind: Kind,
    /// Where it was written.
    pub span: Span,
}

/// The kinds of S-expression.
#[derive(Clone, Debug)]
pub enum Kind {
    /// A symbol, folded to upper case unless it was escaped. `()` is read as the symbol `NIL`.
    Symbol(Rc<str>),
    /// A name that the reader supplied, as for an infix operator. In operator position it means
    /// the library's function or special form, whatever the program defines or binds.
    /// A backquote, `,` and `,@` are read as lists headed by `BACKQUOTE`, `COMMA` and `COMMA-AT`.
    Builtin(Rc<str>),
    /// An integer of at most 35 bits and a sign.
    Integer(i64),
    /// A normalised floating-point word of the 704.
    Float(u64),
    /// One or more elements, and the atom after the dot unless that is `NIL`.
    /// Lists are flat, so that a long one is not a deep one: `(A . (B))` is `(A B)`.
    List(Rc<[Sexpr]>, Option<Rc<Sexpr>>),
}

/// A constant of `roots` that is neither a symbol nor a number. It evaluates to itself.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Literal<'a> {
    /// `"text"`
    String(&'a str),
    /// `#\a`
    Character(char),
    /// `#(a b c)`
    Vector(&'a [Sexpr]),
}

// A literal is a `Kind::Builtin` whose name starts with one of these, or a list headed by one.
const STRING_MARK: &str = "\"";
const CHARACTER_MARK: &str = "#\\";
const VECTOR_MARK: &str = "#(";

impl Sexpr {
    /// The string of these characters.
    pub fn string(text: &str, span: Span) -> Self {
        Self::builtin(&format!("{STRING_MARK}{text}"), span)
    }

    /// A character as a value.
    pub fn character(character: char, span: Span) -> Self {
        Self::builtin(&format!("{CHARACTER_MARK}{character}"), span)
    }

    /// The vector of these elements.
    pub fn vector(mut elements: Vec<Self>, span: Span) -> Self {
        elements.insert(0, Self::builtin(VECTOR_MARK, span));
        Self::list(elements, span)
    }

    /// The string, character or vector that this is. Ask this before looking at `kind`.
    pub fn literal(&self) -> Option<Literal<'_>> {
        match &self.kind {
            Kind::Builtin(name) => match name.strip_prefix(CHARACTER_MARK) {
                Some(character) => character.chars().next().map(Literal::Character),
                None => name.strip_prefix(STRING_MARK).map(Literal::String),
            },
            Kind::List(elements, None) => {
                let (head, elements) = elements.split_first()?;
                head.is_builtin(VECTOR_MARK).then_some(Literal::Vector(elements))
            }
            _ => None,
        }
    }

    /// Whether this is a symbol such as `:TEST`.
    pub fn is_keyword(&self) -> bool {
        matches!(&self.kind, Kind::Symbol(name) if name.len() > 1 && name.starts_with(':'))
    }

    /// The symbol of that name.
    pub fn symbol(name: &str, span: Span) -> Self {
        Self { kind: Kind::Symbol(name.into()), span }
    }

    /// The library's function or special form of that name.
    pub fn builtin(name: &str, span: Span) -> Self {
        Self { kind: Kind::Builtin(name.into()), span }
    }

    /// A proper list, which is `NIL` if there are no elements.
    pub fn list(elements: Vec<Self>, span: Span) -> Self {
        Self::dotted(elements, None, span)
    }

    /// A list of `elements` followed by `tail`, made flat if that is a list or `NIL`.
    pub fn dotted(mut elements: Vec<Self>, tail: Option<Self>, span: Span) -> Self {
        let tail = match tail {
            Some(vector) if vector.literal().is_some() => Some(Rc::new(vector)),
            Some(Self { kind: Kind::List(more, tail), .. }) => {
                elements.extend(more.iter().cloned());
                tail
            }
            atom => atom.filter(|atom| !atom.is_nil()).map(Rc::new),
        };
        match tail {
            None if elements.is_empty() => Self::symbol("NIL", span),
            Some(atom) if elements.is_empty() => Rc::unwrap_or_clone(atom),
            _ => Self { kind: Kind::List(elements.into(), tail), span },
        }
    }

    /// The name of a symbol or a builtin.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Symbol(name) | Kind::Builtin(name) if self.literal().is_none() => Some(name),
            _ => None,
        }
    }

    /// The elements of a proper list; `NIL` has none.
    pub fn elements(&self) -> Option<&[Self]> {
        match &self.kind {
            Kind::List(elements, None) if self.literal().is_none() => Some(elements),
            _ => self.is_nil().then_some(&[]),
        }
    }

    /// Whether this is `NIL`.
    pub fn is_nil(&self) -> bool {
        self.name() == Some("NIL")
    }

    /// Whether this is the builtin of that name.
    pub fn is_builtin(&self, name: &str) -> bool {
        matches!(&self.kind, Kind::Builtin(own) if **own == *name)
    }

    /// The name that a proper list starts with.
    pub(crate) fn head_name(&self) -> Option<&str> {
        self.elements()?.first()?.name()
    }

    /// This S-expression and every one inside it, in the order of the text.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let sexpr = pending.pop()?;
            if let Kind::List(elements, tail) = &sexpr.kind {
                pending.extend(elements.iter().chain(tail.as_deref()).rev());
            }
            Some(sexpr)
        })
    }
}

/// A call of the library's function or special form `name`.
pub(crate) fn call(name: &str, mut operands: Vec<Sexpr>, span: Span) -> Sexpr {
    operands.insert(0, Sexpr::builtin(name, span));
    Sexpr::list(operands, span)
}
