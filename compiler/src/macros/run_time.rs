//! Decides which macros the running program must have, for `EVAL` and `MACROEXPAND` to find.
//!
//! They are those whose names it holds as data. The program's own are compiled. The library's are
//! held as lists and interpreted, which takes less core.

use super::loader::{Loader, Site};
use super::mentions::{Role, mentions, names};
use crate::Dialect;
use crate::library::Helper;
use crate::names::{Name, Names};
use crate::quotation::quote;
use crate::syntax::{Sexpr, call};
use crate::toplevel::Step;

/// One of the program's macros.
pub struct Macro {
    pub name: Name,
    /// The form that defines it.
    pub definition: Sexpr,
    /// The index of the step before which it was defined.
    pub position: usize,
}

/// A program whose macros have been expanded.
pub struct Program {
    pub dialect: Dialect,
    pub steps: Vec<Step>,
    pub macros: Vec<Macro>,
    /// The functions that may be left out unless something names them.
    pub optional: Names,
}

/// What a program may do with a form that it holds.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Nothing,
    /// Expand it once.
    Expand,
    /// Evaluate it, or expand it again and again.
    Evaluate,
}

/// The functions that evaluate a form, or expand it to the end.
const EVALUATORS: [&str; 4] = ["EVAL", "EVLIS", "ERRORSET", "MACROEXPAND"];

impl Program {
    /// The final steps, in one group for each of `steps` and one for the end. A group has the
    /// definitions of the macros that are kept there, then the step itself unless it is not needed.
    pub fn finish(self, own_functions: &Names, has_prompt: bool) -> Vec<Vec<Step>> {
        let mut code: Vec<_> = self.steps.iter().filter_map(Step::code).collect();
        let called = names_in(&code, |role| !role.is_quoted());
        let calls = |names: &[&str]| {
            names.iter().any(|&it| called.contains(it) && !own_functions.contains(it))
        };
        let holds_lambda = || names_in(&code, Role::is_quoted).contains("LAMBDA");
        let usage = if has_prompt || calls(&EVALUATORS) || holds_lambda() {
            Use::Evaluate
        } else if calls(&["MACROEXPAND-1", "MACRO-FUNCTION"]) {
            Use::Expand
        } else {
            Use::Nothing
        };
        let makes_names = has_prompt || calls(&["READ", "READ-FROM-STRING", "INTERN"]);
        let kept = match usage {
            Use::Nothing => Vec::new(),
            Use::Expand | Use::Evaluate => held(self.macros, &code, makes_names),
        };

        let mut loader = Loader::new(self.dialect, Site::Program);
        for name in own_functions.iter().chain(kept.iter().map(|it| &it.name)) {
            loader.leave_alone(name);
        }
        if usage == Use::Expand {
            code.iter().for_each(|form| bring_outermost(form, &mut loader));
        }
        code.extend(kept.iter().map(|it| it.definition.clone()));
        // If only the prompt evaluates, it can load each of the library's macros when that is
        // named.
        if usage == Use::Evaluate && (!has_prompt || calls(&EVALUATORS)) {
            code.iter().for_each(|form| bring_all(form, &mut loader));
        }

        let named = names_in(&code, |_| true);
        let is_needed = |step: &Step| match step {
            Step::Define(it) => {
                makes_names || named.contains(&it.name) || !self.optional.contains(&it.name)
            }
            Step::Evaluate { .. } | Step::Monitor(..) => true,
        };
        let silently = |form| Step::Evaluate { form, prints: false };
        let mut groups: Vec<_> = (0..=self.steps.len()).map(|_| Vec::new()).collect();
        groups[0].extend(loading(loader.take()).map(silently));
        for Macro { definition, position, .. } in kept {
            groups[position].push(silently(definition));
        }
        for (group, step) in groups.iter_mut().zip(self.steps) {
            group.extend(Some(step).filter(is_needed));
        }
        groups
    }
}

/// The macros that `code` names as data, and those that they do. A program that `makes_names` may
/// name any. They are in the order of their definitions.
fn held(mut macros: Vec<Macro>, code: &[Sexpr], makes_names: bool) -> Vec<Macro> {
    let (mut data, mut kept) = (names_in(code, Role::is_quoted), Vec::new());
    while let Some(index) = macros.iter().position(|it| makes_names || data.contains(&it.name)) {
        data.extend(names(&macros[index].definition, Role::is_quoted));
        kept.push(macros.remove(index));
    }
    kept.sort_by_key(|it| (it.position, it.definition.span));
    kept
}

fn names_in(code: &[Sexpr], wanted: fn(Role) -> bool) -> Names {
    code.iter().flat_map(|form| names(form, wanted)).collect()
}

/// Brings every macro that heads a list in the quoted data of `form`.
fn bring_all(form: &Sexpr, loader: &mut Loader) {
    for (atom, _) in mentions(form).into_iter().filter(|&(_, role)| role == Role::QuotedOperator) {
        loader.bring(atom);
        loader.note_place(atom);
    }
}

/// Brings the macros that head a whole quoted form.
fn bring_outermost(form: &Sexpr, loader: &mut Loader) {
    for pair in mentions(form).windows(2) {
        match pair {
            [(_, Role::Operator), (atom, Role::QuotedOperator)] => loader.bring(atom),
            [_, (atom, _)] => loader.note_place(atom),
            _ => {}
        }
    }
}

/// The item that has the interpreter evaluate `forms`.
fn loading(forms: Vec<Sexpr>) -> Option<Sexpr> {
    let span = forms.first()?.span;
    Some(call(Helper::EvalItem.name(), vec![quote(&call("PROGN", forms, span))], span))
}
