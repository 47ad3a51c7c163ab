//! The rule for the items that run before any function is traced or replaced.
//!
//! ```text
//! FIB (20)        calls a copy of FIB whose own calls are direct
//! TRACE ((FIB))
//! FIB (1)         calls FIB through its symbol, as does FIB itself
//! ```

use super::evidence::Evidence;
use super::graph::Graph;
use super::record::Needs;
use super::survey::{Facts, Owner};
use crate::library::{self, Helper, Known};
use crate::names::{Name, Names};
use crate::syntax::Sexpr;
use crate::toplevel::Step;

/// The most atoms in the functions that are copied, so that the copies cannot crowd the core.
const MOST_COPIED: usize = 1000;

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    let (definitions, options) = (evidence.setting.definitions, evidence.setting.options);
    let indirect = evidence.all(|facts| &facts.indirect);
    let may_edit = evidence.may_edit_definitions();
    if indirect.is_empty()
        || may_edit
        || options.repl
        || options.interpret
        || !options.trace.is_empty()
    {
        return;
    }
    let called: Vec<_> = indirect.iter().cloned().map(Owner::User).collect();
    let graph = calls_while_calm(evidence, &called);
    let disturbers = graph.above(disturbers(evidence));

    let script = evidence.setting.script;
    let Some((start, _)) = script.forms().next() else { return };
    let ends_calm = |position: &usize| match &script.steps[*position] {
        Step::Define(definition) => {
            let name = &definition.name;
            let first = definitions.in_force(name, start, evidence.setting.library.stands_in(name));
            first.is_none_or(|first| first.position != *position)
        }
        Step::Evaluate { .. } => disturbers.contains(&Owner::Item(*position)),
        Step::Monitor(..) => true,
    };
    let calm = start..(start..script.steps.len()).find(ends_calm).unwrap_or(script.steps.len());

    let is_calm =
        |owner: &&Owner| matches!(owner, Owner::Item(position) if calm.contains(position));
    let reached = graph.below(evidence.survey.keys().copied().filter(is_calm));
    let slowed = graph.above(evidence.owners(|facts| !facts.indirect.is_empty()));
    let copied = reached.intersection(&slowed).filter_map(|owner| match owner {
        Owner::User(name) => Some(name.clone()),
        _ => None,
    });
    let copied: Names = copied.collect();
    let bodies = copied.iter().flat_map(|name| definitions.versions(name).first());
    if bodies.map(|version| atoms(&version.definition.body)).sum::<usize>() <= MOST_COPIED {
        (needs.functions.calm, needs.functions.copied) = (calm, copied);
    }
}

/// The calls as they would be if none went through a symbol. `called` are those that now do.
fn calls_while_calm<'a>(evidence: &Evidence<'a>, called: &'a [Owner]) -> Graph<'a> {
    let is_detour = |caller: &Owner, callee: &Owner| match (caller, callee) {
        (Owner::User(_) | Owner::Item(_), Owner::Library(name)) => {
            [Helper::Call, Helper::Definition]
                .iter()
                .any(|it| *it.name() == *library::family_of(name))
        }
        _ => false,
    };
    let mut graph = Graph::with_calls(&evidence.survey, |from, to| !is_detour(from, to));
    for (&owner, facts) in &evidence.survey {
        let is_called =
            |it: &&Owner| matches!(it, Owner::User(name) if facts.indirect.contains(name));
        called.iter().filter(is_called).for_each(|callee| graph.add(owner, callee));
        if facts.searches || facts.calls_values {
            graph.add(owner, &Owner::Properties);
        }
    }
    graph
}

/// What may trace or replace a function.
fn disturbers<'a>(evidence: &Evidence<'a>) -> Vec<&'a Owner> {
    let mut helpers = vec![Helper::Trace, Helper::Array, Helper::DefunForm, Helper::SetFunction];
    // DEFLIST links this whatever its indicator.
    helpers.extend(evidence.defines_by_lambda().then_some(Helper::PutDefinition));
    let flags_traces = evidence.holds(&[Known::Trace.name()]);
    let is_undefined = |name: &Name| evidence.setting.definitions.versions(name).is_empty();
    let disturbs = |owner: &Owner, facts: &Facts| match owner {
        Owner::Library(name) if **name == *Known::Flag.name() => flags_traces,
        Owner::Library(name) => helpers.iter().any(|helper| *helper.name() == **name),
        // A name that the program has not defined may do anything.
        _ => !facts.replaced.is_empty() || facts.indirect.iter().any(is_undefined),
    };
    let found = evidence.survey.iter().filter(|(owner, facts)| disturbs(owner, facts));
    found.map(|(&owner, _)| owner).collect()
}

fn atoms(forms: &[Sexpr]) -> usize {
    let (mut pending, mut count) = (Vec::from_iter(forms), 0);
    while let Some(form) = pending.pop() {
        match form.elements() {
            Some(elements) => pending.extend(elements),
            None => count += 1,
        }
    }
    count
}
