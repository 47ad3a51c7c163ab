//! Moves a recursive function's test for its base case out to the recursive calls.
//!
//! ```text
//! COPY(x): if x is atom then return x        COPY(x): if x is atom then return x
//!          … call COPY(a) …             =>            tail-call COPY.body(x)
//!                                            COPY.body(x): … if a is atom then a else call COPY.body(a) …
//! ```
//!
//! Half the calls of a recursion over a tree end at once, and these now push nothing. Where the tests
//! lead two ways besides, as the clauses of a `COND` may, the function has two bodies.
//!
//! Needs: types applied, so that the first tests are as short as they will be.
//! Ensures: outside callers still call the function under its own name.

use super::simplify::simplify_function;
use crate::analysis::{CallGraph, Head, Liveness, words};
use crate::edit::{inline_calls, remove_unused, restore_single_assignment};
use crate::ir::{
    Block, BlockId, Callee, Entry, Exit, FunctionId, Instruction, Op, Program, Role, SiteId,
    Terminator,
};

pub fn inline_base_cases(program: &mut Program) {
    for component in CallGraph::new(program).components(program) {
        let pushes = |instruction: &Instruction| match instruction.op {
            Op::Call(Callee::Function(id)) => component.binary_search(&id).is_ok(),
            _ => false,
        };
        if !component.iter().flat_map(|&id| program[id].instructions()).any(pushes) {
            continue;
        }
        let chosen = component.iter().filter_map(|&id| Some((id, head(program, &component, id)?)));
        let heads: Vec<(FunctionId, Head)> = chosen.collect();
        let mut callers = component.clone();
        for (id, head) in &heads {
            callers.extend(split(program, *id, &head.cuts));
        }
        let has_head = |callee| heads.iter().any(|&(id, _)| id == callee);
        callers.retain(|&id| !program[id].favours_size);
        // A head is copied into the other heads last, so that no copy holds another.
        callers.sort_by_key(|&id| has_head(id));
        for caller in callers {
            if inline_calls(program, caller, |_, _, callee| callee != caller && has_head(callee)) {
                simplify_function(&mut program[caller]);
            }
        }
    }
    remove_unused(program);
}

/// The longest head whose copies, one for each recursive call, no more than double the function.
fn head(program: &Program, component: &[FunctionId], id: FunctionId) -> Option<Head> {
    let function = &program[id];
    let calls = component.iter().flat_map(|&member| program[member].calls());
    let copies = calls.filter(|&(callee, _)| callee == Callee::Function(id)).count();
    // One that only loops is better copied whole, which `inline_hot_calls` may do.
    let only_loops = function.instructions().all(|each| !matches!(each.op, Op::Call(_) | Op::Cons));
    if function.favours_size || copies == 0 || only_loops {
        return None;
    }
    Head::candidates(program, function).find(|head| (copies - 1) * head.words <= words(function))
}

/// Makes what follows each cut a function of its own.
fn split(program: &mut Program, id: FunctionId, cuts: &[BlockId]) -> Vec<FunctionId> {
    let whole = program[id].clone();
    let liveness = Liveness::new(&whole);
    let mut bodies = Vec::new();
    for &cut in cuts {
        let (own, site) = (whole[cut].parameters.clone(), SiteId::NOWHERE);
        let mut live = liveness.before(cut, 0).to_vec();
        live.retain(|value| !own.contains(value));
        live.extend(&own);
        let mut body = whole.clone();
        (body.role, body.entry) = (Some(Role::Body(body.role.map(Box::new))), Entry::Direct);
        let jump = Block::jump(cut, own.iter().map(|&value| value.into()).collect(), site);
        body[BlockId::ENTRY] = Block { parameters: live.clone(), ..jump };
        restore_single_assignment(&mut body);
        simplify_function(&mut body);
        let body = program.add_function(body);
        bodies.push(body);

        let arguments = live.into_iter().map(Into::into).collect();
        let call = Terminator::new(Exit::TailCall(Callee::Function(body)), arguments, site);
        program[id][cut] = Block { parameters: own, ..Block::ending(call) };
    }
    simplify_function(&mut program[id]);
    bodies
}
