//! `LAMBDA`, `LABEL` and `FUNCTION`: functions as operators and as values.
//!
//! ```text
//! ((LAMBDA (X) e) a)   =>  (LET ((X a)) e)
//! (FUNCTION FF)        =>  the closure of FF
//! (FUNCTION PLUS)      =>  (%VARIADIC closure), whose closure takes one list
//! ```

use std::rc::Rc;

use super::expander::Expander;
use super::meaning::Meaning;
use super::scope::LocalFunction;
use crate::definition::{Arity, Convention, Signature};
use crate::forms::{At, Datum, Expr, Form, FunctionId, Lambda, VariableId};
use crate::library::builtins::{self, Builtin};
use crate::library::{self, Helper};
use crate::names::Name;
use crate::needs::Owner;
use crate::syntax::{Kind, Sexpr};
use crate::{Diagnostic, Dialect, Span, advice};

/// The most parameters that a function may have.
const MOST_PARAMETERS: usize = 100;

/// The parts of `(LAMBDA parameters body…)`, or of `(LABEL label (LAMBDA …))`.
pub struct Parts<'a> {
    pub label: Option<&'a Sexpr>,
    /// The name of the block that holds the body, if one does.
    pub block: Option<&'a str>,
    pub signature: Rc<Signature>,
    pub heading: Span,
    pub body: &'a [Sexpr],
}

impl Expander<'_> {
    /// Expands a call whose operator is a list.
    pub fn compound_call(&mut self, head: &Sexpr, operands: &[Sexpr], at: At) -> Expr {
        if !is_lambda_or_label(head) {
            let function = self.expression(head);
            if let Some(error) = advice::value_called(&function, self.dialect) {
                return self.refuse(error, at);
            }
            let arguments = self.expressions(operands);
            return self.call_value(function, arguments, at);
        }
        let arguments = self.expressions(operands);
        let parts = match parts(head) {
            Ok(parts) => parts,
            Err(error) => return self.refuse(error, at),
        };
        let (signature, arity) = (&parts.signature, parts.signature.arity());
        let name = parts.label.and_then(Sexpr::name).unwrap_or("LAMBDA");
        if !arity.accepts(operands.len()) {
            let call = advice::Call { name, head: at.0, operands, span: at.0 };
            let error = advice::wrong_count(&call, arity, Some(parts.heading), self.manner(at.0));
            self.lambda(&parts, At(head.span));
            return self.refuse(error, at);
        }
        if parts.label.is_some() {
            let closure = Box::new(self.lambda(&parts, At(head.span)));
            let call = |arguments| at.form(Form::CallClosure(closure, arguments));
            return self.call_in_order(name, signature, arguments, at, call);
        }
        let (variables, body) =
            self.bind_parameters(None, signature, at, |expander| expander.body(parts.body, at));
        let bind = |arguments| at.bind(variables.into_iter().zip(arguments).collect(), body);
        self.call_in_order(name, signature, arguments, at, bind)
    }

    /// A `LAMBDA` or `LABEL` as a value, which may close over the dynamic bindings too.
    pub fn closure(&mut self, form: &Sexpr, keeps_bindings: bool) -> Expr {
        let at = At(form.span);
        let parts = match parts(form) {
            Ok(parts) => parts,
            Err(error) => return self.refuse(error, at),
        };
        let make = |expander: &mut Self| {
            let is_open = usize::from(expander.dialect == Dialect::Roots);
            expander.scope.open_lambdas += is_open;
            let closure = expander.lambda(&parts, at);
            expander.scope.open_lambdas -= is_open;
            (expander.closure_value(closure, &parts.signature, at), parts.signature.arity().fixed())
        };
        if keeps_bindings {
            return self.keeping_bindings(at, make);
        }
        self.note_closure(true);
        make(self).0
    }

    pub fn function_form(&mut self, function: &Sexpr, at: At) -> Expr {
        let name = match &function.kind {
            Kind::Symbol(name) | Kind::Builtin(name) if !function.is_nil() => name,
            _ if is_lambda_or_label(function) => return self.closure(function, true),
            _ if function.is_nil() && self.dialect == Dialect::Lisp15 => {
                self.facts().calls_nil = true;
                return at.nil();
            }
            _ => return self.refuse(advice::not_a_function(function.span), at),
        };
        if let Some(LocalFunction { closure, signature, .. }) = self.scope.function_named(name) {
            return self.keeping_bindings(at, |expander| {
                expander.note_local_call();
                (
                    expander.closure_value(at.variable(closure), &signature, at),
                    signature.arity().fixed(),
                )
            });
        }
        if self.variable_is_operator(name) {
            return self.variable(name, at);
        }
        let Some(meaning) = self.meaning(name) else {
            return self.undefined_function(function, None).unwrap_or_else(|| at.nil());
        };
        // The value may outlive the calm.
        let is_calm = std::mem::take(&mut self.scope.is_calm);
        let meaning = self.meaning(name).unwrap_or(meaning);
        let value =
            self.keeping_bindings(at, |expander| expander.function_value(name, meaning, at));
        self.scope.is_calm = is_calm;
        value
    }

    /// The function that a bare `name` stands for, if there is one. It keeps no bindings.
    pub fn bare_function(&mut self, name: &Name, at: At) -> Option<Expr> {
        // The value may outlive the calm.
        let is_calm = std::mem::take(&mut self.scope.is_calm);
        let value = self.meaning(name).map(|meaning| self.function_value(name, meaning, at).0);
        self.scope.is_calm = is_calm;
        value.inspect(|_| self.note_closure(true))
    }

    /// The function `name` as a value, and its number of parameters if it is a plain closure.
    pub fn function_value(
        &mut self,
        name: &Name,
        meaning: Meaning,
        at: At,
    ) -> (Expr, Option<usize>) {
        let is_special = match &meaning {
            Meaning::User(version) => version.definition.convention == Convention::Fexpr,
            Meaning::Builtin(builtin) => builtin.is_special(),
            _ => false,
        };
        if is_special {
            return (self.refuse(advice::special_form_as_value(name, at.0), at), None);
        }
        let Some((function, arity)) =
            self.compiled(name, &meaning).filter(|_| !self.is_indirect(name))
        else {
            self.note_search();
            return (self.current_definition(name, at), None);
        };
        let closure = self.closure_of(function, arity);
        match arity.fixed() {
            Some(count) => {
                self.note_system_closure(&meaning, &closure, count);
                (at.constant(closure), Some(count))
            }
            None => (self.call_helper(Helper::Variadic, [at.constant(closure)], at), None),
        }
    }

    /// The closure of a top-level function. Only the numbers of arguments of these are spread.
    pub fn closure_of(&mut self, function: FunctionId, arity: Arity) -> Datum {
        let sealers = [Helper::Seal, Helper::IsSealed].map(|it| Owner::Library(it.name().into()));
        if !sealers.contains(&self.scope.owner) {
            self.facts().arities.extend(arity.fixed().map(|count| count.min(MOST_PARAMETERS)));
        }
        Datum::Function(function)
    }

    /// The compiled code for a function, which takes one list unless its arity is fixed.
    pub fn compiled(&mut self, name: &Name, meaning: &Meaning) -> Option<(FunctionId, Arity)> {
        let (function, definition) = match meaning {
            Meaning::Changing => return None,
            Meaning::User(_) if self.is_interpreted() => return None,
            Meaning::User(version) => {
                self.note_call(Owner::User(name.clone()));
                (version.function, version.definition.clone())
            }
            Meaning::Builtin(Builtin { arity, .. })
                if arity.fixed().is_some_and(|fixed| !self.may_be_given_more(name, fixed)) =>
            {
                return Some((self.link(name, *arity), *arity));
            }
            Meaning::Builtin(_) | Meaning::Library => {
                let widest = self.definition_as_value(name)?;
                (self.link(name, widest.signature.arity()), Rc::new(widest))
            }
            Meaning::Routine(index) => {
                let (name, arity) =
                    (library::member_name(Helper::Routine, *index), Arity::at_least(0));
                return Some((self.link(&name, arity), arity));
            }
        };
        let arity = definition.signature.arity();
        if arity.fixed().is_some() || definition.signature.is_one_list() {
            return Some((function, arity));
        }
        Some((self.linker.unpacker(function, definition), arity))
    }

    /// Binds the parameters of a function, and the name of its `LABEL`, around its body.
    pub fn procedure(
        &mut self,
        label: Option<(&Sexpr, VariableId)>,
        block: Option<&str>,
        signature: &Signature,
        body: &[Sexpr],
        at: At,
    ) -> (Vec<VariableId>, Expr) {
        let (parameters, body) =
            self.bind_parameters(label, signature, at, |expander| match block {
                Some(name) => expander.block(name, at, |expander| expander.body(body, at)),
                None => expander.body(body, at),
            });
        if parameters.len() > MOST_PARAMETERS {
            let extra = signature.required.get(MOST_PARAMETERS).map_or(at.0, |extra| extra.span);
            self.report.add(advice::too_many_parameters(extra, MOST_PARAMETERS));
        }
        (parameters, body)
    }

    /// Warns of several forms where the dialect expects one: a parenthesis is likely astray.
    pub fn check_single_form(&mut self, forms: &[Sexpr], place: &str) {
        if forms.len() > 1 && self.dialect != Dialect::Roots && !self.scope.in_library() {
            self.report.add(advice::several_forms(place, forms[1].span, self.dialect));
        }
    }

    fn body(&mut self, forms: &[Sexpr], at: At) -> Expr {
        if forms.is_empty() && self.dialect != Dialect::Roots {
            return self.refuse(advice::empty_body(at.0), at);
        }
        self.check_single_form(forms, "a function");
        self.progn(forms, at)
    }

    /// The closure, which takes an argument for each parameter.
    pub fn lambda(&mut self, parts: &Parts, at: At) -> Expr {
        let scope = &mut self.scope;
        let in_item = std::mem::replace(&mut scope.in_item, false);
        let is_calm = std::mem::replace(&mut scope.is_calm, false);
        scope.lambdas += 1;
        let outer_progs = std::mem::replace(&mut scope.outer_progs, scope.progs.len());
        let name = parts.label.and_then(Sexpr::name).unwrap_or_default();
        let label = parts.label.map(|label| (label, self.storage.variable(name)));
        if let Some((label, closure)) = label {
            let signature = parts.signature.clone();
            self.scope.define(name, LocalFunction { closure, signature, heading: label.span });
        }
        let (parameters, body) =
            self.procedure(label, parts.block, &parts.signature, parts.body, at);
        if label.is_some() {
            self.scope.undefine(name);
        }
        (self.scope.in_item, self.scope.outer_progs) = (in_item, outer_progs);
        self.scope.is_calm = is_calm;
        self.scope.lambdas -= 1;
        self.facts().arities.insert(parameters.len().min(MOST_PARAMETERS));
        let label = label.map(|(_, variable)| variable);
        at.form(Form::Lambda(Box::new(Lambda { label, parameters, body })))
    }

    /// What a program may hold and call for `closure`, which has this signature.
    fn closure_value(&mut self, closure: Expr, signature: &Signature, at: At) -> Expr {
        if signature.arity().fixed().is_some() {
            return closure;
        }
        let (function, list) =
            (self.storage.temporary("FUNCTION"), self.storage.temporary("ARGUMENTS"));
        let call =
            |arguments| at.form(Form::CallClosure(Box::new(at.variable(function)), arguments));
        let body = self.call_on_list(signature, at.variable(list), at, call);
        let unpacker =
            at.form(Form::Lambda(Box::new(Lambda { label: None, parameters: vec![list], body })));
        at.bind(vec![(function, closure)], self.call_helper(Helper::Variadic, [unpacker], at))
    }

    /// The function that `make` yields, with its number of parameters, as a FUNARG if it must be one.
    fn keeping_bindings(
        &mut self,
        at: At,
        make: impl FnOnce(&mut Self) -> (Expr, Option<usize>),
    ) -> Expr {
        self.note_closure(self.dialect == Dialect::Roots);
        if std::mem::take(&mut self.scope.is_called_in_place) {
            return make(self).0;
        }
        let searched = std::mem::take(&mut self.scope.searches);
        let mut sought = std::mem::take(&mut self.scope.sought);
        let (function, count) = make(self);
        let (searches, inner) = (self.scope.searches, self.scope.sought.clone());
        self.scope.searches |= searched;
        self.scope.sought.append(&mut sought);
        self.funarg(function, count, searches, &inner, at)
    }
}

fn is_lambda_or_label(form: &Sexpr) -> bool {
    matches!(form.head_name(), Some("LAMBDA" | "LABEL"))
}

fn parts(form: &Sexpr) -> Result<Parts<'_>, Diagnostic> {
    let (label, lambda) = match form.elements() {
        Some([head, name, lambda]) if head.name() == Some("LABEL") => {
            if name.name().is_none_or(builtins::is_reserved) || name.is_nil() {
                return Err(advice::malformed_label(name.span));
            }
            (Some(name), lambda)
        }
        Some([head, ..]) if head.name() == Some("LABEL") => {
            return Err(advice::malformed_label(form.span));
        }
        _ => (None, form),
    };
    match lambda.elements() {
        Some([head, list, body @ ..]) if head.name() == Some("LAMBDA") => {
            Ok(Parts { label, block: None, signature: signature(list)?, heading: list.span, body })
        }
        _ => Err(advice::not_a_lambda(lambda)),
    }
}

/// What the list of parameters `list` means.
pub fn signature(list: &Sexpr) -> Result<Rc<Signature>, Diagnostic> {
    let parameters = list.elements().ok_or_else(|| advice::malformed_parameters(list))?;
    Signature::of(parameters, false).map(Rc::new).map_err(advice::malformed_signature)
}
