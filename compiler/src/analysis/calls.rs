//! The call graph: which functions recur, and what a call may do.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::{Callee, Constant, Entry, FunctionId, Memory, Op, Program};

/// Besides the functions there are three nodes: for a call of any closure, for a routine that
/// may call any exported function, and for one that calls nothing.
pub struct CallGraph {
    function_count: usize,
    /// The strongly connected components, callees first.
    components: Vec<Vec<usize>>,
    component_of: Vec<usize>,
    /// By component.
    effects: Vec<CallEffects>,
    recursive: Vec<bool>,
}

/// What a call may do, however indirectly.
#[derive(Clone, Copy, Debug, Default)]
pub struct CallEffects {
    pub collects: bool,
    /// It changes a cell that existed before.
    pub mutates: bool,
    /// It uses the push-down list whatever the linkage: it recurs, or calls what is unknown.
    pub pushes: bool,
}

impl CallEffects {
    fn include(&mut self, other: Self) {
        self.collects |= other.collects;
        self.mutates |= other.mutates;
        self.pushes |= other.pushes;
    }
}

impl CallGraph {
    pub fn new(program: &Program) -> Self {
        let function_count = program.functions.len();
        let mut graph: DiGraph<CallEffects, ()> = DiGraph::default();
        for function in &program.functions {
            let mut own = CallEffects::default();
            for instruction in function.instructions() {
                own.collects |= program.allocates(instruction.op);
                own.mutates |=
                    matches!(instruction.op.effects().writes, Memory::Cars | Memory::Cdrs);
            }
            graph.add_node(own);
        }
        let unknown = CallEffects { collects: true, mutates: false, pushes: true };
        let any_closure = graph.add_node(unknown);
        let any_export = graph.add_node(CallEffects { mutates: true, ..unknown });
        graph.add_node(unknown);

        let node = |id: FunctionId| NodeIndex::new(id.0 as usize);
        for id in program.function_ids() {
            for (callee, _) in program[id].calls() {
                graph.add_edge(node(id), NodeIndex::new(node_of(program, callee)), ());
            }
            if matches!(program[id].entry, Entry::Export(_)) {
                graph.add_edge(any_export, node(id), ());
            }
        }
        for id in Self::closed_over(program) {
            graph.add_edge(any_closure, node(id), ());
        }
        Self::condense(&graph, function_count)
    }

    /// The functions of which the program makes or holds a closure, in order.
    pub fn closed_over(program: &Program) -> Vec<FunctionId> {
        let mut ids: Vec<FunctionId> =
            program.constants_in_use().filter_map(Constant::function).collect();
        for instruction in program.functions.iter().flat_map(|function| function.instructions()) {
            if let Op::Closure(id) = instruction.op {
                ids.push(id);
            }
        }
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The functions whose closures are constants, since they capture nothing.
    pub fn constant_closures(program: &Program) -> impl Iterator<Item = FunctionId> {
        program
            .constants_in_use()
            .filter_map(|each| if let Constant::Closure(id) = each { Some(id) } else { None })
    }

    fn condense(graph: &DiGraph<CallEffects, ()>, function_count: usize) -> Self {
        let found = petgraph::algo::kosaraju_scc(graph).into_iter();
        let components: Vec<Vec<usize>> =
            found.map(|nodes| nodes.into_iter().map(NodeIndex::index).collect()).collect();
        let mut component_of = vec![0; graph.node_count()];
        let mut effects: Vec<CallEffects> = Vec::new();
        let mut recursive = Vec::new();
        for (index, members) in components.iter().enumerate() {
            members.iter().for_each(|&member| component_of[member] = index);
            let mut total = CallEffects::default();
            let mut recurs = false;
            for &member in members {
                total.include(graph[NodeIndex::new(member)]);
                for callee in graph.neighbors(NodeIndex::new(member)) {
                    match effects.get(component_of[callee.index()]) {
                        Some(&earlier) => total.include(earlier),
                        None => recurs = true,
                    }
                }
            }
            total.pushes |= recurs;
            effects.push(total);
            recursive.push(recurs);
        }
        Self { function_count, components, component_of, effects, recursive }
    }

    /// The functions in sets that call one another, each set after those that it calls.
    pub fn components(&self, program: &Program) -> Vec<Vec<FunctionId>> {
        let functions_of = |members: &Vec<usize>| {
            let indices = members.iter().filter(|&&member| member < self.function_count);
            let ids = indices.map(|&member| FunctionId(member as u32));
            let mut ids: Vec<FunctionId> =
                ids.filter(|&id| !program[id].blocks.is_empty()).collect();
            ids.sort_unstable();
            ids
        };
        self.components.iter().map(functions_of).filter(|ids| !ids.is_empty()).collect()
    }

    /// Whether the function can be entered again while it runs.
    pub fn is_recursive(&self, id: FunctionId) -> bool {
        self.recursive[self.component_of[id.0 as usize]]
    }

    /// Whether this call, made by `caller`, may enter `caller` again.
    pub fn reenters(&self, program: &Program, caller: FunctionId, callee: Callee) -> bool {
        self.component_of[caller.0 as usize] == self.component(program, callee)
    }

    pub fn effects(&self, program: &Program, callee: Callee) -> CallEffects {
        self.effects[self.component(program, callee)]
    }

    fn component(&self, program: &Program, callee: Callee) -> usize {
        debug_assert_eq!(program.functions.len(), self.function_count, "the graph is stale");
        self.component_of[node_of(program, callee)]
    }
}

fn node_of(program: &Program, callee: Callee) -> usize {
    match callee {
        Callee::Function(id) => id.0 as usize,
        Callee::Closure => program.functions.len(),
        Callee::Routine(id) if program[id].calls_back => program.functions.len() + 1,
        Callee::Routine(_) => program.functions.len() + 2,
    }
}
