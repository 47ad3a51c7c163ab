//! Tells the notation and the dialect from the shape of a text.

use std::ops::Range;

use super::comments::{self, Comments, is_word_character};
use super::deck::{self, Deck};
use super::item::Notation;
use super::lines;
use super::report::{Report, error};
use crate::dialect::Dialect;
use crate::source::Span;

/// How a text is to be read.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) notation: Notation,
    pub(super) dialect: Dialect,
    /// The dialect whose way of writing lists applies. It is `dialect`, but for an entry or an
    /// M-expression that borrows another's.
    pub(super) lists: Dialect,
    /// The comma that made the file `paper`, for errors to point at.
    pub(super) deciding_comma: Option<Span>,
    /// Whether the dialect was neither given nor stated in the text.
    pub(super) is_guessed: bool,
}

pub(super) fn of_file(text: &str, given: Option<Dialect>, report: &mut Report) -> Shape {
    let stated = stated_dialect(text, given, report);
    let deck = deck::strip(text);
    let outline = comments::strip(&deck.text, Comments::Either).outline;
    let is_deck = || match stated {
        None | Some(Dialect::Lisp15) => is_deck(&deck, &outline, false),
        Some(Dialect::Paper | Dialect::Roots) => is_deck(&deck, &outline, true),
    };
    let opens_with_m_comment = text.trim_start().starts_with("# ") && !opens_with_list(&outline);
    // In M-expressions, a line such as `fin` is no monitor card, and nothing is to be passed over.
    let has_brackets = if deck.has_control_cards {
        has_square_brackets(&outline)
    } else {
        text.contains('[') && has_square_brackets(&comments::strip(text, Comments::Either).outline)
    };
    let notation = if has_brackets {
        Notation::MExpressions
    } else if is_deck() {
        Notation::Deck
    } else if opens_with_m_comment {
        Notation::MExpressions
    } else {
        Notation::Forms
    };
    let mut deciding_comma = None;
    let dialect = stated.unwrap_or_else(|| {
        let outline = comments::strip(text, notation.comments()).outline;
        let comma = first_comma_in_list(&outline);
        let dialect = match notation {
            Notation::Deck => Dialect::Lisp15,
            _ if comma.is_some() => Dialect::Paper,
            Notation::MExpressions if has_blanks_in_list(&outline) => Dialect::Lisp15,
            Notation::MExpressions => Dialect::Paper,
            Notation::Forms if top_level(&outline).any(is_define_form) => Dialect::Lisp15,
            Notation::Forms => Dialect::Roots,
        };
        deciding_comma = comma.map(|offset| report.span(offset..offset + 1));
        dialect
    });
    Shape { deciding_comma, is_guessed: stated.is_none(), ..Shape::new(notation, dialect) }
}

/// The dialect that the lists in a text of M-expressions point to, if they point to one.
pub(super) fn of_lists(text: &str) -> Option<Dialect> {
    if !has_square_brackets(&comments::strip(text, Comments::Either).outline) {
        return None;
    }
    let outline = comments::strip(text, Comments::MExpression).outline;
    if within_lists(&outline).any(|(_, character)| character == ',' || character == '·') {
        return Some(Dialect::Paper);
    }
    has_blanks_in_list(&outline).then_some(Dialect::Lisp15)
}

/// The shape of an entry typed for a program in `dialect` and `program` notation.
pub(super) fn of_entry(text: &str, dialect: Dialect, program: Notation) -> Shape {
    let outline = comments::strip(text, Comments::Either).outline;
    let deck = deck::strip(text);
    let deck_outline = comments::strip(&deck.text, Comments::Either).outline;
    let parts: Vec<&str> = top_level(&outline).take(3).collect();
    let has_infix = matches!(parts[..], [_, second, _] if lines::is_infix_operator(second));
    let awaits_arguments = program == Notation::Deck && matches!(parts[..], [f] if is_lambda(f));
    let is_labelled_doublet = matches!(parts[..], [function, _] if has_head(function, "LABEL"));
    let is_doublet = match dialect {
        Dialect::Lisp15 => is_deck(&deck, &deck_outline, false),
        Dialect::Paper | Dialect::Roots => is_deck(&deck, &deck_outline, true),
    };
    let speaks_m = program == Notation::MExpressions || dialect == Dialect::Paper;
    let is_bare_m_expression = match parts[..] {
        [] => text.trim_start().starts_with("# "),
        _ => speaks_m && !opens_with_list(&outline),
    };
    let notation = if has_square_brackets(&outline) || has_infix {
        Notation::MExpressions
    } else if is_doublet || awaits_arguments || program == Notation::Deck && is_labelled_doublet {
        Notation::Deck
    } else if is_bare_m_expression {
        Notation::MExpressions
    } else {
        Notation::Forms
    };
    let mut shape = Shape::new(notation, dialect);
    // Without a comma, `(CAR X)` could only be the call of a function named `CAR X`.
    let is_call = notation == Notation::Forms && outline.trim_start().starts_with('(');
    if dialect == Dialect::Paper && is_call && !outline.contains(',') {
        shape.lists = Dialect::Lisp15;
    }
    shape
}

/// Whether a deck's last doublet still lacks its arguments.
pub(super) fn lacks_arguments(outline: &str) -> bool {
    top_level(outline).count() % 2 == 1
}

impl Shape {
    pub(super) fn new(notation: Notation, dialect: Dialect) -> Self {
        let borrows_lists = notation == Notation::MExpressions && dialect == Dialect::Roots;
        let lists = if borrows_lists { Dialect::Lisp15 } else { dialect };
        Self { notation, dialect, lists, deciding_comma: None, is_guessed: false }
    }
}

/// The dialect that is `given`, or else the one that the first line names.
pub(super) fn stated_dialect(
    text: &str,
    given: Option<Dialect>,
    report: &mut Report,
) -> Option<Dialect> {
    given.or_else(|| dialect_comment(text, report))
}

fn dialect_comment(text: &str, report: &mut Report) -> Option<Dialect> {
    let line = text.lines().next()?.to_ascii_lowercase();
    if !line.trim_start().starts_with([';', '#', '*']) {
        return None;
    }
    let (before, after) = line.split_once("dialect:")?;
    let start = line.len() - after.trim_start().len();
    let name = line[start..].split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let dialect = Dialect::from_name(name);
    // A sentence that happens to hold the word is not a declaration.
    if dialect.is_none() && !before.contains(char::is_alphanumeric) {
        let span = report.span(start..start + name.len());
        report.add(
            error(format!("there is no dialect `{name}`"), span, "not a dialect")
                .with_note("the dialects are `paper`, `lisp15` and `roots`"),
        );
    }
    dialect
}

/// Square brackets found only inside the lists of a file of lists are Scheme's, not McCarthy's.
fn has_square_brackets(outline: &str) -> bool {
    let outside_lists = |part: &str| part == "[";
    outline.contains('[') && (!opens_with_list(outline) || top_level(outline).any(outside_lists))
}

fn opens_with_list(outline: &str) -> bool {
    let outline = outline.trim_start();
    outline.starts_with(['(', '\'', '`']) || outline.starts_with("#'")
}

/// `on_one_line` asks for more evidence, in dialects whose programs are seldom decks.
fn is_deck(deck: &Deck, outline: &str, on_one_line: bool) -> bool {
    let mut parts = top_level_ranges(outline);
    let opens_with_doublet = parts.next().zip(parts.next()).is_some_and(|(function, arguments)| {
        let gap = &outline[function.end..arguments.start];
        let (function, arguments) = (&outline[function], &outline[arguments]);
        let is_constant = ["T", "NIL"].iter().any(|name| name.eq_ignore_ascii_case(function));
        let is_labelled = has_head(function, "LABEL") && cannot_be_form(arguments);
        (is_symbol(function) && !is_constant || is_lambda(function) || is_labelled)
            && arguments.starts_with('(')
            && !(on_one_line && gap.contains('\n'))
    });
    opens_with_doublet
        || deck.has_control_cards && !on_one_line
        || top_level(outline).any(|part| part.eq_ignore_ascii_case("DEFINE"))
}

/// Whether a list starts with a number, or with a list that is no function.
fn cannot_be_form(part: &str) -> bool {
    let inside = part.strip_prefix('(').unwrap_or_default().trim_start();
    let first_word = inside.split(|c| !is_word_character(c)).next().unwrap_or_default();
    first_word.parse::<i64>().is_ok()
        || inside.starts_with('(') && !is_lambda(inside) && !has_head(inside, "LABEL")
}

fn is_symbol(part: &str) -> bool {
    // The outline shows a string as underscores.
    part.starts_with(|c: char| c.is_alphabetic()) && part.chars().all(is_word_character)
}

fn is_lambda(part: &str) -> bool {
    has_head(part, "LAMBDA") || has_head(part, "λ")
}

/// `(DEFINE ((…)))`, but not Scheme's `(define (f x) …)`.
fn is_define_form(part: &str) -> bool {
    let mut marks = part.chars().filter(|c| !c.is_whitespace()).skip("(DEFINE".len());
    let opens_twice = marks.by_ref().take(2).filter(|&mark| mark == '(').count() == 2;
    let is_quoted = || {
        let argument = part[1..].trim_start()["DEFINE".len()..].trim_start();
        argument.starts_with('\'') || has_head(argument, "QUOTE")
    };
    has_head(part, "DEFINE") && (opens_twice || is_quoted())
}

fn has_head(part: &str, name: &str) -> bool {
    let inside = part.strip_prefix('(').unwrap_or_default().trim_start();
    inside.split(|c| !is_word_character(c)).next().is_some_and(|w| w.eq_ignore_ascii_case(name))
}

fn top_level(outline: &str) -> impl Iterator<Item = &str> {
    top_level_ranges(outline).map(|range| &outline[range])
}

/// The lists, words and square brackets that stand outside every list. A deck may have commas
/// between them.
fn top_level_ranges(outline: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + outline[end..].find(|c: char| !c.is_whitespace() && c != ',')?;
        let rest = &outline[start..];
        let mut depth = 0;
        let closes_list = |byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        };
        let length = match rest.as_bytes()[0] {
            b'(' => rest.bytes().position(closes_list).map(|last| last + 1),
            b')' | b'[' => Some(1),
            _ => rest.find(|c: char| c.is_whitespace() || "()[,".contains(c)),
        };
        end = start + length.unwrap_or(rest.len());
        Some(start..end)
    })
}

/// The characters that stand within parentheses, those included, with their offsets.
fn within_lists(outline: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0_usize;
    outline.char_indices().filter(move |&(_, character)| {
        let was_inside = depth > 0;
        match character {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            '[' | ']' | ';' => depth = 0,
            _ => {}
        }
        was_inside || depth > 0
    })
}

/// A comma in a file with a backquote, or with `(DEFUN name`, is Common Lisp's, and separates nothing.
fn first_comma_in_list(outline: &str) -> Option<usize> {
    let is_definition = |part: &str| {
        let mut words = part.split_whitespace();
        let head = words.next().unwrap_or_default().to_ascii_uppercase();
        ["(DEFUN", "(DEFMACRO"].contains(&head.as_str())
            && words.next().is_some_and(|name| !name.starts_with(','))
    };
    if outline.contains('`') || top_level(outline).any(is_definition) {
        return None;
    }
    within_lists(outline).find(|&(_, c)| c == ',').map(|(offset, _)| offset)
}

fn has_blanks_in_list(outline: &str) -> bool {
    let (mut previous, mut previous_end, mut spaced) = ('(', 0, false);
    within_lists(outline).any(|(offset, character)| {
        let in_same_list = std::mem::replace(&mut previous_end, offset + character.len_utf8());
        if character.is_whitespace() {
            spaced = true;
            return false;
        }
        let ends_element = previous == ')' || is_word_character(previous);
        let starts_element = character == '(' || is_word_character(character);
        let apart = spaced || previous == ')' || character == '(';
        (previous, spaced) = (character, false);
        in_same_list == offset && ends_element && starts_element && apart
    })
}
