//! The generator of `-O1`, which tracks what the AC, the index registers and core hold.
//!
//! The selector writes one block at a time. It is greedy: at each choice it follows a rule of
//! thumb, unless the function's allocation says otherwise. `search` alters the allocation a little,
//! has the blocks that this touches written again, and keeps the change if they are cheaper.
//!
//! | Module | Job |
//! |---|---|
//! | `subject`, `usage` | What is known of a function, whatever the allocation |
//! | `allocation` | Where values would rather be, and which rules of thumb to go against |
//! | `draft` | The code so far, and the changes that might improve it |
//! | `recall` | What came of earlier trials, so that none is repeated |
//! | `state` | Which locations hold which values |
//! | `selector` | What all the modules below work on |
//! | `moves`, `spills` | Bringing one value somewhere, and keeping what that would destroy |
//! | `shuffle` | Bringing many values to their places at once |
//! | `blocks`, `joins` | Writing a block, and agreeing on a state where paths meet |
//! | `roots` | Telling the collector where the live pointers are |
//! | `cells`, `nests`, `integers`, `floats`, `boxes`, `branches`, `calls` | The code for each operation |

mod allocation;
mod blocks;
mod boxes;
mod branches;
mod calls;
mod cells;
mod draft;
mod floats;
mod integers;
mod joins;
mod moves;
mod nests;
mod recall;
mod roots;
mod search;
mod selector;
mod shuffle;
mod spills;
mod state;
mod subject;
mod usage;

use petgraph::graph::{DiGraph, NodeIndex};

use super::builder::Builder;
use super::instruction::{Contract, Routine};
use super::layout;
use crate::analysis::CallGraph;
use crate::ir::{Callee, Function, FunctionId, Linkage, Program};
use allocation::{Allocation, Arrival, Spot};
use selector::Selector;
use subject::Subject;

pub fn generate(program: &Program) -> Vec<Routine> {
    let calls = CallGraph::new(program);
    let subjects_of = |ids: Vec<FunctionId>| -> Vec<Subject> {
        ids.into_iter().map(|id| Subject::new(program, &calls, id)).collect()
    };
    let groups: Vec<Vec<Subject>> = recursions(program).into_iter().map(subjects_of).collect();

    let mut conventions = vec![Vec::new(); program.functions.len()];
    let mut routines: Vec<Option<Routine>> = program.functions.iter().map(|_| None).collect();
    for group in &groups {
        let allocations = search::allocate(group, &mut conventions);
        for (subject, allocation) in group.iter().zip(&allocations) {
            routines[subject.id.0 as usize] = Some(routine(subject, allocation, &conventions));
        }
    }
    program.output_order().into_iter().filter_map(|id| routines[id.0 as usize].take()).collect()
}

/// The sets of functions that call one another by name. Callees come first, so that their callers
/// prepare for the conventions that they end with.
fn recursions(program: &Program) -> Vec<Vec<FunctionId>> {
    let mut graph: DiGraph<FunctionId, ()> = DiGraph::new();
    let mut nodes = vec![NodeIndex::end(); program.functions.len()];
    for id in program.function_ids() {
        nodes[id.0 as usize] = graph.add_node(id);
    }
    for id in program.function_ids() {
        for (callee, _) in program[id].calls() {
            if let Callee::Function(callee) = callee {
                graph.add_edge(nodes[id.0 as usize], nodes[callee.0 as usize], ());
            }
        }
    }
    let functions = |mut nodes: Vec<NodeIndex>| {
        nodes.sort_unstable();
        nodes.into_iter().map(|node| graph[node]).collect()
    };
    petgraph::algo::kosaraju_scc(&graph).into_iter().map(functions).collect()
}

fn routine(subject: &Subject, allocation: &Allocation, conventions: &[Vec<Arrival>]) -> Routine {
    let out = Builder::with_labels(subject.label_count());
    let mut selector = Selector::new(subject, allocation, conventions, out);
    selector.write_function();
    let Builder { blocks, frames, .. } = selector.out;
    Routine {
        function: subject.id,
        lines: layout::by_frequency(blocks, subject.function.favours_size),
        cells: subject.homes.cells.clone(),
        frames,
        contract: contract(subject.function, &conventions[subject.id.0 as usize]),
    }
}

fn contract(function: &Function, arrivals: &[Arrival]) -> Option<Contract> {
    let arguments = arrivals.iter().map(|arrival| arrival.map(|spot| (spot.0, spot.1))).collect();
    let Spot(location, form) = Spot::of_result(function.linkage, function.result);
    (function.linkage != Linkage::Public).then_some(Contract { arguments, value: (location, form) })
}
