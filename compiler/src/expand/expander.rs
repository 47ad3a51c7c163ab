//! The state of one expansion, and what every kind of form does with it.

use super::linker::Linker;
use super::literals::Literals;
use super::scope::Scope;
use super::storage::Storage;
use crate::advice::{Manner, Report};
use crate::definition::Arity;
use crate::forms::{At, Datum, Expr, FunctionId, GlobalId};
use crate::library::{self, Helper, Library, Register};
use crate::names::{self, Name, Names};
use crate::needs::{Facts, HandWrittenNames, Needs, Owner, Setting, Survey, Use};
use crate::stack::with_stack;
use crate::syntax::{Kind, Notation, Sexpr};
use crate::toplevel::{Definitions, Script};
use crate::{Diagnostic, Dialect, Options, Span};

pub struct Expander<'a> {
    // What the earlier stages have found.
    pub dialect: Dialect,
    pub script: &'a Script,
    pub definitions: &'a Definitions,
    pub library: &'a Library,
    pub hand_written: &'a HandWrittenNames,
    pub options: &'a Options,
    pub needs: &'a Needs,
    // What this one builds.
    pub scope: Scope,
    pub storage: Storage,
    pub literals: Literals,
    pub linker: Linker,
    pub survey: Survey,
    pub report: Report,
    /// The names of the library that interpreted code uses whatever the program defines.
    pub aliases: Names,
    /// What a lenient `CAR` of an atom yields, or is fetched from. Neither half is an atom.
    pub rubbish: Datum,
    /// The functions of the library that the program holds as values.
    pub system_closures: Vec<FunctionId>,
}

impl<'a> Expander<'a> {
    pub fn new(setting: Setting<'a>, needs: &'a Needs) -> Self {
        let Setting { script, definitions, library, hand_written, options } = setting;
        let rubbish = Datum::symbol(&names::private("RUBBISH"));
        Self {
            dialect: script.dialect,
            script,
            definitions,
            library,
            hand_written,
            options,
            needs,
            scope: Scope::default(),
            storage: Storage::default(),
            literals: Literals::default(),
            linker: Linker::default(),
            survey: Survey::new(),
            report: Report::default(),
            aliases: Names::new(),
            system_closures: Vec::new(),
            rubbish: Datum::list(vec![Datum::list(vec![rubbish.clone()]), rubbish]),
        }
    }

    pub fn expression(&mut self, form: &Sexpr) -> Expr {
        let at = At(form.span);
        match &form.kind {
            _ if form.literal().is_some() => at.constant(self.data(form)),
            Kind::Symbol(name) | Kind::Builtin(name) => {
                self.guarded(form, |expander| expander.variable(name, at))
            }
            Kind::Integer(value) => at.integer(*value),
            Kind::Float(word) => at.constant(Datum::Float(*word)),
            Kind::List(..) => self.list_form(form, false),
        }
    }

    /// A statement's value is not used.
    pub fn list_form(&mut self, form: &Sexpr, is_statement: bool) -> Expr {
        if form.literal().is_some() {
            return self.expression(form);
        }
        let trimmed = self.without_extras(form);
        let form = trimmed.as_ref().unwrap_or(form);
        with_stack(|| self.guarded(form, |expander| expander.combination(form, is_statement)))
    }

    pub fn expressions(&mut self, forms: &[Sexpr]) -> Vec<Expr> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    /// Records an error, and yields a form to stand in for the faulty one.
    pub fn refuse(&mut self, diagnostic: Diagnostic, at: At) -> Expr {
        self.report.add(diagnostic);
        at.nil()
    }

    /// How the text at `span` is written, so that advice can be written likewise.
    pub fn manner(&self, span: Span) -> Manner {
        let notation = self.script.notations.get(&span.file).copied().unwrap_or(Notation::Forms);
        Manner { dialect: self.dialect, notation }
    }

    pub fn is_interpreted(&self) -> bool {
        self.needs.features.interpreted
    }

    pub fn register(&mut self, register: Register) -> GlobalId {
        self.library_global(register.name())
    }

    pub fn library_global(&mut self, name: &str) -> GlobalId {
        // Nothing warns the interpreter of a function that is traced, or hidden, from the start.
        let is_wary = !self.options.trace.is_empty() || !self.needs.functions.hidden.is_empty();
        let is_set = name == Register::IsWary.name() && is_wary;
        self.storage.library_global(name, if is_set { "T" } else { "NIL" })
    }

    pub fn call_helper(&mut self, helper: Helper, arguments: impl Into<Vec<Expr>>, at: At) -> Expr {
        self.call_library(&helper.name().into(), arguments.into(), at)
    }

    /// Calls the member of a `family` that has this number.
    pub fn call_member(
        &mut self,
        family: Helper,
        number: usize,
        arguments: Vec<Expr>,
        at: At,
    ) -> Expr {
        self.call_library(&library::member_name(family, number), arguments, at)
    }

    /// Calls a function of the library that takes just so many arguments.
    pub fn call_library(&mut self, name: &Name, arguments: Vec<Expr>, at: At) -> Expr {
        at.call(self.link(name, Arity::exactly(arguments.len())), arguments)
    }

    /// The function of the library that has this name and arity, which must exist.
    pub fn link(&mut self, name: &Name, arity: Arity) -> FunctionId {
        self.note_call(Owner::Library(name.clone()));
        self.linker.link(name, arity)
    }

    /// What has been seen so far in the function or item that is being expanded.
    pub fn facts(&mut self) -> &mut Facts {
        self.survey.entry(self.scope.owner.clone()).or_default()
    }

    pub fn note_call(&mut self, callee: Owner) {
        let searcher = if callee.calls_a_value() { &self.scope.owner } else { &callee };
        self.scope.searches |= self.needs.variables.searchers.contains(searcher);
        let sought = self.needs.variables.sought_outside.get(&callee);
        self.scope.sought.extend(sought.into_iter().flatten().cloned());
        self.facts().callees.insert(callee);
    }

    /// Notes that the owner uses the association list, or calls what may.
    pub fn note_search(&mut self) {
        self.scope.searches = true;
        self.scope.sought.extend(self.needs.variables.sought_by_closures.iter().cloned());
        self.facts().searches = true;
    }

    /// Notes a use of a local function, which may do whatever its owner does.
    pub fn note_local_call(&mut self) {
        self.scope.searches |= self.owner_searches();
        let sought = self.needs.variables.sought_within.get(&self.scope.owner);
        self.scope.sought.extend(sought.into_iter().flatten().cloned());
    }

    /// Notes that the owner makes a function for others to call. One that `is_open` keeps no bindings.
    pub fn note_closure(&mut self, is_open: bool) {
        self.facts().makes_closures = true;
        self.facts().makes_open_closures |= is_open;
    }

    pub fn note_place(&mut self, way: Use, name: &Name, span: Span) {
        if !self.scope.in_library() {
            self.facts().places.entry((way, name.clone())).or_insert(span);
        }
    }

    /// Whether the association list may be searched from the function that is being expanded.
    pub fn owner_searches(&self) -> bool {
        self.needs.variables.searchers.contains(&self.scope.owner)
    }
}
