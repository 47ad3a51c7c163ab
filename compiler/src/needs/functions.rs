//! The rules for the functions that cannot simply be called.

use super::evidence::Evidence;
use super::record::Needs;
use super::setting::Setting;
use crate::Dialect;
use crate::definition::Convention;
use crate::library::{Extent, Helper, loadable};
use crate::names::Name;

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    let Needs { functions, features, .. } = needs;
    let Setting { script, definitions, library, hand_written, options, .. } = evidence.setting;

    // (DEFUN SETUP () (DEFUN F () 1))
    functions.replaced.extend(evidence.all(|facts| &facts.replaced));
    // A SET packet that may fail
    let is_provisional =
        |name: &&Name| definitions.versions(name).iter().any(|it| it.is_provisional);
    functions.replaced.extend(definitions.names().filter(is_provisional).cloned());
    // (DEFINE (LIST (LIST 'F FN))), or (EVAL '(DEFUN F () 1))
    if evidence.defines_by_lambda() || evidence.links(&[Helper::Array, Helper::DefunForm]) {
        let may_be_read = features.open && !options.repl;
        let undefined = evidence.all(|facts| &facts.undefined);
        let candidates = definitions.names().chain(&undefined);
        let named = candidates.filter(|name| may_be_read || evidence.data.contains(*name));
        functions.replaced.extend(named.cloned());
    }

    // (TRACE F)
    functions.traced.extend(evidence.all(|facts| &facts.traced));
    // (TRACE (CDR '(F G))), in lisp15
    if evidence.survey.values().any(|facts| facts.traces_data) {
        functions.traced.extend(evidence.functions_in_data());
    }

    // (F), where F may be replaced or traced
    functions.on_symbols.extend(evidence.all(|facts| &facts.indirect));
    // (MAPCAR 'F L), or (GET 'F 'EXPR)
    if features.calls_symbols || evidence.holds(&["EXPR", "FEXPR"]) {
        functions.on_symbols.extend(evidence.functions_in_data());
    }
    functions.shows_lambdas |= evidence.holds(&["EXPR"]);
    // (EVAL (READ))
    if features.open {
        functions.on_symbols.extend(definitions.names().chain(&hand_written.routines).cloned());
        // The rest would take too much core, so it must be named in the program, or at the prompt.
        let is_linked = |name: &&str| {
            let is_loaded = script.dialect == Dialect::Roots && loadable(name).is_some();
            !is_loaded && Extent::of_name(script.dialect, name) <= features.extent
        };
        functions.on_symbols.extend(library.offered().filter(is_linked).map(Name::from));
    }

    // (LAMBDA (EVAL) (EVAL X ENV))
    functions.hidden.extend(evidence.all(|facts| &facts.hidden));
    // The quoted functions of such a program may call its other variables in the same way.
    if !functions.hidden.is_empty() {
        let bound = evidence.all(|facts| &facts.bound);
        let named = bound.intersection(&evidence.data).filter(|name| library.offers(name));
        functions.hidden.extend(named.cloned());
    }

    // (BLOCK B (MAPC (LAMBDA (X) (RETURN-FROM B X)) L))
    for (owner, facts) in &evidence.survey {
        functions.catchers.extend(facts.catchers.iter().map(|&prog| ((*owner).clone(), prog)));
    }

    // (APPLY FN L)
    if evidence.links(&[Helper::Spread]) {
        functions.arities.extend(evidence.survey.values().flat_map(|facts| &facts.arities));
    }
}

/// (MAPCAR 'F L), where nothing changes F. Unlike a need, this is known only when the rest are.
pub fn decide_settled(needs: &mut Needs, evidence: &Evidence) {
    let Setting { script, definitions, library, .. } = evidence.setting;
    let Needs { functions, features, .. } = needs;
    let may_edit = evidence.may_edit_definitions();
    if !features.calls_symbols || !evidence.called.is_ever_data || features.open || may_edit {
        return;
    }
    let is_settled = |name: &Name| match definitions.versions(name) {
        [only] => {
            let first = definitions.in_force(name, definitions.start, library.stands_in(name));
            let changes = functions.replaced.contains(name) || functions.traced.contains(name);
            let lasts = first.is_some() && script.ending(only.position).is_none();
            lasts && !changes && only.definition.convention == Convention::Expr
        }
        _ => false,
    };
    functions.settled_names = evidence.functions_in_data().filter(is_settled).collect();
}
