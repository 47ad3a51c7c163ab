//! The M-expressions of McCarthy's memo of March 1959, which are older than the paper's.
//!
//! | The memo | The paper |
//! |---|---|
//! | `Λ`, also typed `⋀` | `NIL` |
//! | `1` and `0` as the value of a test | `T` and `F` |
//! | A comma or a `;` between arguments, variables and clauses | A `;` |
//!
//! Its `first`, `rest` and `combine` are in the library of `paper`.

use super::sexpr::{Kind, Sexpr, call};
use crate::quotation::quote;
use crate::stack::with_stack;

/// Whether M-expressions are the memo's: they have its null expression, or they have `1` for a
/// test and use `first`, `rest` or `combine` without defining it.
pub(super) fn is_memo(outline: &str) -> bool {
    let is_borrowed = |name: &str| {
        let heading = format!("{name}[");
        let is_definition = |line: &str| {
            let rest = line.strip_prefix(name).unwrap_or("").trim_start();
            let past_heading = rest.split_once(']').map_or("", |(_, after)| after);
            rest.starts_with('=')
                || rest.starts_with('[') && past_heading.trim_start().starts_with('=')
        };
        outline.contains(&heading) && !outline.lines().any(is_definition)
    };
    let is_test = |(offset, _)| {
        let (before, after) = (&outline[..offset], outline[offset + 1..].trim_start());
        before.trim_end().ends_with([';', ','])
            && (after.starts_with('→') || after.starts_with("->"))
    };
    null_signs(outline).next().is_some()
        || outline.match_indices('1').any(is_test)
            && ["first", "rest", "combine"].into_iter().any(is_borrowed)
}

/// Spells the memo's signs as the paper does, in `text` and its `outline`. Offsets do not change.
pub(super) fn respell(text: &mut String, outline: &mut String) {
    let mut changes: Vec<(usize, &str)> = Vec::new();
    for (offset, sign) in null_signs(outline) {
        changes.push((offset, if sign.len_utf8() == "NIL".len() { "NIL" } else { "()" }));
    }
    let (mut lists, mut brackets) = (0, 0);
    for (offset, character) in outline.char_indices() {
        lists += i32::from(character == '(') - i32::from(character == ')');
        brackets += i32::from(character == '[') - i32::from(character == ']');
        if character == ',' && lists == 0 && brackets > 0 {
            changes.push((offset, ";"));
        }
    }
    for (offset, spelling) in changes {
        text.replace_range(offset..offset + spelling.len(), spelling);
        outline.replace_range(offset..offset + spelling.len(), spelling);
    }
}

/// Makes 0 false in the tests of a form that has been translated.
pub(super) fn with_tests(form: &Sexpr) -> Sexpr {
    let Some([head, operands @ ..]) = form.elements() else { return form.clone() };
    let each = |form: &Sexpr| with_stack(|| with_tests(form));
    let test = |form: &Sexpr| holds(each(form));
    let clause = |clause: &Sexpr| match clause.elements() {
        Some([condition, value]) => Sexpr::list(vec![test(condition), each(value)], clause.span),
        _ => clause.clone(),
    };
    let operands: Vec<Sexpr> = match &head.kind {
        Kind::Builtin(name) => match (&**name, operands) {
            ("QUOTE", _) => return form.clone(),
            ("COND", _) => operands.iter().map(clause).collect(),
            ("AND" | "OR" | "NOT", _) => operands.iter().map(test).collect(),
            ("LAMBDA" | "DEFUN", [heading @ .., body]) => {
                heading.iter().cloned().chain([each(body)]).collect()
            }
            _ => operands.iter().map(each).collect(),
        },
        _ => operands.iter().map(each).collect(),
    };
    Sexpr::list([each(head)].into_iter().chain(operands).collect(), form.span)
}

/// A test that fails on 0, as well as on what is false.
fn holds(test: Sexpr) -> Sexpr {
    let span = test.span;
    match (&test.kind, test.head_name()) {
        (Kind::Integer(0), _) => quote(&Sexpr::symbol("NIL", span)),
        (Kind::Integer(_), _)
        | (_, Some("QUOTE" | "ATOM" | "NULL" | "=" | "EQ" | "EQUAL" | "AND" | "OR" | "NOT")) => {
            test
        }
        _ => {
            let zero = Sexpr { kind: Kind::Integer(0), span };
            let falsehoods = vec![zero, Sexpr::symbol("F", span), Sexpr::symbol("NIL", span)];
            let falsehoods = quote(&Sexpr::list(falsehoods, span));
            call("NOT", vec![call("MEMBER", vec![test, falsehoods], span)], span)
        }
    }
}

/// Each `Λ` that is a word by itself, and each wedge that has no operand before it.
fn null_signs(outline: &str) -> impl Iterator<Item = (usize, char)> {
    outline.char_indices().filter(|&(offset, character)| {
        let (before, after) = (&outline[..offset], &outline[offset + character.len_utf8()..]);
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        match character {
            'Λ' => !before.ends_with(is_letter) && !after.starts_with(is_letter),
            '∧' => {
                before.trim_end().ends_with(['[', '(', ';', ',', '→', '>', '=', '≠'])
                    && (after.trim_start().starts_with([']', ')', ';', ',', '→', '-', '∧', '∨'])
                        || after.lines().next().is_none_or(|line| line.trim().is_empty()))
            }
            _ => false,
        }
    })
}
