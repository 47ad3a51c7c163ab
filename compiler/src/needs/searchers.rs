//! The rule for who must keep the association list, because what it calls may search that.
//!
//! A call of a value counts only if something that searches can reach it. So one `EVAL`, `SET` or
//! FEXPR does not slow every function that has a functional argument.

use super::evidence::Evidence;
use super::graph::{Graph, Owners};
use super::record::{Home, Needs};
use super::survey::{Facts, Owner};
use crate::Dialect;
use crate::names::Name;

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    let listed: Vec<_> = needs.variables.kept_in(Home::List).collect();
    if !needs.features.interpreter && listed.is_empty() {
        return;
    }
    let graph = Graph::with_calls(&evidence.survey, |_, callee| !callee.calls_a_value());
    let searches =
        |facts: &Facts| facts.searches || listed.iter().any(|it| facts.free.contains(*it));
    let mut found = graph.above(evidence.owners(searches));
    loop {
        let more = graph.above(callers_of_searchers(&found, needs, evidence));
        if more.is_subset(&found) {
            break;
        }
        found.extend(more);
    }
    needs.variables.searchers.extend(found.into_iter().cloned());
}

/// Those whose calls of values may lead to one of the `searchers`, or into the interpreter.
fn callers_of_searchers<'a>(
    searchers: &Owners,
    needs: &Needs,
    evidence: &Evidence<'a>,
) -> Owners<'a> {
    let called = &evidence.called;
    // (LAMBDA (N) (MAPLIST L (LAMBDA (X) (A-FEXPR N)))). A FUNARG would bring its own list.
    let closures_search = evidence
        .owners(|facts| facts.makes_open_closures)
        .any(|owner| *owner != Owner::Properties && searchers.contains(owner));
    // (MAPLIST L (CAR '(SET)))
    let is_searcher = |name: &Name| {
        [Owner::User, Owner::Library].iter().any(|owner| searchers.contains(&owner(name.clone())))
    };
    let symbols_search = needs.functions.on_symbols.iter().any(is_searcher);
    // (MAPLIST L (LIST 'LAMBDA '(X) 'N))
    let data_searches = symbols_search || may_make_code(needs, evidence);

    let leads_to_search = |owner: &Owner| match owner {
        Owner::User(name) | Owner::Library(name) => {
            closures_search
                || called.code.contains(name)
                || data_searches && called.data.contains(name)
        }
        Owner::Item(_) | Owner::Properties => true,
    };
    let callers = evidence.owners(|facts| facts.callees.iter().any(Owner::calls_a_value));
    callers.filter(|owner| leads_to_search(owner)).collect()
}

/// Whether what comes from a cell, or what a symbol is defined as, may be for the interpreter.
fn may_make_code(needs: &Needs, evidence: &Evidence) -> bool {
    let features = needs.features;
    // In `roots`, too many forms make functions.
    let has_any_form = features.open || evidence.setting.script.dialect == Dialect::Roots;
    let has_definitions = features.interpreted || !needs.period.interpreted.is_empty();
    features.interpreter
        && (evidence.called.cells_hold_code
            || evidence.makes_names()
            || has_any_form
            || has_definitions)
}
