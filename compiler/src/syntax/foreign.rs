//! Errors for the syntax of other LISPs and dialects, each with what to write instead.

use super::report::{describe, error};
use crate::dialect::Dialect;
use crate::source::{Diagnostic, Span};

pub(super) fn string(span: Span) -> Diagnostic {
    only_in_roots("strings", span, "use a quoted symbol or a list of them, such as `(QUOTE HELLO)`")
}

pub(super) fn backquote(span: Span) -> Diagnostic {
    only_in_roots("backquote", span, "build the list with `LIST`, `CONS` and `APPEND`")
}

/// Explains a word that starts with `#`, in a dialect that has none.
pub(super) fn sharp_outside_roots(word: &str, span: Span, before_list: bool) -> Diagnostic {
    match word.to_ascii_lowercase().get(..2) {
        None if before_list => only_in_roots("vectors", span, "use a quoted list"),
        Some("#\\") => only_in_roots("characters", span, "use a symbol of one letter"),
        Some("#x" | "#o" | "#b") => {
            only_in_roots("radix prefixes", span, "write the number in decimal")
        }
        _ => sharp(word, span),
    }
}

/// Explains a word that starts with `#`, and that no dialect reads.
pub(super) fn sharp(word: &str, span: Span) -> Diagnostic {
    let word = word.to_ascii_lowercase();
    let mark = word[1..].trim_start_matches(|c: char| c.is_ascii_digit()).chars().next();
    match (word.as_str(), mark) {
        ("#t" | "#true", _) => lacking("Scheme's `#t`", span, "write `T`"),
        ("#f" | "#false", _) => lacking("Scheme's `#f`", span, "write `NIL`"),
        ("#lang", _) => lacking("Racket's `#lang`", span, "remove the line"),
        ("#", _) => error("`#` starts a comment only in M-expressions", span, "not a comment here")
            .with_note("among S-expressions a comment starts with `;`"),
        (_, Some('+' | '-')) => error("this is no test of a feature", span, "cannot be read")
            .with_note("write `#+name form`, or combine names with `AND`, `OR` and `NOT`"),
        (_, Some('.')) => lacking("evaluation while reading", span, "write the value, or a macro"),
        (_, Some('a' | 's')) => {
            only_in_roots("arrays and structures", span, "there, a list must follow the letter")
        }
        (_, Some('c')) => lacking("complex numbers", span, "use a list of the two parts"),
        (_, Some('p')) => lacking("files", span, "a program reads the cards that `--input` gives"),
        (_, Some('*')) => lacking("bit vectors", span, "use a vector, such as `#(1 0 1)`"),
        (_, Some('=' | '#')) => {
            lacking("labels for shared structure", span, "build it with `RPLACA` or `RPLACD`")
        }
        _ => lacking("this `#` syntax", span, "the manual's page on data lists what is read"),
    }
}

pub(super) fn comma(span: Span) -> Diagnostic {
    error("this comma is not inside a backquote", span, "in `roots`, blanks separate elements")
        .with_note("commas between elements belong to the `paper` and `lisp15` dialects")
}

/// Explains a character that no atom can hold.
pub(super) fn stray(character: char, span: Span, dialect: Dialect) -> Diagnostic {
    match character {
        '[' | ']' => error("a square bracket cannot stand in a list", span, "write a parenthesis")
            .with_note("unlike Scheme, this LISP keeps square brackets for M-expressions")
            .with_note("in an M-expression, parentheses enclose a constant and brackets group"),
        ';' => {
            error("a `;` cannot stand in a list constant", span, "is a `)` missing before this?")
        }
        '|' if dialect == Dialect::Roots => {
            error("this `|` is never closed", span, "its partner must be on the same line")
        }
        '\u{fffd}' => error("this character was lost in decoding", span, "unreadable")
            .with_note("save the file as UTF-8"),
        _ => error(
            format!("unexpected character {}", describe(character)),
            span,
            "no atom holds this",
        ),
    }
}

fn only_in_roots(feature: &str, span: Span, instead: &str) -> Diagnostic {
    let message = format!("only the forms of the `roots` dialect have {feature}");
    error(message, span, "a feature of later LISPs").with_note(instead)
}

fn lacking(feature: &str, span: Span, instead: &str) -> Diagnostic {
    error(format!("this LISP lacks {feature}"), span, "a feature of later LISPs").with_note(instead)
}
