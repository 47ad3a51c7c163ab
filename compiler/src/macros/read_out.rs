//! Reads an expansion out of the core of a 704. Each part that came from the call keeps its place
//! in the text, and the others get the place of the whole call.

use lisp704_runtime::{Core, Kind as Type, Object};

use super::namer::Namer;
use super::transfer::{GUARD, Origins, elements};
use crate::stack::with_stack;
use crate::syntax::{Kind, MAX_NESTING, MAX_TOKENS, Sexpr};
use crate::{Span, names};

/// The indicator under which a macro of the library suggests a name for a symbol that it has made.
const HINT: &str = "%HINT";

/// Why a value cannot be made part of a program.
pub enum Unfit {
    /// It is too large or too deep, or it is circular.
    Endless,
    /// It holds this, which has no written form.
    Unwritable(u16),
}

pub struct Reader<'a> {
    pub core: Core<'a>,
    pub origins: &'a Origins,
    pub namer: &'a mut Namer,
    pub call: Span,
    /// How many atoms and lists have been read.
    pub size: usize,
}

impl Reader<'_> {
    pub fn read(&mut self, value: u16) -> Result<Sexpr, Unfit> {
        self.datum(value, None, 0)
    }

    fn datum(&mut self, value: u16, written: Option<Span>, depth: usize) -> Result<Sexpr, Unfit> {
        self.size += 1;
        if self.size > MAX_TOKENS || depth > MAX_NESTING {
            return Err(Unfit::Endless);
        }
        let span = written.or(self.origins.of(value, self.call)).unwrap_or(self.call);
        let kind = match self.core.kind(value) {
            Type::Cell => return with_stack(|| self.list(value, depth)),
            Type::Nil => Kind::Symbol("NIL".into()),
            Type::Integer(integer) => Kind::Integer(integer),
            Type::Float(word) => Kind::Float(word),
            Type::Symbol if let Some(object) = self.core.object(value) => {
                return self.object(object, span, depth).unwrap_or(Err(Unfit::Unwritable(value)));
            }
            Type::Symbol => self.symbol(value).ok_or(Unfit::Unwritable(value))?,
            _ => return Err(Unfit::Unwritable(value)),
        };
        Ok(Sexpr { kind, span })
    }

    fn list(&mut self, first: u16, depth: usize) -> Result<Sexpr, Unfit> {
        let (origins, call) = (self.origins, self.call);
        let (mut elements, mut rest) = (Vec::new(), first);
        while let (Type::Cell, Some((car, cdr))) = (self.core.kind(rest), self.core.halves(rest)) {
            // An operator that the macro supplied may by chance be among the operands too.
            let written = origins.of_element(rest, call).or((rest == first).then_some(call));
            elements.push(self.datum(car, written, depth + 1)?);
            rest = cdr;
        }
        let tail = self.datum(rest, None, depth + 1)?;
        Ok(Sexpr::dotted(elements, Some(tail), origins.of_list(first, call).unwrap_or(call)))
    }

    fn object(&mut self, object: Object, span: Span, depth: usize) -> Option<Result<Sexpr, Unfit>> {
        Some(match object {
            Object::Character(character) => Ok(Sexpr::character(character, span)),
            Object::String(text) => Ok(Sexpr::string(&text, span)),
            Object::Vector(values) => {
                let element = |value| with_stack(|| self.datum(value, None, depth + 1));
                let elements: Result<_, _> = values.into_iter().map(element).collect();
                elements.map(|elements| Sexpr::vector(elements, span))
            }
            _ => return None,
        })
    }

    fn symbol(&mut self, value: u16) -> Option<Kind> {
        let core = self.core;
        let name = names::restore(&core.name(value)?);
        if core.is_uninterned(value) {
            let is_hint = |it: &u16| core.name(*it).is_some_and(|it| *it == *names::mangle(HINT));
            let hint =
                elements(core, core.association_list(value)?).skip_while(|it| !is_hint(it)).nth(1);
            let hint = hint.and_then(|hint| Some(names::restore(&core.name(hint)?)));
            return Some(Kind::Symbol(self.namer.name(value, name, hint)));
        }
        Some(match name.strip_prefix(GUARD).filter(|rest| names::is_private(rest)) {
            Some(own) => Kind::Symbol(own.into()),
            None if names::is_private(&name) => Kind::Builtin(name[1..].into()),
            None => Kind::Symbol(name.into()),
        })
    }
}
