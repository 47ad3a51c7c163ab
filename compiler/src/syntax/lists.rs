//! Builds S-expressions from a logical line, in any dialect's way of writing lists.

use std::ops::Range;

use pest::Parser;
use pest::iterators::Pair;

use super::item::LIBRARY_PREFIX;
use super::limits::MAX_NESTING;
use super::pasted::upper_case;
use super::report::{Report, error, too_deep, warning};
use super::sexpr::{Kind, Sexpr};
use super::shape::Shape;
use super::{constructions, foreign, literals, number};
use crate::dialect::Dialect;
use crate::source::{Diagnostic, Span};
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/sexpr.pest"]
    pub(super) struct Grammar;
}

/// The S-expressions in a range of `text`, which already lies `depth` levels deep.
pub(super) fn read(
    text: &str,
    range: Range<usize>,
    depth: usize,
    shape: Shape,
    report: &mut Report,
) -> Result<Vec<Sexpr>, Diagnostic> {
    let rule = match shape.lists {
        Dialect::Paper => Rule::paper_line,
        Dialect::Lisp15 => Rule::lisp15_line,
        Dialect::Roots => Rule::roots_line,
    };
    let parts = Grammar::parse(rule, &text[range.clone()]).map_err(|_| {
        error("this is not an S-expression", report.span(range.clone()), "cannot be read")
    })?;
    let mut builder = Builder { base: range.start, shape, report };
    let parts = parts.filter(|part| part.as_rule() != Rule::EOI);
    parts.map(|part| builder.datum(part, Place { depth, quoted: false, backquotes: 0 })).collect()
}

/// The number or symbol that a word, or a phrase of the paper's, stands for.
pub(super) fn atom(text: &str, span: Span, dialect: Dialect) -> Result<Sexpr, Diagnostic> {
    let name = match text.contains(char::is_whitespace) {
        true => upper_case(&text.split_whitespace().collect::<Vec<_>>().join(" ")),
        false => upper_case(text),
    };
    let kind = match number::parse(&name, dialect) {
        Some(Ok(number)) => number,
        Some(Err(number::BadNumeral(message, note))) => {
            return Err(error(message, span, "cannot be held").with_note(note));
        }
        None if text == "λ" => Kind::Symbol("LAMBDA".into()),
        None => match name.strip_prefix(LIBRARY_PREFIX).filter(|name| is_offered(name)) {
            Some(name) => Kind::Builtin(name.into()),
            None => Kind::Symbol(name.into()),
        },
    };
    Ok(Sexpr { kind, span })
}

/// Whether `LIBRARY:name` may be written. A hidden function checks nothing, so it may not.
fn is_offered(name: &str) -> bool {
    !name.is_empty() && !name.starts_with('%')
}

/// Where an S-expression stands.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    quoted: bool,
    /// How many backquotes around it are not yet answered by a comma.
    backquotes: usize,
}

struct Builder<'a> {
    /// The offset of the line in the text.
    base: usize,
    shape: Shape,
    report: &'a mut Report,
}

impl Builder<'_> {
    fn datum(&mut self, part: Pair<Rule>, place: Place) -> Result<Sexpr, Diagnostic> {
        let (span, text) = (self.span(&part), part.as_str());
        let is_roots = self.shape.lists == Dialect::Roots;
        match part.as_rule() {
            Rule::paper_list | Rule::lisp15_list | Rule::roots_list => {
                let mut elements = Vec::new();
                let tail = self.list(part, place, &mut elements)?;
                Ok(Sexpr::dotted(elements, tail, span))
            }
            Rule::paper_quoted | Rule::lisp15_quoted | Rule::roots_quoted => {
                self.quoted(part, place)
            }
            Rule::vector => {
                let mut elements = Vec::new();
                match self.list(part, Place { quoted: true, ..place }, &mut elements)? {
                    Some(tail) => Err(misplaced_dot(tail.span)),
                    None => Ok(Sexpr::vector(elements, span)),
                }
            }
            Rule::construction => {
                let list = part.into_inner().next().expect("the grammar has a list here");
                let contents = self.datum(list, Place { quoted: true, ..place })?;
                let is_form = !place.quoted && place.backquotes == 0;
                constructions::form(text, &contents, span, is_form)
            }
            Rule::roots_word if text.contains(['|', '\\']) => literals::escaped_symbol(text, span),
            Rule::word | Rule::roots_word | Rule::phrase => {
                let text = if is_roots { literals::without_package(text) } else { text };
                let atom = atom(text, span, self.shape.dialect)?;
                self.check_atom(&atom, place)?;
                Ok(atom)
            }
            Rule::literal => {
                let mut name = text["$$".len()..].chars();
                name.next();
                name.next_back();
                match name.as_str() {
                    "" => Err(error("an atom cannot be empty", span, "no characters")),
                    name => Ok(Sexpr::symbol(&upper_case(name), span)),
                }
            }
            Rule::string if is_roots => Ok(literals::string(text, span, self.report)),
            Rule::string => Err(foreign::string(span)),
            Rule::sharp if is_roots => literals::sharp(text, span),
            Rule::sharp => {
                let before_list = part.get_input()[part.as_span().end()..].starts_with('(');
                Err(foreign::sharp_outside_roots(text, span, before_list))
            }
            Rule::comma => Err(misplaced_comma(span)),
            Rule::dot => Err(misplaced_dot(span)),
            _ => Err(foreign::stray(text.chars().next().unwrap_or(' '), span, self.shape.lists)),
        }
    }

    /// `'x` is `(QUOTE x)`, `#'f` is `(FUNCTION f)`, and likewise backquote and its commas.
    fn quoted(&mut self, quoted: Pair<Rule>, mut place: Place) -> Result<Sexpr, Diagnostic> {
        let (whole, was_quoted) = (self.span(&quoted), place.quoted);
        let mut heads = Vec::new();
        for part in quoted.into_inner() {
            let span = self.span(&part);
            match part.as_rule() {
                Rule::quote => {
                    place.quoted = true;
                    heads.push(Sexpr::builtin("QUOTE", span));
                }
                Rule::function => heads.push(Sexpr::builtin("FUNCTION", span)),
                Rule::backquote if self.shape.lists != Dialect::Roots => {
                    return Err(foreign::backquote(span));
                }
                Rule::backquote => {
                    place.backquotes += 1;
                    heads.push(Sexpr::builtin("BACKQUOTE", span));
                }
                Rule::comma | Rule::splice if place.backquotes == 0 => {
                    return Err(foreign::comma(span));
                }
                Rule::splice if heads.last().is_some_and(|it| it.is_builtin("BACKQUOTE")) => {
                    return Err(misplaced_splice(span));
                }
                rule @ (Rule::comma | Rule::splice) => {
                    place = Place { quoted: false, backquotes: place.backquotes - 1, ..place };
                    let name = if rule == Rule::comma { "COMMA" } else { "COMMA-AT" };
                    heads.push(Sexpr::builtin(name, span));
                }
                // It is a constant with or without the quote.
                Rule::construction if matches!(&heads[..], [it] if it.is_builtin("QUOTE")) => {
                    return self.datum(part, Place { quoted: was_quoted, ..place });
                }
                _ => {
                    let datum = self.datum(part, place)?;
                    return Ok(heads.into_iter().rfold(datum, |datum, head| {
                        let span = head.span.to(datum.span);
                        Sexpr::list(vec![head, datum], span)
                    }));
                }
            }
            place = deeper(place, span)?;
        }
        let span = heads.last().map_or(whole, |head| head.span);
        Err(error("nothing follows this quote", span, "expected an atom or a list after it"))
    }

    /// Adds a list's elements to `elements`, and returns what follows its last dot.
    fn list(
        &mut self,
        list: Pair<Rule>,
        place: Place,
        elements: &mut Vec<Sexpr>,
    ) -> Result<Option<Sexpr>, Diagnostic> {
        let list_span = self.span(&list);
        let mut place = deeper(place, Span { end: list_span.start + 1, ..list_span })?;
        let first = elements.len();
        let needs_commas = self.shape.lists == Dialect::Paper;
        let mut comma = None;
        let mut parts = list.into_inner();
        while let Some(part) = parts.next() {
            let span = self.span(&part);
            let previous = elements[first..].last().filter(|_| comma.is_none());
            match (part.as_rule(), previous) {
                (Rule::comma, Some(_)) if needs_commas => comma = Some(span),
                (Rule::dot, Some(_)) => {
                    return match (parts.next(), parts.next()) {
                        (Some(tail), None) => self.tail(tail, place, elements),
                        _ => Err(misplaced_dot(span)),
                    };
                }
                (Rule::string, _)
                    if !(place.quoted && self.shape.lists == Dialect::Roots)
                        && is_documentation(&elements[first..], parts.peek().is_some()) =>
                {
                    comma = None;
                }
                (_, previous) => {
                    let previous = previous.map(|element| element.span);
                    let element = self.datum(part, place)?;
                    if let Some(previous) = previous.filter(|_| needs_commas) {
                        return Err(self.missing_comma(previous, span));
                    }
                    place.quoted |= elements.is_empty() && element.name() == Some("QUOTE");
                    elements.push(element);
                    comma = None;
                }
            }
        }
        comma.map_or(Ok(None), |trailing| Err(misplaced_comma(trailing)))
    }

    /// A list after a dot goes on in the same vector, so that a chain of pairs is not copied.
    fn tail(
        &mut self,
        tail: Pair<Rule>,
        place: Place,
        elements: &mut Vec<Sexpr>,
    ) -> Result<Option<Sexpr>, Diagnostic> {
        match tail.as_rule() {
            Rule::paper_list | Rule::lisp15_list | Rule::roots_list => {
                self.list(tail, place, elements)
            }
            _ => {
                let tail = self.datum(tail, place)?;
                match tail.elements() {
                    Some([mark, _]) if mark.is_builtin("COMMA-AT") => {
                        Err(misplaced_splice(mark.span))
                    }
                    _ => Ok(Some(tail)),
                }
            }
        }
    }

    /// Speaks up about symbols that were probably meant as something else.
    fn check_atom(&mut self, atom: &Sexpr, place: Place) -> Result<(), Diagnostic> {
        let Some(name) = atom.name() else { return Ok(()) };
        if name.chars().all(|character| character == '.') {
            return Err(misplaced_dot(atom.span));
        }
        let is_number = |word| number::parse(word, Dialect::Paper).is_some();
        if name.contains(' ') && name.split(' ').all(is_number) {
            let note = format!("for several numbers, write `{}`", name.replace(' ', ", "));
            let message = format!("`{name}` is one symbol in the `paper` dialect");
            self.report.add(warning(message, atom.span, "blanks do not separate").with_note(note));
        } else if self.shape.lists == Dialect::Roots && place.quoted {
            let halves = name.split_once('.').filter(|(a, d)| !a.is_empty() && !d.is_empty());
            if let Some((car, cdr)) = halves {
                let message = format!("`{name}` is one symbol in the `roots` dialect");
                let note = format!("for a pair, put blanks around the dot: `({car} . {cdr})`");
                self.report.add(warning(message, atom.span, "not a pair").with_note(note));
            }
        }
        Ok(())
    }

    fn missing_comma(&self, previous: Span, next: Span) -> Diagnostic {
        let gap = Span { start: previous.end, end: previous.end, ..previous };
        let diagnostic = error("a comma is missing between two elements", gap, "add `,` here")
            .with_note(
                "blanks separate elements in the `lisp15` and `roots` dialects, not in `paper`",
            );
        match self
            .shape
            .deciding_comma
            .filter(|comma| !(previous.start..next.end).contains(&comma.start))
        {
            Some(comma) => {
                diagnostic.with_label(comma.secondary("this comma makes the dialect `paper`"))
            }
            None => diagnostic,
        }
    }

    fn span(&self, pair: &Pair<Rule>) -> Span {
        let span = pair.as_span();
        self.report.span(self.base + span.start()..self.base + span.end())
    }
}

fn deeper(place: Place, span: Span) -> Result<Place, Diagnostic> {
    let depth = place.depth + 1;
    if depth > MAX_NESTING { Err(too_deep(span)) } else { Ok(Place { depth, ..place }) }
}

/// Whether a string after `elements` documents a definition. A body's last form is its value.
fn is_documentation(elements: &[Sexpr], more_follows: bool) -> bool {
    match (elements.first().and_then(Sexpr::name), elements.len()) {
        (Some("DEFUN"), 3) | (Some("LAMBDA"), 2) => more_follows,
        (Some("DEFVAR" | "DEFPARAMETER"), 3) => !more_follows,
        _ => false,
    }
}

fn misplaced_comma(span: Span) -> Diagnostic {
    error("a comma must stand between two elements", span, "remove it")
}

fn misplaced_splice(span: Span) -> Diagnostic {
    error("`,@` must stand among the elements of a list", span, "write a plain comma")
}

fn misplaced_dot(span: Span) -> Diagnostic {
    error("misplaced dot", span, "a dot stands only before the last element of a list").with_note(
        "a pair is `(A . B)`; a number has digits on both sides of its point, as in `0.5`",
    )
}
