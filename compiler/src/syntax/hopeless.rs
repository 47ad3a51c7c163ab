//! Refuses, with one error, a text in which any others would be guesses: one that is far too
//! long, is no program at all, or is in a LISP that defines its functions in another way.

use std::ops::Range;

use super::comments::is_word_character;
use super::item::Notation;
use super::limits::MAX_TOKENS;
use super::report::{Report, error};
use crate::source::Diagnostic;

/// A word needs a limit too, since each letter of a `C…R` becomes code.
const LONGEST_WORD: usize = 10_000;

/// The name that gives each away, and how it defines a function.
const LATER_LISPS: [(&str, &str, &str); 3] = [
    ("DEFPROP", "MACLISP or LISP 1.6", "(DEFPROP F (LAMBDA (X) …) EXPR)"),
    ("DEFINEQ", "BBN LISP or Interlisp", "(DEFINEQ (F (LAMBDA (X) …)))"),
    ("PUTDQ", "BBN LISP or Interlisp", "(PUTDQ F (LAMBDA (X) …))"),
];

pub(super) fn refusal(outline: &str, notation: Notation, report: &Report) -> Option<Diagnostic> {
    if let Some(token) = tokens(outline, notation).nth(MAX_TOKENS) {
        let message = format!("this file has more than {MAX_TOKENS} atoms, lists and operators");
        let note = "the program is too large for the 704, which has 32768 words of core";
        return Some(
            error(message, report.span(token), "the limit is passed here").with_note(note),
        );
    }
    let is_too_long = |word: &Range<usize>| outline[word.clone()].chars().count() > LONGEST_WORD;
    if let Some(word) = tokens(outline, notation).find(is_too_long) {
        let message = format!("this word has more than {LONGEST_WORD} characters");
        return Some(error(message, report.span(word), "too long"));
    }
    first_mistake(outline, report, |line| line.mistake(notation))
}

/// Refuses a text in a notation whose brackets only seem to be unbalanced.
pub(super) fn other_notation(
    outline: &str,
    notation: Notation,
    report: &Report,
) -> Option<Diagnostic> {
    first_mistake(outline, report, |line| {
        let name = line.text.trim_start().split(['(', '[']).next().unwrap_or_default();
        let is_heading = !name.is_empty() && name.trim_end().chars().all(char::is_alphanumeric);
        line.later_lisp(outline).or_else(|| line.mathematics(notation).filter(|_| is_heading))
    })
}

fn first_mistake(
    outline: &str,
    report: &Report,
    mistake: impl Fn(&Line) -> Option<Diagnostic>,
) -> Option<Diagnostic> {
    let (mut start, mut depth) = (0, 0);
    outline.split_inclusive('\n').find_map(|text| {
        let found = (depth <= 0).then(|| mistake(&Line { text, start, report })).flatten();
        start += text.len();
        depth += text.chars().map(|character| nesting(character, "([", ")]")).sum::<isize>();
        found
    })
}

/// Each word or sign that reading makes a node of.
fn tokens(outline: &str, notation: Notation) -> impl Iterator<Item = Range<usize>> {
    let is_letter = move |character: char| match notation {
        Notation::MExpressions => character.is_alphanumeric() || character == '_',
        Notation::Forms | Notation::Deck => is_word_character(character),
    };
    let mut end = 0;
    std::iter::from_fn(move || {
        let start =
            end + outline[end..].find(|c: char| !c.is_whitespace() && !")],;".contains(c))?;
        let rest = &outline[start..];
        let word = rest.find(|character| !is_letter(character)).unwrap_or(rest.len());
        end = start + word.max(rest.ceil_char_boundary(1));
        Some(start..end)
    })
}

/// A line that starts outside all brackets.
struct Line<'a> {
    text: &'a str,
    start: usize,
    report: &'a Report,
}

impl Line<'_> {
    fn mistake(&self, notation: Notation) -> Option<Diagnostic> {
        let word = self.text.split_whitespace().next()?;
        let indentation = self.text.len() - self.text.trim_start().len();
        let first = indentation..indentation + word.len();
        let is_prompt = word == ">" && notation == Notation::Forms
            || word.to_ascii_uppercase().ends_with("USER>");
        if is_prompt {
            let message = "this is the transcript of a session, not a program";
            let note = "remove each prompt, and the lines that hold the answers";
            return Some(self.error(message, first, "a prompt").with_note(note));
        }
        if word == "//" || word == "/*" {
            let sign = if notation == Notation::MExpressions { '#' } else { ';' };
            let message = format!("`{word}` does not start a comment");
            return Some(self.error(&message, first, &format!("write `{sign}`")));
        }
        self.mathematics(notation)
    }

    /// A definition in the manner of a later LISP, unless the program has a function of that name.
    fn later_lisp(&self, outline: &str) -> Option<Diagnostic> {
        let text = self.text.trim_start().trim_start_matches(['(', '[']).trim_start();
        let word = text.split(|c| !is_word_character(c)).next().unwrap_or_default();
        let &(name, lisp, theirs) =
            LATER_LISPS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(word))?;
        if defines(outline, name) {
            return None;
        }
        let start = self.text.len() - text.len();
        let message = format!("this file is in {lisp}, a later LISP than those read here");
        let label = format!("{lisp} defines functions with `{name}`");
        Some(self.error(&message, start..start + word.len(), &label).with_note(format!(
            "for `{theirs}`, write `DEFINE (((F (LAMBDA (X) …))))` as in LISP 1.5, or \
             `(DEFUN F (X) …)` as in Common Lisp"
        )))
    }

    /// The notation of the paper's second section, which is not yet that of M-expressions.
    fn mathematics(&self, notation: Notation) -> Option<Diagnostic> {
        let is_m_expression = notation == Notation::MExpressions;
        let (mut depth, mut equals) = (0, None);
        for (offset, character) in self.text.char_indices() {
            let is_apart = || self.text[..offset].ends_with([' ', ')']);
            let is_infix = || is_apart() && !self.text[..offset].trim_start().is_empty();
            let is_arrow = || character == '→' || self.text[offset..].starts_with("->");
            match character {
                '[' | ']' | ';' => depth = 0,
                '=' if depth == 0 && is_infix() => equals = Some(offset..offset + 1),
                _ if is_arrow() && depth > 0 && equals.is_some() && is_m_expression => {
                    let message = "a conditional goes in square brackets";
                    let arrow = offset..offset + character.len_utf8();
                    let error = self.error(message, arrow, "this stands in parentheses");
                    return Some(error.with_note("write `[p → e; T → e]`"));
                }
                _ => depth += nesting(character, "(", ")"),
            }
        }
        let equals = equals.filter(|_| !is_m_expression)?;
        let error = self.error("this equation is not an M-expression", equals, "outside any list");
        Some(error.with_note(
            "where this has round brackets, M-expressions have square ones, and semicolons \
             between the parts: `f[m; n] = [m > n → m; T → n]`",
        ))
    }

    fn error(&self, message: &str, range: Range<usize>, label: &str) -> Diagnostic {
        error(message, self.report.span(self.start + range.start..self.start + range.end), label)
    }
}

/// Whether `name` stands after `DEFUN` or `DEFMACRO`, or before `LAMBDA`.
fn defines(outline: &str, name: &str) -> bool {
    let words: Vec<&str> = super::item::words(outline).collect();
    let is = |word: &str, names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(word));
    words.windows(2).any(|pair| {
        is(pair[0], &["DEFUN", "DEFMACRO"]) && is(pair[1], &[name])
            || is(pair[0], &[name]) && is(pair[1], &["LAMBDA"])
    })
}

fn nesting(character: char, openers: &str, closers: &str) -> isize {
    isize::from(openers.contains(character)) - isize::from(closers.contains(character))
}
