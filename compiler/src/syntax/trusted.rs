//! Reads one definition of the library, in a tenth of the time that the full reader would take.
//!
//! The library's text is ours, so this has no errors to explain and no pasting to undo. A test has
//! the full reader confirm every definition, and every place in it.

use super::sexpr::Sexpr;
use super::{lists, literals};
use crate::{Dialect, Span};

/// The prefixes, the longer first, and the operators that they stand for.
const PREFIXES: [(&str, &str); 5] =
    [("'", "QUOTE"), ("#'", "FUNCTION"), ("`", "BACKQUOTE"), (",@", "COMMA-AT"), (",", "COMMA")];

/// The first S-expression of `text`, which stands at the start of `place`.
pub fn read(text: &str, place: Span) -> Option<Sexpr> {
    Reader { text, offset: 0, place }.datum()
}

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    place: Span,
}

impl<'a> Reader<'a> {
    fn datum(&mut self) -> Option<Sexpr> {
        self.skip_blanks();
        let start = self.offset;
        if self.takes("(") {
            return self.rest_of_list(start);
        }
        if let Some((_, name)) = PREFIXES.iter().find(|(prefix, _)| self.takes(prefix)) {
            let elements = vec![Sexpr::builtin(name, self.span_from(start)), self.datum()?];
            return Some(Sexpr::list(elements, self.span_from(start)));
        }
        let text = self.atom_text()?;
        let span = self.span_from(start);
        match text.as_bytes() {
            [b'"', ..] => Some(Sexpr::string(&literals::unescaped(text), span)),
            [b'#', ..] => literals::sharp(text, span).ok(),
            [b'|', ..] => literals::escaped_symbol(text, span).ok(),
            [b'$', b'$', ..] => Some(Sexpr::symbol(&text[3..text.len() - 1], span)),
            _ => lists::atom(text, span, Dialect::Roots).ok(),
        }
    }

    fn rest_of_list(&mut self, start: usize) -> Option<Sexpr> {
        let (mut elements, mut tail) = (Vec::new(), None);
        loop {
            self.skip_blanks();
            if self.takes(")") {
                return Some(Sexpr::dotted(elements, tail, self.span_from(start)));
            } else if self.takes(". ") {
                tail = Some(self.datum()?);
            } else {
                elements.push(self.datum()?);
            }
        }
    }

    fn atom_text(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let word = |from: usize| rest[from..].find([' ', '\n', '(', ')']).map(|end| from + end);
        let length = match *rest.as_bytes() {
            [mark @ (b'"' | b'|'), ..] => after_mark(rest, 1, mark)?,
            [b'$', b'$', mark, ..] => after_mark(rest, 3, mark)?,
            [b'#', b'\\', _, ..] => word(3)?,
            _ => word(1)?,
        };
        self.offset += length;
        Some(&rest[..length])
    }

    fn skip_blanks(&mut self) {
        loop {
            self.offset = self.text.len() - self.rest().trim_ascii_start().len();
            let Some(comment) = self.rest().strip_prefix(';') else { return };
            self.offset += 1 + comment.find('\n').unwrap_or(comment.len());
        }
    }

    fn takes(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token);
        self.offset += if is_next { token.len() } else { 0 };
        is_next
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn span_from(&self, start: usize) -> Span {
        let at = |offset: usize| self.place.start + offset as u32;
        Span { start: at(start), end: at(self.offset), ..self.place }
    }
}

/// The offset after the next `mark` that no backslash escapes.
fn after_mark(text: &str, mut offset: usize, mark: u8) -> Option<usize> {
    loop {
        match *text.as_bytes().get(offset)? {
            b'\\' => offset += 2,
            byte if byte == mark => return Some(offset + 1),
            _ => offset += 1,
        }
    }
}
