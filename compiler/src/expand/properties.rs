//! The properties through which a running program finds a function or a variable by its symbol.
//!
//! | Indicator | Value |
//! |---|---|
//! | `SUBR` | compiled code: a closure, or `(%VARIADIC . closure)` |
//! | `%PRIMITIVE` | the same, for a function that never looks at its caller's variables |
//! | `EXPR`, `FEXPR` | a `LAMBDA` expression, or a closure |
//! | `FSUBR` | the closure that interprets a special form |
//! | `APVAL` | a list of the variable's global value |
//! | `%SPECIAL`, `%TRACED` | `T`, for a variable of `DEFVAR` and a function that is being traced |
//! | `%DYNAMIC` | `T`, for a dynamic variable of a program that is all interpreted |
//! | `%LEXICAL` | `T`, for a global that only `SETF` made, where a caller's binding could be seen |

use super::expander::Expander;
use super::meaning::Meaning;
use super::scope::Scope;
use crate::definition::{Arity, Convention, Definition};
use crate::forms::{At, Datum, Expr, Property};
use crate::library::{self, Helper, Mark};
use crate::library::{builtins, constants};
use crate::names::{self, Name};
use crate::needs::Owner;
use crate::toplevel::Version;

type Entry = (&'static str, Datum);

impl<'a> Expander<'a> {
    /// What the property lists hold at the start.
    pub fn properties(&mut self) -> Vec<Property> {
        let position = self.definitions.start;
        self.scope = Scope::new(Owner::Properties, 0, position);
        let mut entries: Vec<(Name, Vec<Entry>)> = Vec::new();
        for name in &self.needs.functions.on_symbols {
            let found = match self.initial_version(name) {
                Some(version) => self.user_entries(version),
                None => {
                    let mut entries = self.library_entries(name, self.undefined_meaning(name));
                    if self.library.offers(name) {
                        self.mark_as_manual(name, &mut entries);
                    }
                    entries
                }
            };
            entries.push((name.clone(), found));
        }
        if self.options.repl {
            self.aliases.extend(builtins::SUPPLIED.iter().copied().map(Name::from));
        }
        // Until the program is open, what these link would be taken for its own needs.
        if self.options.repl && self.needs.features.open {
            let aliases = library::aliases(self.dialect, self.needs.features.extent);
            self.aliases.extend(aliases.map(Name::from));
        }
        if self.needs.features.blocks {
            self.aliases.insert("BLOCK".into());
        }
        for name in self.aliases.clone() {
            let (row, meaning) = self.supplied_meaning(&name);
            entries.push((names::private(&name).into(), self.library_entries(&row, meaning)));
        }
        // The interpreter rewrites a `LET*` into a `LET` round another.
        if self.linker.has(Helper::LetStarForm) {
            entries.push((names::private("LET*").into(), Vec::from_iter(self.interpreter("LET*"))));
        }
        let marks = [self.marks(), self.system_properties()].concat();
        entries.extend(marks.into_iter().map(|(name, entry)| (name, vec![entry])));

        let properties = entries.into_iter().flat_map(|(name, entries)| {
            let symbol = names::mangle(&name);
            entries.into_iter().map(move |(indicator, value)| Property {
                symbol: symbol.clone(),
                indicator: names::mangle(indicator),
                value,
            })
        });
        properties.collect()
    }

    /// The program's definition of `name` that is in force for the first item.
    pub fn initial_version(&self, name: &str) -> Option<&'a Version> {
        self.definitions.in_force(name, self.definitions.start, self.shadows_library(name))
    }

    /// Puts the definition at `position` in the place of its symbol's last.
    pub fn install(&mut self, definition: &Definition, position: usize) -> Expr {
        let at = At(definition.span);
        let version = self.definitions.in_force(&definition.name, position + 1, false);
        let entries = version.map(|version| self.user_entries(version)).unwrap_or_default();
        let mut steps = Vec::new();
        for (indicator, value) in entries.into_iter().rev() {
            let function = if steps.is_empty() { Helper::PutDefinition } else { Helper::Put };
            let arguments = [at.symbol(&definition.name), at.symbol(indicator), at.constant(value)];
            steps.push(self.call_helper(function, arguments, at));
        }
        at.sequence(steps)
    }

    fn user_entries(&mut self, version: &Version) -> Vec<Entry> {
        let convention = version.definition.convention;
        let indicator = convention.indicator();
        let name = &version.definition.name;
        if self.is_interpreted() || self.needs.period.interpreted.contains(name) {
            // What its compiled form would need, such as a free variable, its text needs too.
            self.note_call(Owner::User(name.clone()));
            return vec![(indicator, self.code(&version.definition.lambda()))];
        }
        let closure = self.stored_function(name, &Meaning::User(version.clone()));
        let Some(closure) = closure else { return Vec::new() };
        match convention {
            Convention::Fexpr => vec![(indicator, closure)],
            // A program that speaks of EXPR may want to look at the definition.
            Convention::Expr if self.needs.functions.shows_lambdas => {
                vec![("SUBR", closure), (indicator, self.code(&version.definition.lambda()))]
            }
            Convention::Expr => vec![("SUBR", closure)],
        }
    }

    fn library_entries(&mut self, name: &Name, meaning: Option<Meaning>) -> Vec<Entry> {
        let Some(meaning) = meaning else { return Vec::new() };
        let mut entries = Vec::from_iter(self.interpreter(name));
        self.facts().traces_data |= &**name == "TRACE" && !self.options.repl;
        if matches!(meaning, Meaning::Builtin(builtin) if builtin.is_special()) {
            return entries;
        }
        if let Some(value) = self.stored_function(name, &meaning) {
            let is_primitive = matches!(meaning, Meaning::Builtin(_)) && &**name != "FUNCALL"
                || matches!(meaning, Meaning::Library) && !self.calls_back(name);
            entries.push((if is_primitive { Mark::Primitive.name() } else { "SUBR" }, value));
        }
        entries
    }

    /// The compiled code of a function, as its symbol holds it.
    fn stored_function(&mut self, name: &Name, meaning: &Meaning) -> Option<Datum> {
        self.note_closure(true);
        let (function, arity) = self.compiled(name, meaning)?;
        let closure = self.closure_of(function, arity);
        if let Some(count) = arity.fixed() {
            self.note_system_closure(meaning, &closure, count);
            return Some(closure);
        }
        self.facts().callees.insert(Owner::Library(Helper::Variadic.name().into()));
        Some(Datum::dotted(vec![Datum::symbol(Mark::Variadic.name())], closure))
    }

    /// Whether the library's function `name` may call, or look at the variables of, its caller.
    fn calls_back(&self, name: &str) -> bool {
        self.needs.variables.searchers.contains(&Owner::Library(name.into()))
    }

    /// The function of the library that interprets the special form `name`.
    fn interpreter(&mut self, name: &str) -> Option<Entry> {
        let name = Name::from(library::interpreter_of(name));
        let is_wanted = self.needs.features.interpreter && self.library.defines(&name);
        is_wanted.then(|| {
            (self.special_form_mark(), Datum::Function(self.link(&name, Arity::exactly(2))))
        })
    }

    /// The properties that are not definitions.
    fn marks(&mut self) -> Vec<(Name, Entry)> {
        let mut marks = Vec::new();
        for name in &self.options.trace {
            let name = Name::from(name.to_uppercase());
            self.facts().undefined.insert(name.clone());
            self.report.diagnostics.extend(self.untraceable(&name));
            marks.push((name, (Mark::Traced.name(), Datum::symbol("T"))));
        }
        if self.needs.features.interpreter {
            for name in &self.needs.functions.hidden {
                marks.push((name.clone(), (Mark::GivesWay.name(), Datum::symbol("T"))));
            }
        }
        for name in &self.needs.variables.marked_special {
            marks.push((name.clone(), (Mark::Special.name(), Datum::symbol("T"))));
        }
        if self.needs.features.marks_dynamic {
            for name in &self.needs.variables.dynamic {
                marks.push((name.clone(), (Mark::Dynamic.name(), Datum::symbol("T"))));
            }
        }
        if self.needs.features.marks_lexical {
            for name in &self.needs.variables.lexical_globals {
                marks.push((name.clone(), (Mark::Lexical.name(), Datum::symbol("T"))));
            }
        }
        for name in &self.needs.variables.constants {
            let value = constants::value(self.dialect, name).into_iter().collect();
            marks.push((name.clone(), ("APVAL", Datum::list(value))));
        }
        marks
    }
}
