//! The whole program: its functions, its items, and the library that they reach.

use super::expander::Expander;
use super::linker::Wanted;
use super::monitor;
use super::scope::Scope;
use crate::Span;
use crate::definition::{Arity, Definition};
use crate::forms::{At, Expr, Form, Function, FunctionId, Origin, Program};
use crate::library::{Feature, Helper, Register};
use crate::names::{self, Name};
use crate::needs::{Home, Needs, Owner, Setting, Trial};
use crate::syntax::Sexpr;
use crate::toplevel::Step;

/// Expands the program as if it needed no more than `needs`.
pub fn expand(setting: Setting, needs: &Needs) -> Trial {
    let mut expander = Expander::new(setting, needs);
    let (mut functions, items) = expander.functions_and_items();
    let go_betweens = expander.exports(&mut functions);
    let mut properties = expander.properties();
    while let Some(wanted) = expander.linker.next_pending() {
        functions.push(match wanted {
            Wanted::Library(name, arity) => expander.library_function(name, arity),
            Wanted::CalmCopy(version) => {
                expander.user_function(&version.definition, version.position, true)
            }
            Wanted::Unpacker(function, definition) => expander.unpacker(function, &definition),
        });
    }
    functions.extend(go_betweens);
    let Expander { dialect, literals, storage, survey, report, .. } = expander;
    properties.extend(literals.into_properties());
    let (variables, globals) = (storage.variables, storage.globals);
    let (expansions, slow_paths) = Default::default();
    let program = Program {
        dialect,
        functions,
        items,
        variables,
        globals,
        properties,
        expansions,
        slow_paths,
        extent: needs.features.extent,
    };
    Trial { program, report, survey }
}

impl Expander<'_> {
    fn functions_and_items(&mut self) -> (Vec<Function>, Vec<FunctionId>) {
        let script = self.script;
        let compiled: Vec<_> = script.definitions().filter(|_| !self.is_interpreted()).collect();
        let steps = script.steps.iter().enumerate();
        let steps: Vec<_> = steps.filter(|&(position, step)| self.runs(position, step)).collect();
        let first_item = compiled.len() as u32;
        self.linker.first = first_item + steps.len() as u32 + u32::from(self.options.repl);

        let mut functions = Vec::new();
        for (position, definition) in compiled {
            functions.push(self.user_function(definition, position, false));
        }
        functions.extend(steps.into_iter().map(|(position, step)| self.item(step, position)));
        if self.options.repl {
            functions.push(self.repl_item(script.steps.len()));
        }
        (functions, (first_item..self.linker.first).map(FunctionId).collect())
    }

    /// Whether a step leaves anything to do at run time. A definition does if it changes the table.
    fn runs(&self, position: usize, step: &Step) -> bool {
        let Step::Define(definition) = step else { return true };
        let name = &definition.name;
        let is_initial = self.initial_version(name).is_some_and(|it| it.position == position);
        position > self.definitions.start
            && self.needs.functions.on_symbols.contains(name)
            && (!is_initial || self.needs.functions.replaced.contains(name))
    }

    fn user_function(
        &mut self,
        definition: &Definition,
        written_at: usize,
        is_calm: bool,
    ) -> Function {
        let name = &definition.name;
        let position = self.definitions.first_run(name, written_at, self.library.stands_in(name));
        self.scope = Scope::new(Owner::User(name.clone()), written_at, position);
        self.scope.is_calm = is_calm;
        let bound = definition.outermost_variables();
        let always = self.facts().parameters.get_or_insert_with(|| bound.clone());
        always.retain(|name| bound.contains(name));
        // One that is left to the interpreter is expanded only for what that shows, and then dropped.
        let is_dropped = self.needs.period.interpreted.contains(name);
        self.function(definition, if is_dropped { Origin::Library } else { Origin::User })
    }

    fn library_function(&mut self, name: Name, arity: Arity) -> Function {
        let definition = self.library_definition(&name, arity);
        let export = (*name == *Helper::Try.name()).then(|| "(TRY)".into());
        self.scope = Scope::new(Owner::Library(name), 0, 0);
        Function { export, ..self.function(&definition, Origin::Library) }
    }

    fn unpacker(&mut self, function: FunctionId, definition: &Definition) -> Function {
        let (span, at) = (definition.span, At(definition.span));
        let name = Name::from(names::private(&format!("{}-OF-A-LIST", definition.name)));
        self.scope = Scope::new(Owner::Properties, 0, 0);
        let list = self.storage.temporary("ARGUMENTS");
        let call = |arguments| at.call(function, arguments);
        let body = self.call_on_list(&definition.signature, at.variable(list), at, call);
        Function { name, origin: Origin::Library, span, parameters: vec![list], body, export: None }
    }

    pub fn library_definition(&self, name: &str, arity: Arity) -> Definition {
        let widest = self.needs.functions.arities.last().copied().unwrap_or(0);
        let definition = self.library.definition(name, arity, widest);
        definition.unwrap_or_else(|| unreachable!("the library has no {name} of {arity}"))
    }

    fn function(&mut self, definition: &Definition, origin: Origin) -> Function {
        let Definition { name, span, .. } = definition;
        let mut parameters = Vec::new();
        let body = self.guarded(&definition.lambda(), |expander| {
            let body;
            (parameters, body) = expander.procedure(
                None,
                Some(name),
                &definition.signature,
                &definition.body,
                At(*span),
            );
            body
        });
        Function { name: name.clone(), origin, span: *span, parameters, body, export: None }
    }

    fn item(&mut self, step: &Step, position: usize) -> Function {
        self.enter_item(position);
        match step {
            Step::Define(definition) => {
                let body = self.install(definition, position);
                self.item_function("DEFINE", body, definition.span)
            }
            Step::Monitor(duty, span) => {
                let (name, body) = monitor::item(duty, At(*span));
                self.item_function(name, body, *span)
            }
            Step::Evaluate { form, prints } => {
                let at = At(form.span);
                let mut body = if self.is_interpreted() {
                    let form = at.constant(self.code(form));
                    let value = self.call_helper(Helper::EvalItem, [form], at);
                    self.refusing_jump(value, at)
                } else if !*prints && form.elements().is_some_and(|list| !list.is_empty()) {
                    self.list_form(form, true)
                } else {
                    self.expression(form)
                };
                if *prints {
                    body = self.print(body, at);
                }
                self.item_function(item_name(form), body, form.span)
            }
        }
    }

    fn repl_item(&mut self, position: usize) -> Function {
        self.enter_item(position);
        let span = self.library_definition(Helper::Repl.name(), Arity::exactly(0)).span;
        let body = self.call_helper(Helper::Repl, [], At(span));
        self.item_function("REPL", body, span)
    }

    fn enter_item(&mut self, position: usize) {
        self.scope = Scope::new(Owner::Item(position), position, position);
        self.scope.is_calm = self.needs.functions.calm.contains(&position);
    }

    /// An item first undoes what an error in the one before may have left.
    fn item_function(&mut self, name: &str, body: Expr, span: Span) -> Function {
        let at = At(span);
        let mut steps = Vec::new();
        let variables = &self.needs.variables;
        if variables.dynamic.iter().any(|name| variables.home(name) < Some(Home::List)) {
            steps.push(self.call_helper(Helper::UnbindAll, [], at));
        }
        if self.needs.has(Feature::Bindings) {
            steps.push(at.set_global(self.register(Register::Bindings), at.nil()));
        }
        if self.needs.features.tracing {
            steps.push(at.set_global(self.register(Register::TraceDepth), at.integer(0)));
        }
        steps.push(body);
        let (body, parameters) = (at.sequence(steps), Vec::new());
        Function { name: name.into(), origin: Origin::Item, span, parameters, body, export: None }
    }

    /// Marks the functions that hand-written code calls. Yields the go-betweens that some need.
    fn exports(&mut self, functions: &mut [Function]) -> Vec<Function> {
        let mut go_betweens = Vec::new();
        for name in &self.hand_written.imports {
            let position = self.definitions.start;
            self.scope = Scope::new(Owner::User(name.clone()), 0, position);
            let Some((count, span)) = self.importable(name) else { continue };
            self.note_closure(true);
            let at = At(span);
            let parameters: Vec<_> =
                (0..count).map(|_| self.storage.temporary("ARGUMENT")).collect();
            let arguments = parameters.iter().map(|&parameter| at.variable(parameter)).collect();
            let body = self.call_by_name(name, arguments, at);
            let export = Some(name.clone());
            match &body.form {
                Form::Call(callee, given)
                    if callee.0 < self.linker.first && given.len() == count =>
                {
                    functions[callee.0 as usize].export = export;
                }
                _ => {
                    let (name, origin) = (name.clone(), Origin::Library);
                    go_betweens.push(Function { name, origin, span, parameters, body, export });
                }
            }
        }
        go_betweens
    }
}

/// The name at the head of an item.
fn item_name(mut form: &Sexpr) -> &str {
    while let Some([head, ..]) = form.elements() {
        form = head;
    }
    form.name().unwrap_or("QUOTE")
}
