//! Finds the macro calls in a form, and puts their expansions in their places.
//!
//! It knows which operands of each special form are forms. What is malformed it leaves as it is,
//! for `expand` to report.

use std::collections::HashMap;

use super::backquote::plain;
use super::deck::Build;
use super::expander::Expander;
use super::refusals::{self, Call};
use crate::expansions::Expansions;
use crate::library::{self, Helper, builtins};
use crate::names::{Name, Names};
use crate::quotation::quoted;
use crate::stack::with_stack;
use crate::syntax::{Kind, Literal, MAX_NESTING, Sexpr, call};
use crate::{Diagnostic, Dialect, Span, advice};

/// The most calls that may be expanded one inside another, and in one item.
const DEEPEST: usize = 400;
const MOST_CALLS: usize = 2_000;

pub struct Walker {
    pub dialect: Dialect,
    pub expander: Expander,
    pub expansions: Expansions,
    pub diagnostics: Vec<Diagnostic>,
    /// The names that the program gives to functions, anywhere.
    pub own_functions: Names,
    pub fexprs: Names,
    /// The program's macros that are in force, and where each is defined.
    pub macros: HashMap<Name, Span>,
    /// The first definitions of those that are not in force yet.
    pub later_macros: HashMap<Name, Sexpr>,
    /// The macros that have been defined in this item: `(%DEFINE-MACRO 'name function)`.
    pub defined: Vec<(Name, Sexpr)>,
    pub scope: Scope,
    pub is_lenient: bool,
}

/// What lies around the form that is being walked.
#[derive(Clone, Default)]
pub struct Scope {
    functions: Vec<Name>,
    variables: Vec<Name>,
    /// How many lists the form is inside, and how many expansions.
    lists: usize,
    expansions: usize,
    /// The calls that have been expanded in this item.
    pub calls: usize,
}

type Walk = fn(&mut Walker, &Sexpr) -> Sexpr;

impl Walker {
    pub fn new(dialect: Dialect, deck: Build, own_functions: Names, taken: Names) -> Self {
        Self {
            dialect,
            expander: Expander::new(deck, dialect, &own_functions, taken),
            expansions: Expansions::default(),
            diagnostics: Vec::new(),
            fexprs: Names::new(),
            macros: Default::default(),
            later_macros: Default::default(),
            defined: Vec::new(),
            scope: Default::default(),
            is_lenient: false,
            own_functions,
        }
    }

    /// `form` with all its macros expanded.
    pub fn form(&mut self, form: &Sexpr) -> Sexpr {
        self.expanded(form, |walker, form| {
            let Some([head, operands @ ..]) = form.elements() else { return form.clone() };
            let outer = (walker.scope.functions.len(), walker.scope.variables.len());
            walker.scope.lists += 1;
            let operands = with_stack(|| walker.operands(head, operands));
            walker.scope.lists -= 1;
            walker.scope.functions.truncate(outer.0);
            walker.scope.variables.truncate(outer.1);
            let elements = [walker.form(head)].into_iter().chain(operands).collect();
            walker.note_definition(Sexpr::list(elements, form.span))
        })
    }

    /// Expands `form` until it is no macro's call, and hands it to `then`.
    pub fn expanded<T>(&mut self, form: &Sexpr, then: impl FnOnce(&mut Self, &Sexpr) -> T) -> T {
        let (mut form, outer) = (form.clone(), self.scope.expansions);
        while let Some(expansion) = self.expand_once(&form) {
            form = expansion;
            self.scope.expansions += 1;
        }
        let result = then(self, &form);
        self.scope.expansions = outer;
        result
    }

    fn expand_once(&mut self, form: &Sexpr) -> Option<Sexpr> {
        let Kind::List(elements, _) = &form.kind else { return None };
        let name = elements[0].name()?;
        let at = Call { name, form, definition: self.macro_of(elements)? };
        self.scope.calls += 1;
        let Scope { lists, expansions, calls, .. } = self.scope;
        let outcome = if self.expander.is_spent {
            return Some(Sexpr::symbol("NIL", form.span));
        } else if expansions > DEEPEST || calls > MOST_CALLS || lists > 2 * MAX_NESTING {
            self.expander.is_spent = true;
            let name = self.expansions.at(form.span).map_or(name, |written| &written.name);
            Err(refusals::endless(&Call { name, definition: self.macros.get(name).copied(), ..at }))
        } else {
            self.expander.expand(&at)
        };
        match outcome {
            Ok((expansion, lines)) => {
                self.diagnostics
                    .extend((!lines.is_empty()).then(|| refusals::printed(&at, &lines)));
                self.expansions.add(name, form.span, &expansion);
                Some(plain(&expansion))
            }
            Err(mut diagnostic) => {
                if self.expansions.at(form.span).is_some_and(|outer| *outer.name != *name) {
                    self.expansions.annotate(&mut diagnostic);
                }
                if !self.expander.is_spent {
                    advice::excuse(&mut diagnostic, self.is_lenient);
                }
                self.diagnostics.push(diagnostic);
                Some(call(Helper::Unexpanded.name(), Vec::new(), form.span))
            }
        }
    }

    /// `None` if `call` is not a macro's. Otherwise where the program defines the macro, which is
    /// `None` for one of the library's.
    fn macro_of(&mut self, call: &[Sexpr]) -> Option<Option<Span>> {
        let name = call[0].name()?;
        let is_library = library::is_macro(self.dialect, name);
        if matches!(call[0].kind, Kind::Builtin(_)) {
            return is_library.then_some(None);
        } else if self.scope.functions.iter().any(|it| **it == *name) {
            return None;
        }
        if let Some(definition) = self.later_macros.remove(name) {
            let inner = std::mem::take(&mut self.scope);
            self.form(&definition);
            self.scope = inner;
        }
        if let Some(&definition) = self.macros.get(name) {
            return Some(Some(definition));
        }
        // A variable may be called, as in (LOOP N). But (CASE CASE …) is not such a call.
        let is_variable = self.scope.variables.iter().any(|it| **it == *name)
            && !(name == "CASE" && call.get(1).and_then(Sexpr::name) == Some(name));
        let is_hidden = crate::names::is_private(name) || self.own_functions.contains(name);
        (is_library && !is_variable && !is_hidden).then_some(None)
    }

    /// If `form` defines a macro, puts that in force. What is left of it is the macro's name.
    fn note_definition(&mut self, form: Sexpr) -> Sexpr {
        let Some([head, quotation, _]) = form.elements() else { return form };
        let name = quoted(quotation).and_then(Sexpr::name);
        let Some(name) = name.filter(|_| head.is_builtin(Helper::DefineMacro.name())) else {
            return form;
        };
        let span = quoted(quotation).map_or(form.span, |name| name.span);
        if let Err(error) = crate::toplevel::function_name(&Sexpr::symbol(name, span)) {
            self.diagnostics.push(error);
            return quotation.clone();
        }
        self.later_macros.remove(name);
        self.macros.insert(name.into(), span);
        self.expander.define(name, &form);
        self.defined.push((name.into(), form.clone()));
        quotation.clone()
    }

    /// The special form that `head` means, if it means one.
    pub fn special<'a>(&self, head: &'a Sexpr) -> Option<&'a str> {
        let name = head.name()?;
        let is_own = self.own_functions.contains(name)
            || self.scope.functions.iter().any(|it| **it == *name);
        let is_known = builtins::find(name, self.dialect).is_some_and(|row| row.is_special())
            || self.dialect == Dialect::Roots && name == "DECLARE";
        (matches!(head.kind, Kind::Builtin(_)) || is_known && !is_own).then_some(name)
    }

    fn operands(&mut self, head: &Sexpr, operands: &[Sexpr]) -> Vec<Sexpr> {
        let keep: Walk = |_, sexpr| sexpr.clone();
        let special = self.special(head).unwrap_or_default();
        let (leading, rest): (&[Walk], Walk) = match special {
            "QUOTE" | "DECLARE" | "TRACE" | "UNTRACE" => (&[], keep),
            "COND" => (&[], Self::each),
            "SELECT" => (&[Self::form], Self::clause_of_select),
            "LAMBDA" => (&[Self::parameters], Self::form),
            "DEFUN" => (&[keep, Self::parameters], Self::form),
            "LABEL" => (&[Self::function_name], Self::form),
            "LET" => (&[Self::bindings], Self::form),
            "LET*" | "MULTIPLE-VALUE-BIND" => (&[Self::parameters], Self::form),
            "PROG" => (&[Self::bindings], Self::statement),
            "TAGBODY" => (&[], Self::statement),
            "THE" => (&[keep], Self::form),
            "FLET" => (&[Self::flet], Self::form),
            "LABELS" => (&[Self::labels], Self::form),
            _ if head.name().is_some_and(|name| self.fexprs.contains(name)) => (&[], keep),
            _ => (&[], Self::form),
        };
        // The reader drops the documentation that it can see, but a macro may supply more.
        let operands = match (special, operands) {
            ("DEFVAR" | "DEFPARAMETER", [_, _, text])
                if matches!(text.literal(), Some(Literal::String(_))) =>
            {
                &operands[..2]
            }
            _ => operands,
        };
        let walks = leading.iter().chain(std::iter::repeat(&rest));
        operands.iter().zip(walks).map(|(operand, walk)| walk(self, operand)).collect()
    }

    /// Walks the first element of `list` in one way, and the others in another.
    fn list(&mut self, list: &Sexpr, first: Walk, rest: Walk) -> Sexpr {
        let Some(elements) = list.elements() else { return list.clone() };
        let walks = std::iter::once(first).chain(std::iter::repeat(rest));
        Sexpr::list(
            elements.iter().zip(walks).map(|(it, walk)| walk(self, it)).collect(),
            list.span,
        )
    }

    fn each(&mut self, forms: &Sexpr) -> Sexpr {
        self.list(forms, Self::form, Self::form)
    }

    /// The last operand is a form, and the others are pairs of them.
    fn clause_of_select(&mut self, operand: &Sexpr) -> Sexpr {
        let is_form =
            operand.head_name().is_some_and(|it| it == "QUOTE" || self.macros.contains_key(it));
        if is_form { self.form(operand) } else { self.each(operand) }
    }

    /// An expansion that is an atom must not be taken for a label.
    fn statement(&mut self, statement: &Sexpr) -> Sexpr {
        let form = self.form(statement);
        match (&statement.kind, &form.kind) {
            (Kind::List(..), Kind::List(..)) => form,
            (Kind::List(..), _) => call("AND", vec![form], statement.span),
            _ => form,
        }
    }

    /// Variables that are bound in turn, some of them with forms.
    pub fn parameters(&mut self, list: &Sexpr) -> Sexpr {
        let parameter: Walk = |walker, parameter| {
            let parameter = walker.binding(parameter);
            walker.scope.variables.extend(first_name(&parameter));
            parameter
        };
        self.list(list, parameter, parameter)
    }

    /// Variables that are bound together.
    fn bindings(&mut self, list: &Sexpr) -> Sexpr {
        let list = self.list(list, Self::binding, Self::binding);
        self.scope
            .variables
            .extend(list.elements().unwrap_or_default().iter().filter_map(first_name));
        list
    }

    fn binding(&mut self, binding: &Sexpr) -> Sexpr {
        self.list(binding, |_, name| name.clone(), Self::form)
    }

    fn function_name(&mut self, name: &Sexpr) -> Sexpr {
        self.scope.functions.extend(first_name(name));
        name.clone()
    }

    fn flet(&mut self, definitions: &Sexpr) -> Sexpr {
        let definitions = self.list(definitions, Self::local_function, Self::local_function);
        self.list(&definitions, Self::function_name, Self::function_name)
    }

    fn labels(&mut self, definitions: &Sexpr) -> Sexpr {
        self.list(definitions, Self::function_name, Self::function_name);
        self.list(definitions, Self::local_function, Self::local_function)
    }

    /// `(name parameters form …)`.
    fn local_function(&mut self, definition: &Sexpr) -> Sexpr {
        let Some([name, rest @ ..]) = definition.elements() else { return definition.clone() };
        let outer = self.scope.variables.len();
        let rest = self.operands(&Sexpr::builtin("LAMBDA", name.span), rest);
        self.scope.variables.truncate(outer);
        Sexpr::list([name.clone()].into_iter().chain(rest).collect(), definition.span)
    }
}

/// The name that `sexpr` is, or starts with.
fn first_name(sexpr: &Sexpr) -> Option<Name> {
    sexpr.name().or_else(|| sexpr.elements()?.first()?.name()).map(Name::from)
}
