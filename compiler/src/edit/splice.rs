//! Replaces calls by copies of their callees, for the passes that decide which.

use std::collections::HashMap;

use crate::ir::{
    Block, BlockId, Callee, Exit, FunctionId, Op, Program, Role, Site, SiteId, Terminator,
};

/// Offers `choose` each call that the caller makes now, and inlines those that it accepts.
/// Calls in the copies are not offered, so recursion is no danger.
/// Yields whether there were any, in which case the caller is left for `simplify` to clear up.
pub fn inline_calls(
    program: &mut Program,
    caller: FunctionId,
    mut choose: impl FnMut(&Program, BlockId, FunctionId) -> bool,
) -> bool {
    let mut chosen = Vec::new();
    for id in program[caller].block_ids() {
        let block = &program[caller][id];
        let inner = block.instructions.iter().map(|instruction| match instruction.op {
            Op::Call(Callee::Function(callee)) => Some(callee),
            _ => None,
        });
        let last = match block.terminator.exit {
            Exit::TailCall(Callee::Function(callee)) => Some(callee),
            _ => None,
        };
        for (index, callee) in inner.chain([last]).enumerate() {
            if let Some(callee) = callee.filter(|&to| choose(program, id, to)) {
                chosen.push((id, index, callee));
            }
        }
    }
    // From the last, so that splitting a block leaves the earlier calls where they were.
    for &(block, index, callee) in chosen.iter().rev() {
        inline_call(program, caller, block, index, callee);
    }
    !chosen.is_empty()
}

fn inline_call(
    program: &mut Program,
    caller: FunctionId,
    block: BlockId,
    index: usize,
    callee: FunctionId,
) {
    let mut body = program[callee].clone();
    let function = &mut program[caller];
    let mut after = function[block].instructions.split_off(index);
    let terminator = function[block].terminator.clone();
    let (arguments, site, continuation) = if after.is_empty() {
        (terminator.operands, terminator.site, None)
    } else {
        let call = after.remove(0);
        let parameters = call.result.into_iter().collect();
        let rest = function.add_block(Block { parameters, instructions: after, terminator });
        (call.operands, call.site, Some(rest))
    };

    // An argument is better known by the expression that the caller wrote for it. But the caller
    // of a LAMBDA is often the library, whose expressions the reader has not seen.
    if body.role != Some(Role::Lambda) {
        for parameter in body.parameters().to_vec() {
            body.set_name(parameter, None);
        }
    }
    let mut moved = HashMap::new();
    for id in body.block_ids() {
        if continuation.is_some() {
            body.return_after_tail_call(id);
        }
        let Block { instructions, terminator, .. } = &mut body[id];
        for each in instructions.iter_mut().map(|each| &mut each.site).chain([&mut terminator.site])
        {
            *each = site_within(program, *each, site, &mut moved);
        }
    }

    let function = &mut program[caller];
    let entry = function.copy_blocks_from(&body);
    function[block].terminator = Terminator::new(Exit::Jump(entry), arguments, site);
    for copy in &mut function.blocks[entry.index()..] {
        if let (Exit::Return, Some(rest)) = (copy.terminator.exit, continuation) {
            copy.terminator.exit = Exit::Jump(rest);
        }
    }
}

/// The site as it is when the function that holds it stands in place of `call`.
fn site_within(
    program: &mut Program,
    site: SiteId,
    call: SiteId,
    moved: &mut HashMap<SiteId, SiteId>,
) -> SiteId {
    if site == SiteId::NOWHERE {
        return call;
    }
    if let Some(&known) = moved.get(&site) {
        return known;
    }
    let old = program[site];
    let outer = old.inlined_at.map_or(call, |outer| site_within(program, outer, call, moved));
    let new = program.add_site(Site { inlined_at: Some(outer), ..old });
    moved.insert(site, new);
    new
}
