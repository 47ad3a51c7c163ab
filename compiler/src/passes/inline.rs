//! Replaces calls of small functions, and of helpers that are called once, by their code.
//!
//! Whether a named function is inlined depends on its size and not on its other callers, so that
//! a new caller leaves the old ones' code alone. Nothing is inlined into an item, which runs once.
//!
//! Needs: blocks tidy, since a function is judged by its size.
//! Ensures: no function that calls itself is inlined, and none that nothing calls is left.

use super::simplify::simplify_function;
use crate::analysis::{CallGraph, call_words, words};
use crate::edit::{inline_calls, remove_unused};
use crate::ir::{Callee, Entry, Function, FunctionId, Origin, Program};

/// The most words that a named function may have and be inlined.
const SMALL: usize = 22;

/// A caller may grow by this many words, and by a third.
const ALLOWANCE: usize = 20;

pub fn inline(program: &mut Program) {
    inline_into(program, |caller| caller.entry != Entry::Item);
}

/// Inlines into the callers that are chosen. One that favours size takes only what makes it shorter.
pub fn inline_into(program: &mut Program, is_chosen: impl Fn(&Function) -> bool) {
    let mut uses = vec![0; program.functions.len()];
    for (callee, _) in program.functions.iter().flat_map(Function::calls) {
        if let Callee::Function(id) = callee {
            uses[id.0 as usize] += 1;
        }
    }
    CallGraph::closed_over(program).iter().for_each(|id| uses[id.0 as usize] += 1);

    for mut component in CallGraph::new(program).components(program) {
        component.sort_by_cached_key(|&id| words(&program[id]));
        for caller in component {
            if !is_chosen(&program[caller]) {
                continue;
            }
            let favours_size = program[caller].favours_size;
            let mut allowance =
                if favours_size { 0 } else { ALLOWANCE + words(&program[caller]) / 3 };
            let changed = inline_calls(program, caller, |program, _, id| {
                let callee = &program[id];
                let is_helper = callee.role.is_some() || (favours_size && callee.favours_size);
                let is_lone_helper = is_helper && uses[id.0 as usize] == 1;
                // Instructions are quicker to count than words, and are never many more.
                if (callee.size() > SMALL && !is_lone_helper) || calls_itself(program, id) {
                    return false;
                }
                if favours_size && callee.origin != Origin::Library {
                    return false;
                }
                let size = words(callee);
                let growth = size.saturating_sub(call_words(callee.parameters().len()));
                let fits = size <= SMALL && growth <= allowance && !callee.has_loop();
                if fits && !is_lone_helper {
                    allowance -= growth;
                }
                fits || is_lone_helper
            });
            if changed {
                simplify_function(&mut program[caller]);
            }
        }
    }
    remove_unused(program);
}

fn calls_itself(program: &Program, id: FunctionId) -> bool {
    program[id].calls().any(|(callee, _)| callee == Callee::Function(id))
}
