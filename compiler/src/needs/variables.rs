//! The rules for which variables are global, and which dynamic.

use std::collections::{BTreeSet, HashMap};

use super::evidence::Evidence;
use super::record::{Home, Needs};
use super::survey::{Facts, Owner};
use crate::Dialect;
use crate::library::constants;
use crate::names::{Name, Names};

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    needs.variables.declared.extend(evidence.all(|facts| &facts.declared));
    decide_free(needs, evidence);
    decide_shown(needs, evidence);
    if needs.features.names_variables {
        decide_marks(needs, evidence);
    }
}

/// The variables that compiled code uses free.
fn decide_free(needs: &mut Needs, evidence: &Evidence) {
    let binders = owners(evidence, |facts| &facts.bound);
    let users = owners(evidence, |facts| &facts.free);
    let assigned = evidence.all(|facts| &facts.assigned);
    let by_macro = evidence.all(|facts| &facts.assigned_by_macro);
    let by_item = evidence.all(|facts| &facts.assigned_by_item);
    for name in users.keys().copied().chain(&evidence.all(|facts| &facts.free_in_item)) {
        let (binders, users) = (binders.get(name), users.get(name));
        let is_named = is_named(name, needs, evidence);
        // The prompt may set any variable, but a file should not count on it.
        let may_be_set_by_name =
            is_named && (!evidence.setting.options.repl || evidence.data.contains(name));

        // (SETQ N 0), or (SET 'N 0)
        if assigned.contains(name) || may_be_set_by_name {
            needs.variables.globals.insert(name.clone());
            needs.variables.valued.insert(name.clone());
        }
        // (DEFUN SHOW () N) (DEFUN WITH (N) (SHOW)). One function that both binds a name and uses
        // it free has more likely lost a parenthesis.
        if binders.is_some_and(|binders| binders.len() > 1 || Some(binders) != users) {
            needs.variables.valued.insert(name.clone());
        }
        let is_undeclared = evidence.setting.script.dialect == Dialect::Roots
            && !needs.variables.declared.contains(name);
        // (SETQ N 0) (DEFUN SHOW () N) (DEFUN WITH (N) (SHOW))
        if is_undeclared && by_item.contains(name) {
            needs.variables.undeclared_globals.insert(name.clone());
        }
        // The same with SETF, where SHOW sees the global as it does in Common Lisp.
        let is_only_global = is_undeclared && by_macro.contains(name) && !by_item.contains(name);
        if is_only_global && binders.is_some() {
            needs.variables.lexical_globals.insert(name.clone());
        }
        let may_be_bound = (binders.is_some() || is_named) && !is_only_global;
        if users.is_some() && may_be_bound && needs.variables.valued.contains(name) {
            needs.variables.dynamic.insert(name.clone());
            // (EVAL '(SHOW) '((N . 1)))
            if is_named {
                needs.variables.require(name, Home::List);
            }
        }
    }
}

/// The variables that interpreted code, a FEXPR or `SET` may look for among its callers'.
fn decide_shown(needs: &mut Needs, evidence: &Evidence) {
    let exposed = evidence.all(|facts| &facts.exposed);
    let free_in_data = evidence.all(|facts| &facts.free_in_data);
    let calls_lambdas = evidence.called.is_ever_data || !needs.functions.replaced.is_empty();
    let looks_for_data = (needs.features.interpreter && calls_lambdas)
        || evidence.sets_bindings()
        || !exposed.is_empty();
    for name in evidence.all(|facts| &facts.bound) {
        // (LAMBDA (N) (A-FEXPR N))
        let is_exposed = exposed.contains(&name);
        // (DEFVAR N) (LET ((N 1)) (EVAL 'N))
        let is_special =
            needs.variables.declared.contains(&name) && is_named(&name, needs, evidence);
        // (LAMBDA (N) (MAPCAR '(LAMBDA (X) N) L)). There T and F would mean the truth values.
        let is_data = free_in_data.contains(&name) || needs.features.reads_variables;
        let is_looked_for = looks_for_data && is_data && !matches!(&*name, "T" | "F");
        if is_exposed || is_special || is_looked_for {
            needs.variables.require(&name, Home::List);
            needs.variables.dynamic.insert(name);
        }
    }
}

/// What the symbols of variables must hold at the start.
fn decide_marks(needs: &mut Needs, evidence: &Evidence) {
    // (SETQ N 0) (SET 'N 1)
    let globals =
        evidence.all(|facts| &facts.assigned).into_iter().chain(needs.variables.globals.clone());
    let makes_names = evidence.makes_names();
    let is_reached = |name: &Name| makes_names || is_named(name, needs, evidence);
    let named: Names = globals.filter(is_reached).collect();
    // Its global value is on its symbol, so no binder can put another in that place.
    for name in named.intersection(&needs.variables.dynamic.clone()) {
        needs.variables.require(name, Home::Pair);
    }
    needs.variables.named.extend(named);
    // (DEFVAR N) (SET 'N 1)
    needs.variables.marked_special.extend(evidence.all(|facts| &facts.declared));
    // (EVAL 'LPAR NIL)
    for name in constants::names(evidence.setting.script.dialect).map(Name::from) {
        if is_named(&name, needs, evidence) || needs.variables.named.contains(&name) {
            needs.variables.constants.insert(name);
        }
    }
}

/// Whether the running program may reach the variable `name` through its symbol.
fn is_named(name: &Name, needs: &Needs, evidence: &Evidence) -> bool {
    needs.features.open || (needs.features.names_variables && evidence.data.contains(name))
}

/// For each name, the functions and items that have it in one of their sets.
fn owners<'a>(
    evidence: &Evidence<'a>,
    set: fn(&Facts) -> &Names,
) -> HashMap<&'a Name, BTreeSet<&'a Owner>> {
    let mut owners: HashMap<_, BTreeSet<_>> = HashMap::new();
    for (owner, facts) in &evidence.survey {
        for name in set(facts) {
            owners.entry(name).or_default().insert(*owner);
        }
    }
    owners
}
