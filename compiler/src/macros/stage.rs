//! Takes the program's steps in order, as Common Lisp's `LOAD` does.
//!
//! An item may expand into a definition, or into a `PROGN` of them. Each of those becomes a step
//! of its own, so that it is compiled as any other definition is.

use std::rc::Rc;

use super::backquote::plain;
use super::deck::Build;
use super::mentions::{Role, mentions};
use super::run_time::Macro;
use super::walk::Walker;
use crate::Dialect;
use crate::definition::{Convention, Definition, Signature};
use crate::library::{self, Helper};
use crate::names::{Name, Names};
use crate::quotation::{quote, quoted};
use crate::stack::with_stack;
use crate::syntax::{Item, Kind, Sexpr, call};
use crate::toplevel::{Sorter, Step};

pub struct Stage {
    pub walker: Walker,
    sorter: Sorter,
    pub steps: Vec<Step>,
    pub macros: Vec<Macro>,
    /// The functions that the library's macros have defined, which the program may never use.
    pub optional: Names,
}

impl Stage {
    /// A symbol that a macro makes will get none of the names that are `taken`.
    pub fn new(dialect: Dialect, deck: Build, own_functions: Names, taken: Names) -> Self {
        let walker = Walker::new(dialect, deck, own_functions, taken);
        let (steps, macros, optional) = Default::default();
        Self { walker, sorter: Sorter::new(dialect), steps, macros, optional }
    }

    /// Like a function, a macro may be called above its first definition.
    pub fn foresee(&mut self, form: &Sexpr) {
        for (name, definition) in self.macros_of(form) {
            if !self.walker.own_functions.contains(&name)
                && !library::dialect_offers(self.walker.dialect, &name)
            {
                self.walker.later_macros.insert(name, plain(&definition));
            }
        }
    }

    /// The macros that the item `form` defines, each with a form that does so.
    fn macros_of(&self, form: &Sexpr) -> Vec<(Name, Sexpr)> {
        let Some([head, first, ..]) = form.elements() else { return Vec::new() };
        let head = head.name().filter(|&name| !self.walker.own_functions.contains(name));
        match (self.walker.dialect, head) {
            (Dialect::Roots, Some("DEFMACRO")) => {
                Vec::from_iter(first.name().map(|it| (it.into(), form.clone())))
            }
            (Dialect::Lisp15, Some("MACRO")) => {
                let pairs = quoted(first).unwrap_or(first).elements().unwrap_or_default();
                pairs.iter().map(harts_definition).collect::<Option<_>>().unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }

    pub fn step(&mut self, step: Step) {
        self.walker.scope = Default::default();
        self.walker.expander.namer.start_item();
        match step {
            Step::Define(_) | Step::Monitor(..) => self.add(step),
            Step::Evaluate { form, prints } => self.item(&self.as_written(plain(&form)), prints),
        }
    }

    /// In a deck, a macro is given its arguments without the `QUOTE`s that a function's have.
    fn as_written(&self, form: Sexpr) -> Sexpr {
        let Some([head, operands @ ..]) = form.elements() else { return form };
        if self.walker.dialect != Dialect::Lisp15
            || head.name().is_none_or(|it| !self.walker.macros.contains_key(it))
        {
            return form;
        }
        let unquoted = operands.iter().map(|operand| match operand.elements() {
            Some([quote, datum]) if quote.is_builtin("QUOTE") => datum.clone(),
            _ => operand.clone(),
        });
        Sexpr::list([head.clone()].into_iter().chain(unquoted).collect(), form.span)
    }

    fn item(&mut self, form: &Sexpr, prints: bool) {
        if self.walker.dialect == Dialect::Lisp15 {
            for (_, definition) in self.macros_of(form) {
                self.walker.form(&definition);
            }
        }
        let is_done = !self.walker.defined.is_empty();
        let pieces = if is_done { Vec::new() } else { split(&mut self.walker, form, prints) };
        self.keep_macros();
        if pieces.iter().any(|piece| piece.is_definition) || pieces.len() < 2 {
            pieces.into_iter().for_each(|piece| self.piece(piece));
        } else {
            // With no definition among them they stay one item, which an error ends as a whole.
            let prints = pieces.last().is_some_and(|last| last.prints);
            let forms = pieces.into_iter().map(|piece| piece.form).collect();
            self.add(Step::Evaluate { form: call("PROGN", forms, form.span), prints });
        }
    }

    fn piece(&mut self, Piece { form, prints, .. }: Piece) {
        if let Some([head, name, ..]) = form.elements()
            && head.is_builtin("DEFUN")
        {
            self.optional.extend(name.name().map(Name::from));
        }
        for step in self.sorter.sort(&Item::Form(form)) {
            match step {
                Ok(Step::Evaluate { form, prints: would }) => {
                    self.add(Step::Evaluate { form, prints: prints && would })
                }
                Ok(definition) => self.add(definition),
                Err(diagnostic) => self.walker.diagnostics.push(diagnostic),
            }
        }
    }

    fn add(&mut self, step: Step) {
        let step = match step {
            Step::Define(definition) => Step::Define(self.definition(definition)),
            Step::Evaluate { form, prints } => {
                Step::Evaluate { form: self.walker.form(&form), prints }
            }
            Step::Monitor(..) => step,
        };
        self.keep_macros();
        self.walker.expander.note_step(&step);
        self.steps.push(step);
    }

    fn definition(&mut self, written: Rc<Definition>) -> Rc<Definition> {
        let Definition { ref name, heading, span, convention, .. } = *written;
        self.walker.macros.remove(name);
        self.walker.own_functions.insert(name.clone());
        match convention {
            Convention::Fexpr => self.walker.fexprs.insert(name.clone()),
            Convention::Expr => self.walker.fexprs.remove(name),
        };
        let outer = self.walker.scope.clone();
        let parameters =
            self.walker.parameters(&plain(&Sexpr::list(written.parameters.clone(), heading)));
        let parameters = parameters.elements().unwrap_or_default().to_vec();
        let body = written.body.iter().map(|form| self.walker.form(&plain(form))).collect();
        self.walker.scope = outer;
        // Only the forms for defaults can have changed.
        let signature =
            Signature::of(&parameters, false).map_or(written.signature.clone(), Rc::new);
        Rc::new(Definition {
            name: name.clone(),
            heading,
            span,
            convention,
            parameters,
            signature,
            body,
        })
    }

    fn keep_macros(&mut self) {
        let position = self.steps.len();
        let defined = self.walker.defined.drain(..);
        self.macros.extend(defined.map(|(name, definition)| Macro { name, definition, position }));
    }
}

/// One of the forms of an item that is a `PROGN`.
struct Piece {
    form: Sexpr,
    prints: bool,
    is_definition: bool,
}

/// The forms that `form` comes to at the top level, none of them a macro's call or a `PROGN`.
fn split(walker: &mut Walker, form: &Sexpr, prints: bool) -> Vec<Piece> {
    let head = form.head_name().unwrap_or_default();
    let is_silent =
        library::is_defining_macro(walker.dialect, head) && !walker.own_functions.contains(head);
    let (prints, before) = (prints && !is_silent, walker.scope.calls);
    walker.expanded(form, |walker, form| {
        let piece = |is_definition| vec![Piece { form: form.clone(), prints, is_definition }];
        let Some([head, operands @ ..]) = form.elements() else { return piece(false) };
        match walker.special(head).unwrap_or_default() {
            "PROGN" if !operands.is_empty() || !prints => {
                let last = operands.len().saturating_sub(1);
                let each =
                    |(index, form)| with_stack(|| split(walker, form, prints && index == last));
                let pieces: Vec<_> = operands.iter().enumerate().flat_map(each).collect();
                // A PROGN that holds no macro's call stays as it was written.
                if walker.scope.calls == before { piece(false) } else { pieces }
            }
            name if name == Helper::DefineMacro.name() => {
                walker.form(form);
                Vec::new()
            }
            "QUOTE" if !prints => Vec::new(),
            name => piece(matches!(name, "DEFUN" | "DEFVAR" | "DEFPARAMETER")),
        }
    })
}

/// The form that defines one of the pairs of `lisp15`'s `MACRO`: `(name (LAMBDA (call) …))`.
fn harts_definition(pair: &Sexpr) -> Option<(Name, Sexpr)> {
    let [name, function] = pair.elements()? else { return None };
    let form = call(Helper::DefineMacro.name(), vec![quote(name), function.clone()], pair.span);
    Some((name.name()?.into(), form))
}

/// Adds the names that may hide a macro of the library: those that an inner `DEFUN` defines, and
/// the globals of such a name that are plainly set to functions.
pub fn note_functions(form: &Sexpr, functions: &mut Names) {
    for window in mentions(form).windows(3) {
        let [(head, Role::Operator | Role::QuotedOperator), (name, _), (next, role)] = window
        else {
            continue;
        };
        let is_function =
            matches!(next.name(), Some("LAMBDA" | "FUNCTION")) && *role == Role::Operator;
        let defines = match head.name() {
            Some("DEFUN") => name.name() != Some("SETF"),
            Some("SETQ" | "DEFVAR" | "DEFPARAMETER") => {
                is_function && name.name().is_some_and(|it| library::is_macro(Dialect::Roots, it))
            }
            _ => false,
        };
        if let (true, Kind::Symbol(name)) = (defines, &name.kind) {
            functions.insert(name.clone());
        }
    }
}
