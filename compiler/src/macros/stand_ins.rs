//! Keeps from the 704 the parts of a call that a macro of the library would only pass on.
//!
//! Strings and quoted lists may be as large as core. Each is sent as `'(%STAND-IN n)`, and put
//! back in the expansion.

use crate::quotation::{quote, quoted};
use crate::stack::with_stack;
use crate::syntax::{Kind, Literal, Sexpr, call};

const MARK: &str = "STAND-IN";

/// The macros that do look inside strings or quoted lists.
const LOOK_INSIDE: &[&str] = &["DEFMACRO", "DEFSETF", "DEFSTRUCT", "MACROLET", "PROCLAIM"];

#[derive(Default)]
pub struct StandIns(Vec<Sexpr>);

impl StandIns {
    /// The call `form` with stand-ins. A call of one of the program's own macros is left whole
    /// within it, since `SETF` may expand that.
    pub fn hide(&mut self, form: &Sexpr, is_own_macro: &dyn Fn(&str) -> bool) -> Sexpr {
        let Some([head, operands @ ..]) = form.elements() else { return form.clone() };
        let name = head.name().unwrap_or_default();
        if LOOK_INSIDE.contains(&name) || is_own_macro(name) {
            return form.clone();
        }
        let parts = [head].into_iter().chain(operands).enumerate().map(|(index, part)| {
            let is_text = matches!(part.literal(), Some(Literal::String(_) | Literal::Vector(_)));
            let is_data = quoted(part).is_some_and(|datum| matches!(datum.kind, Kind::List(..)));
            // This may hold a whole file.
            let is_body = name == "EVAL-WHEN" && index > 1;
            if is_text && index == 0 {
                // It may be a key of `CASE`, which would take a quotation for a list of keys.
                part.clone()
            } else if is_text || is_data || is_body {
                self.0.push(part.clone());
                let number =
                    Sexpr { kind: Kind::Integer(self.0.len() as i64 - 1), span: part.span };
                quote(&call(MARK, vec![number], part.span))
            } else {
                with_stack(|| self.hide(part, is_own_macro))
            }
        });
        Sexpr::list(parts.collect(), form.span)
    }

    pub fn restore(&self, sexpr: &Sexpr) -> Sexpr {
        if let Some(original) = quoted(sexpr).and_then(|datum| self.original(datum)) {
            return original.clone();
        }
        // It was no quotation to the macro, which took it apart: (CASE X (QUOTE (CADR E))).
        if let Some(original) = self.original(sexpr) {
            return quoted(original).unwrap_or(original).clone();
        }
        let Kind::List(elements, tail) = &sexpr.kind else { return sexpr.clone() };
        let elements =
            with_stack(|| elements.iter().map(|element| self.restore(element)).collect());
        Sexpr::dotted(elements, tail.as_deref().cloned(), sexpr.span)
    }

    /// What was hidden, if `sexpr` is `(%STAND-IN n)`.
    fn original(&self, sexpr: &Sexpr) -> Option<&Sexpr> {
        let [mark, Sexpr { kind: Kind::Integer(number), .. }] = sexpr.elements()? else {
            return None;
        };
        self.0.get(*number as usize).filter(|_| mark.is_builtin(MARK))
    }
}
