//! The passes over the IR, and the order in which they run.

mod apply_types;
mod build_closures;
mod choose_representations;
mod dispatch_symbols;
mod drop_placeholders;
mod drop_unused_results;
mod expand_lists;
mod favour_size;
mod frame_calls;
mod frame_functions;
mod hoist_invariants;
mod inline;
mod inline_again;
mod inline_base_cases;
mod inline_hot_calls;
mod keep_callers;
mod keep_unused_definitions;
mod loop_conses;
mod loop_library_conses;
mod loop_tail_calls;
mod merge_checks;
mod open_arithmetic;
mod open_stand_ins;
mod pair_divisions;
mod pair_fetches;
mod park_values;
mod reuse_values;
mod rotate_loops;
mod separate_floats;
mod share_invariants;
mod simplify;
mod specialise;
mod split_loops;
mod thread_tests;
mod tidy;
mod unroll_recursions;

use crate::Level;
use crate::ir::Program;

/// A pass. Each leaves every function's blocks reachable and in reverse postorder.
pub struct Pass {
    pub name: &'static str,
    pub run: fn(&mut Program),
}

/// A pass is the function of its own name, in the file of that name.
macro_rules! passes {
    ($($name:ident),* $(,)?) => {
        &[$(Pass { name: stringify!($name), run: $name::$name }),*]
    };
}

const PLAIN: &[Pass] = passes![
    tidy,
    keep_unused_definitions,
    keep_callers,
    loop_library_conses,
    favour_size,
    build_closures,
    open_stand_ins,
    frame_functions,
];

const OPTIMISING: &[Pass] = passes![
    tidy,
    keep_unused_definitions,
    keep_callers,
    drop_placeholders,
    favour_size,
    simplify,
    inline,
    specialise,
    build_closures,
    reuse_values,
    separate_floats,
    apply_types,
    inline_again,
    merge_checks,
    pair_fetches,
    loop_conses,
    rotate_loops,
    inline_base_cases,
    loop_tail_calls,
    inline_hot_calls,
    unroll_recursions,
    split_loops,
    open_arithmetic,
    thread_tests,
    hoist_invariants,
    dispatch_symbols,
    open_stand_ins,
    drop_unused_results,
    choose_representations,
    pair_divisions,
    share_invariants,
    expand_lists,
    park_values,
    frame_calls,
];

pub fn pipeline(level: Level) -> &'static [Pass] {
    match level {
        Level::O0 => PLAIN,
        Level::O1 => OPTIMISING,
    }
}

#[cfg(test)]
mod tests;
