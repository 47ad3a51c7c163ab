//! The rules for who must bind each dynamic variable, and where its bindings are kept.

use super::evidence::Evidence;
use super::graph::Owners;
use super::record::{Home, Needs};
use super::survey::{Facts, Owner};
use crate::Dialect;
use crate::library::Helper;
use crate::names::Name;

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    for name in needs.variables.dynamic.clone() {
        decide_seekers(&name, needs, evidence);
    }
    if !needs.variables.dynamic.is_empty() {
        decide_homes(needs, evidence);
    }
}

/// (DEFUN SHOW () N) (DEFUN WITH (N) (SHOW)) (WITH 1), and no other call of SHOW. Unlike a need,
/// this is known only when the rest are.
pub fn decide_always_bound(needs: &mut Needs, evidence: &Evidence) {
    let is_entry = |owner: &Owner| match owner {
        Owner::Item(_) | Owner::Properties => true,
        Owner::User(name) => evidence.setting.hand_written.imports.contains(name),
        Owner::Library(_) => false,
    };
    let variables = &needs.variables;
    let mut unsure = evidence.all(|facts| &facts.free_in_item);
    // A closure does not keep the binding of a declared variable, and may be called anywhere.
    unsure.extend(variables.declared.union(&variables.sought_by_closures).cloned());
    for (_, names) in variables.sought_outside.iter().filter(|(owner, _)| is_entry(owner)) {
        unsure.extend(names.iter().cloned());
    }
    let sure = variables.kept_in(Home::Value).filter(|name| !unsure.contains(*name));
    needs.variables.always_bound = sure.cloned().collect();
}

/// A binding of `name` need be dynamic only in a function from which a free use can be reached.
fn decide_seekers(name: &Name, needs: &mut Needs, evidence: &Evidence) {
    let always_binds = |owner: &Owner| {
        let parameters = evidence.survey.get(owner).and_then(|facts| facts.parameters.as_ref());
        parameters.is_some_and(|parameters| parameters.contains(name))
    };
    let seekers = |through_closures: bool| {
        let seeks =
            |facts: &Facts| facts.free.contains(name) || (through_closures && facts.searches);
        evidence.graph.above_while(evidence.owners(seeks), |owner| !always_binds(owner))
    };
    let mut found = seekers(false);
    // (DEFUN SHOW () N) (DEFUN WITH (N FN) (FN)) (WITH 1 'SHOW)
    if evidence.owners(|facts| facts.makes_open_closures).any(|owner| found.contains(owner)) {
        needs.variables.sought_by_closures.insert(name.clone());
        found = seekers(true);
    }
    for owner in found {
        needs.variables.sought_within.entry(owner.clone()).or_default().insert(name.clone());
        if !always_binds(owner) {
            needs.variables.sought_outside.entry(owner.clone()).or_default().insert(name.clone());
        }
    }
}

fn decide_homes(needs: &mut Needs, evidence: &Evidence) {
    let kept = evidence.all(|facts| &facts.kept);
    let set_behind = evidence.all(|facts| &facts.set_behind);
    let captured = evidence.all(|facts| &facts.captured);
    let altered = evidence.all(|facts| &facts.altered);
    let mut under_catches = Owners::new();
    if evidence.links(&[Helper::Try]) {
        under_catches = evidence.graph.below(evidence.owners(|facts| facts.makes_closures));
    }
    let swaps_lists = needs.features.interpreter || evidence.links(&[Helper::ApplyWith]);
    let is_roots = evidence.setting.script.dialect == Dialect::Roots;

    let variables = &mut needs.variables;
    for name in &variables.dynamic.clone() {
        // (LAMBDA (N) (FUNCTION SHOW))
        let is_kept = kept.contains(name);
        // (LAMBDA (N) (FUNCTION (LAMBDA () (SETQ N (SHOW)))))
        let is_shared = captured.contains(name) && altered.contains(name);
        // (LAMBDA (N) (PROG2 (CSETQ N 1) (SHOW)))
        let is_set_behind = set_behind.contains(name);
        // (CATCH 'OUT (LET ((N 1)) (THROW 'OUT (SHOW))))
        let mut binders = evidence.owners(|facts| facts.bound.contains(name));
        let may_be_abandoned = binders.any(|binder| under_catches.contains(binder));
        if is_kept || is_shared || is_set_behind || may_be_abandoned {
            variables.require(name, Home::Pair);
        }
        // (LAMBDA (N) (EVAL '(SHOW) NIL)), where SHOW must not see N. In roots it must, if declared.
        let may_be_hidden = swaps_lists && !(is_roots && variables.declared.contains(name));
        if may_be_hidden && variables.sought_by_closures.contains(name) {
            variables.require(name, Home::List);
        }
    }
}
