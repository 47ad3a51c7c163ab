//! Infers the type of every value, across the whole program.
//!
//! Types start as `NEVER` and grow until nothing changes. Within a function, a test or a check
//! narrows a value's type for the blocks that it dominates. What is fetched from a cell has the type
//! of all that is put in that half of any cell of its class. Floats are followed more closely.
//!
//! | Module | Job |
//! |---|---|
//! | `knowledge` | What has been learnt so far, and which functions must be looked at again |
//! | `walk` | One look at one function |
//! | `aliases`, `classes` | Which values may be the same cell, and what such cells hold |
//! | `watched` | A type that may grow, and who has relied on it |

mod aliases;
mod classes;
mod knowledge;
mod walk;
mod watched;

use crate::ir::Program;
use knowledge::Knowledge;
pub use knowledge::{Facts, Instance};

/// The types of each function of a program whose closures have been built.
pub fn infer_types(program: &Program) -> Vec<Facts> {
    solve(program, false).into_iter().map(|[facts, _]| facts).collect()
}

/// The types of each function twice: for the calls that give it no floats, and for those that may.
pub fn infer_types_by_floats(program: &Program) -> Vec<[Facts; 2]> {
    solve(program, true)
}

fn solve(program: &Program, parts_floats: bool) -> Vec<[Facts; 2]> {
    let mut knowledge = Knowledge::new(program, parts_floats);
    loop {
        knowledge.start_round();
        while let Some(instance) = knowledge.next_pending() {
            walk::infer(&mut knowledge, instance);
        }
        if !knowledge.aliases.classes.have_changed && !knowledge.call_idle_closures() {
            return knowledge.into_facts();
        }
    }
}
