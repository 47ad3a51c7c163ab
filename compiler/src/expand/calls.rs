//! Calls.
//!
//! ```text
//! (FF X)                 =>  a call of FF
//! (FN X), FN a variable  =>  (%CALL1 FN X)
//! (FF X), FF traced      =>  (%CALL1 (%DEFINITION 'FF) X)
//! ```

use super::expander::Expander;
use super::meaning::Meaning;
use crate::definition::Arity;
use crate::forms::{At, Clause, Expr, Form, Primitive};
use crate::library::Helper;
use crate::library::builtins::{self, Builtin, Rule};
use crate::names::Name;
use crate::needs::{Owner, Use};
use crate::quotation::quoted;
use crate::syntax::{Kind, Sexpr};
use crate::toplevel::Version;
use crate::{Diagnostic, Dialect, Span, advice};

/// Comparing a symbol with more names than this takes longer than finding its definition.
const MOST_NAMES_TRIED: usize = 12;

impl Expander<'_> {
    /// Expands a list. A statement's value is not used, so a `COND` there may fall through.
    pub fn combination(&mut self, form: &Sexpr, is_statement: bool) -> Expr {
        let at = At(form.span);
        let Some([head, operands @ ..]) = form.elements() else {
            return self.refuse(advice::dotted_form(form.span), at);
        };
        if let Some(error) = self.infix(form) {
            return self.refuse(error, at);
        }
        let name = match &head.kind {
            _ if head.literal().is_some() => {
                return self.refuse(advice::number_called(form, self.dialect), at);
            }
            Kind::Symbol(name) | Kind::Builtin(name) => name,
            Kind::List(..) => return self.compound_call(head, operands, at),
            Kind::Integer(_) | Kind::Float(_) => {
                return self.refuse(advice::number_called(form, self.dialect), at);
            }
        };
        self.note_place(Use::Call, name, head.span);
        if let Some(call) = self.local_call(head, operands, at) {
            return call;
        }
        let (name, meaning) = match head.kind {
            Kind::Builtin(_) => self.supplied_meaning(name),
            _ => (name.clone(), self.meaning(name)),
        };
        if let Some(call) = meaning.as_ref().and_then(|it| self.hidden_call(head, it, operands, at))
        {
            return call;
        }
        match meaning.map(|meaning| self.widened(&name, meaning, operands.len())) {
            None => self.undefined_call(head, form, operands),
            Some(_) if self.may_be_fexpr(&name, head) => self.fexpr_call(&name, form, operands),
            Some(meaning) if !self.check_count(&name, &meaning, head.span, operands, at) => {
                if !matches!(meaning, Meaning::Builtin(Builtin { rule: Rule::Special(_), .. })) {
                    self.expressions(operands);
                }
                at.nil()
            }
            Some(Meaning::Builtin(Builtin { rule: Rule::Special(special), .. })) => {
                self.special_form(special, form, is_statement)
            }
            Some(meaning) => {
                let is_supplied = matches!(head.kind, Kind::Builtin(_));
                let is_indirect = !is_supplied && self.is_indirect(&name);
                if !is_indirect
                    && let Some(call) = self.known_call(&name, &meaning, operands, is_statement, at)
                {
                    return call;
                }
                let arguments = self.arguments(head, operands);
                self.call(
                    &name,
                    if is_indirect { Meaning::Changing } else { meaning },
                    arguments,
                    at,
                )
            }
        }
    }

    /// Calls the function `name` for hand-written code.
    pub fn call_by_name(&mut self, name: &Name, arguments: Vec<Expr>, at: At) -> Expr {
        let meaning = self.meaning(name).filter(|_| !self.is_indirect(name));
        self.call(name, meaning.unwrap_or(Meaning::Changing), arguments, at)
    }

    /// How many arguments hand-written code gives to the function `name`, and where that is.
    pub fn importable(&mut self, name: &str) -> Option<(usize, Span)> {
        if let Some(version) = self.definitions.versions(name).last() {
            return Some((version.definition.signature.arity().least, version.definition.span));
        }
        let arities = match self.undefined_meaning(name)? {
            Meaning::Builtin(Builtin { rule: Rule::Function(_), arity, .. }) => vec![arity],
            Meaning::Library => self.library.arities(name),
            _ => return None,
        };
        let count = arities.iter().find_map(|arity| arity.fixed()).unwrap_or(2);
        Some((count, self.library_definition(Helper::Inline.name(), Arity::exactly(1)).span))
    }

    /// Calls what is only known to be a value.
    pub fn call_value(&mut self, function: Expr, arguments: Vec<Expr>, at: At) -> Expr {
        self.facts().calls_values = true;
        self.call_function(function, arguments, at)
    }

    /// `(%CALL-NAMED otherwise fn argument …)` calls the program's function that `fn` names, if it is
    /// one of a few that never change. Its operands are variables, but for the first.
    pub fn call_named(&mut self, operands: &[Sexpr], at: At) -> Expr {
        let otherwise = self.expression(&operands[0]);
        let (function, arguments) =
            (self.expression(&operands[1]), self.expressions(&operands[2..]));
        let (needs, mut clauses) = (self.needs, Vec::new());
        for name in needs.functions.settled_names.iter().filter(|_| !needs.features.interpreted) {
            let [version] = self.definitions.versions(name) else { continue };
            if version.definition.signature.arity().fixed() == Some(arguments.len()) {
                self.note_call(Owner::User(name.clone()));
                let test = at.primitive(Primitive::Eq, [function.clone(), at.symbol(name)]);
                clauses.push(Clause {
                    test,
                    body: Some(at.call(version.function, arguments.clone())),
                });
            }
        }
        if clauses.len() > MOST_NAMES_TRIED { otherwise } else { at.cond(clauses, otherwise) }
    }

    fn call_function(&mut self, function: Expr, mut arguments: Vec<Expr>, at: At) -> Expr {
        let count = arguments.len();
        arguments.insert(0, function);
        self.call_member(Helper::Call, count, arguments, at)
    }

    /// The function that the symbol `name` has as its definition when this is evaluated.
    pub fn current_definition(&mut self, name: &Name, at: At) -> Expr {
        self.facts().indirect.insert(name.clone());
        self.call_helper(Helper::Definition, [at.symbol(name)], at)
    }

    /// Calls a function whose arguments have been counted and expanded.
    fn call(&mut self, name: &Name, meaning: Meaning, arguments: Vec<Expr>, at: At) -> Expr {
        match meaning {
            Meaning::User(version) => {
                self.note_call(Owner::User(name.clone()));
                let mut function = version.function;
                if self.scope.is_calm && self.needs.functions.copied.contains(name) {
                    function = self.linker.calm_copy(&version);
                }
                let call = |arguments| at.call(function, arguments);
                self.call_in_order(name, &version.definition.signature, arguments, at, call)
            }
            Meaning::Builtin(builtin) => self.inline(name, builtin, arguments, at),
            Meaning::Routine(index) => {
                self.note_search();
                at.routine(&self.hand_written.routines[index], arguments)
            }
            Meaning::Changing => {
                let function = self.current_definition(name, at);
                self.call_function(function, arguments, at)
            }
            Meaning::Library => {
                // The narrowest definition that fits does the least work.
                let definitions = self.library.definitions(name).into_iter();
                let fitting =
                    definitions.filter(|it| it.signature.arity().accepts(arguments.len()));
                let Some(definition) = fitting.min_by_key(|it| it.signature.arity().most) else {
                    return self.call_library(name, arguments, at);
                };
                let function = self.link(name, definition.signature.arity());
                let call = |arguments| at.call(function, arguments);
                self.call_in_order(name, &definition.signature, arguments, at, call)
            }
        }
    }

    /// The calls of the library that need less of it when an operand is quoted.
    fn known_call(
        &mut self,
        name: &str,
        meaning: &Meaning,
        operands: &[Sexpr],
        is_statement: bool,
        at: At,
    ) -> Option<Expr> {
        if matches!(meaning, Meaning::Changing) {
            return self.use_array(name, operands, at);
        }
        if self.scope.in_library() || !matches!(meaning, Meaning::Builtin(_) | Meaning::Library) {
            return None;
        }
        match (name, operands) {
            ("EQ" | "EQL" | builtins::SAME | "EQUAL", _) => {
                let arguments = operands.iter().map(|operand| self.comparand(operand)).collect();
                Some(self.call(&name.into(), meaning.clone(), arguments, at))
            }
            ("MEMBER", [item, list]) => self.member_of_constant(item, list, at),
            ("ARRAY", [declarations]) => self.declare_arrays(declarations, at),
            ("CSET", [variable, value]) => {
                let variable = quoted(variable).filter(|it| it.name().is_some())?;
                Some(self.cset(variable, value, is_statement, at))
            }
            ("APPLY", [function, ..]) => {
                self.facts().calls_nil |= quoted(function).unwrap_or(function).is_nil();
                None
            }
            ("TRACE" | "TRACKLIST" | "UNTRACE", [functions]) => {
                match quoted(functions).and_then(Sexpr::elements) {
                    Some(functions) => Some(self.trace(name != "UNTRACE", functions, at)),
                    None => {
                        self.facts().traces_data = true;
                        None
                    }
                }
            }
            _ => None,
        }
    }

    /// Reports a wrong number of operands. Returns whether the number may be right.
    fn check_count(
        &mut self,
        name: &str,
        meaning: &Meaning,
        head: Span,
        operands: &[Sexpr],
        at: At,
    ) -> bool {
        let (arities, heading) = match meaning {
            Meaning::User(Version { definition, .. }) => {
                (vec![definition.signature.arity()], Some(definition.heading))
            }
            Meaning::Builtin(builtin) => (vec![builtin.arity], None),
            Meaning::Library => (self.library.arities(name), None),
            Meaning::Changing
                if !self.needs.functions.replaced.contains(name) && !self.library.offers(name) =>
            {
                let versions = self.definitions.versions(name).iter().map(|it| &it.definition);
                let heading = versions.clone().next().map(|definition| definition.heading);
                (versions.map(|definition| definition.signature.arity()).collect(), heading)
            }
            Meaning::Routine(_) | Meaning::Changing => (Vec::new(), None),
        };
        let count = operands.len();
        let widest = arities.iter().copied().max_by_key(|arity| arity.most);
        let Some(arity) = widest.filter(|_| !arities.iter().any(|it| it.accepts(count))) else {
            return true;
        };
        let call = advice::Call { name, head, operands, span: at.0 };
        self.report.add_about(name, advice::wrong_count(&call, arity, heading, self.manner(head)));
        false
    }

    /// Explains `(N - 1)`, where `N` is no function and the sign is no variable.
    fn infix(&mut self, form: &Sexpr) -> Option<Diagnostic> {
        let [left, sign, _] = form.elements()? else { return None };
        let name = sign.name().filter(|name| advice::INFIX_SIGNS.contains(name))?;
        let is_call = left.name().is_some_and(|left| {
            self.meaning(left).is_some()
                || !self.is_bound(left) && !self.needs.variables.globals.contains(left)
        });
        if is_call || self.dialect != Dialect::Roots || self.is_bound(name) {
            return None;
        }
        self.note_free_use(&name.into());
        (!self.needs.variables.valued.contains(name)).then(|| advice::infix(form, self.dialect))
    }

    /// Calls the `LABEL` or the variable that `head` names, if that is what it means.
    fn local_call(&mut self, head: &Sexpr, operands: &[Sexpr], at: At) -> Option<Expr> {
        let Kind::Symbol(name) = &head.kind else { return None };
        if let Some(function) = self.scope.function_named(name) {
            return Some(self.call_local_function(head, &function, operands, at));
        }
        self.variable_is_operator(name).then(|| {
            let function = self.variable(name, At(head.span));
            let arguments = self.expressions(operands);
            self.call_value(function, arguments, at)
        })
    }

    /// The call of a name that is both a variable and the library's function, if it may mean the
    /// variable: because the function cannot take so many arguments, or because the name was free
    /// for programs before the library had it. In that case the variable's value decides.
    fn hidden_call(
        &mut self,
        head: &Sexpr,
        meaning: &Meaning,
        operands: &[Sexpr],
        at: At,
    ) -> Option<Expr> {
        let Kind::Symbol(name) = &head.kind else { return None };
        if self.scope.in_library() || !self.is_bound(name) {
            return None;
        }
        let arities = match meaning {
            Meaning::Library => self.library.arities(name),
            Meaning::Builtin(builtin) if !builtin.is_special() => vec![builtin.arity],
            _ => return None,
        };
        let fits = arities.iter().any(|arity| arity.accepts(operands.len()));
        if !crate::library::may_be_hidden(self.dialect, name, arities, operands) {
            return None;
        }
        self.facts().hidden.insert(name.clone());
        let variable = self.variable(name, At(head.span));
        let arguments = self.expressions(operands);
        if !fits {
            return Some(self.call_value(variable, arguments, at));
        }
        let (bindings, arguments) = self.evaluate_first(arguments, at);
        let is_function = at.primitive(Primitive::Takes(operands.len() as u16), [variable.clone()]);
        let of_variable = at.form(Form::CallClosure(Box::new(variable), arguments.clone()));
        self.note_search();
        let of_library = self.call(name, meaning.clone(), arguments, at);
        Some(at.bind(bindings, at.if_else(is_function, of_variable, of_library)))
    }

    /// A call of what is no function: a variable that is free here, or else a mistake.
    fn undefined_call(&mut self, head: &Sexpr, form: &Sexpr, operands: &[Sexpr]) -> Expr {
        let at = At(form.span);
        let function = self.undefined_function(head, Some(form));
        if function.is_none() && advice::has_foreign_syntax(head, self.dialect) {
            return at.nil();
        }
        let reported = self.report.diagnostics.len();
        let arguments = self.expressions(operands);
        match function {
            Some(function) => self.call_value(function, arguments, at),
            None => {
                // A list that lacks its quote would otherwise draw an error for each element.
                if operands.iter().all(|operand| operand.elements().is_none()) {
                    self.report.diagnostics.truncate(reported);
                }
                at.nil()
            }
        }
    }

    /// The value of the free variable that `head` names, if there may be one. Else it is reported.
    pub fn undefined_function(&mut self, head: &Sexpr, call: Option<&Sexpr>) -> Option<Expr> {
        let name = Name::from(head.name()?);
        self.facts().undefined.insert(name.clone());
        self.note_free_use(&name);
        if self.needs.variables.valued.contains(&name) {
            return Some(self.free_variable(&name, At(head.span)));
        }
        let known = self.function_names();
        let error = advice::undefined_function(head, call, &known, self.manner(head.span));
        self.report.add_about(&name, error);
        None
    }

    /// A FEXPR is given its operands as data, and the association list to find their variables in.
    fn fexpr_call(&mut self, name: &Name, form: &Sexpr, operands: &[Sexpr]) -> Expr {
        let at = At(form.span);
        self.expose(operands);
        let variables = self.association_list(at);
        match self.meaning(name) {
            Some(Meaning::User(version)) if !self.is_indirect(name) => {
                let operands = at.constant(self.data(&Sexpr::list(operands.to_vec(), at.0)));
                self.note_call(Owner::User(name.clone()));
                at.call(version.function, [operands, variables])
            }
            _ => {
                let form = at.constant(self.code(form));
                self.call_helper(Helper::EvalWith, [form, variables], at)
            }
        }
    }
}
