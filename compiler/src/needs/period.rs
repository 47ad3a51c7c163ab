//! The rules for what programs of the 1960s do: look at definitions, edit them, and count cells.

use super::evidence::Evidence;
use super::objects;
use super::record::Needs;
use super::survey::Facts;
use crate::Dialect;
use crate::library::{Extent, Helper, Known, OBJECT_LIST};

/// The functions of the library that alter a cell or a property list that they are given.
const ALTERING: [Known; 8] = [
    Known::Rplaca,
    Known::Rplacd,
    Known::Nconc,
    Known::Conc,
    Known::Mapcon,
    Known::Efface,
    Known::Remprop,
    Known::Remflag,
];

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    let Needs { period, features, functions, .. } = needs;
    let (script, is_prompt) = (evidence.setting.script, evidence.setting.options.repl);
    if script.dialect != Dialect::Lisp15 {
        return;
    }
    let any = |fact: fn(&Facts) -> bool| evidence.survey.values().copied().any(fact);
    let definitions = evidence.setting.definitions;

    // (COUNT 500)
    period.counts |= evidence.links(&[Helper::Count]);

    // (EQ X (QUOTE T)), in a program that has (QUOTE *T*) too
    period.has_two_truths |= any(|facts| facts.spells_truth) && any(|facts| facts.compares_with_t);

    // (EVAL (QUOTE OBLIST) NIL)
    let is_free = evidence.all(|facts| &facts.free).contains(OBJECT_LIST)
        || evidence.all(|facts| &facts.free_in_item).contains(OBJECT_LIST);
    period.names_oblist |=
        features.extent == Extent::Whole || is_free || evidence.holds(&[OBJECT_LIST]);

    // maplist[x; car]
    period.names_functions |= any(|facts| facts.names_function);

    // (APPLY NIL ARGS NIL)
    period.calls_nil |= is_prompt
        || any(|facts| facts.calls_nil)
        || script.is_lenient && evidence.called.is_ever_data;

    // (MAPLIST L (FUNCTION GENSYM)), if lenient
    let spreads = evidence.links(&[Helper::Spread]).then_some(usize::MAX);
    let most = spreads.or(objects::call_counts(evidence).last().copied()).unwrap_or(0);
    let is_exceeded = |facts: &Facts| facts.system_arities.first().is_some_and(|&n| n < most);
    period.drops_extras |= script.is_lenient && evidence.survey.values().copied().any(is_exceeded);
    features.calls_others |= period.drops_extras;

    // (FLAG NAMES (QUOTE TRACE))
    if evidence.calls(&[Known::Flag]) && evidence.holds(&[Known::Trace.name()]) {
        features.tracing = true;
        functions.traced.extend(evidence.functions_in_data());
    }

    // (GET (QUOTE COND) (QUOTE FSUBR)), or (PRINTPROP (QUOTE F))
    let prints = evidence.calls(&[Known::Printprop, Known::Punchdef]);
    let edits = evidence.calls(&[Known::Traceset, Known::Untraceset]);
    let looks = prints || evidence.holds(&["SUBR", "FSUBR", "EXPR", "FEXPR"]);
    period.shows_marks |= looks || is_prompt;
    functions.shows_lambdas |= prints;
    if looks || edits {
        functions.on_symbols.extend(evidence.functions_in_data());
    }
    let finds_any = evidence.reads() || period.names_oblist || evidence.links(&[Helper::Intern]);
    if looks && finds_any {
        functions.on_symbols.extend(definitions.names().cloned());
    }

    // (RPLACA (CDDR (GET (QUOTE F) (QUOTE EXPR))) BODY). Nor must F be seen to have a SUBR.
    let alters = any(|facts| facts.alters) || evidence.calls(&ALTERING);
    let fetches = evidence.holds(&["EXPR", "FEXPR"]) && !is_prompt;
    if edits || prints || evidence.holds(&["SUBR"]) || fetches && alters {
        let named = definitions.names().filter(|name| finds_any || evidence.data.contains(*name));
        period.interpreted.extend(named.cloned());
        functions.replaced.extend(period.interpreted.iter().cloned());
        features.interpreter |= !period.interpreted.is_empty();
    }
}
