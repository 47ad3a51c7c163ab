//! Turns `CONS` around a recursive call into a loop that builds the list from its front.
//!
//! ```text
//! r = call APPEND(d, y);  t = cons a, r;  return t   =>   e = append-to-list end, a;  jump b1(d, y, e)
//! return y                                           =>   t = finish-list end, y;  return t
//! ```
//!
//! It is done where no other recursion is left, since then the list can hang from a fixed cell.
//! Otherwise the ends of the list would have to be saved, which costs what the call did.
//!
//! Needs: tail calls not yet made into loops.
//! Ensures: the function no longer recurs. `expand_lists` must spell out its list.

use super::simplify::simplify_function;
use crate::analysis::CallGraph;
use crate::ir::{
    Block, BlockId, Callee, Constant, Exit, Function, FunctionId, Instruction, Op, Operand,
    Program, Representation, Storage, Terminator,
};

pub fn loop_conses(program: &mut Program) {
    loop_conses_in(program, |_| true);
}

pub fn loop_conses_in(program: &mut Program, is_chosen: impl Fn(&Function) -> bool) {
    let calls = CallGraph::new(program);
    for id in program.function_ids() {
        let function = &program[id];
        let itself = Callee::Function(id);
        let recursions =
            function.calls().filter(|&(to, _)| calls.reenters(program, id, to)).count();
        let blocks = || function.blocks.iter();
        let tail_calls = blocks().filter(|each| each.terminator.exit == Exit::TailCall(itself));
        let consing = blocks().filter_map(|block| consed_call(block, itself)).count();
        if is_chosen(function) && consing > 0 && consing + tail_calls.count() == recursions {
            build_by_loop(program, id);
        }
    }
}

/// The index of a call whose value the block only conses onto, once or more, and returns.
fn consed_call(block: &Block, callee: Callee) -> Option<usize> {
    let index = block.instructions.iter().rposition(|each| each.op != Op::Cons)?;
    let chain = &block.instructions[index..];
    let results: Vec<Operand> =
        chain.iter().filter_map(|each| each.result).map(Into::into).collect();
    let is_chained = chain[1..]
        .iter()
        .zip(&results)
        .all(|(cons, &rest)| cons.operands[1] == rest && !results.contains(&cons.operands[0]));
    // Inference knows a closure by its `cons`, so that must stay one.
    let makes_closure = chain[1..]
        .iter()
        .any(|cons| matches!(cons.operands[0], Operand::Constant(Constant::Code(_))));
    let is_returned =
        block.terminator.exit == Exit::Return && block.terminator.operands.last() == results.last();
    (chain[0].op == Op::Call(callee) && is_chained && is_returned && !makes_closure)
        .then_some(index)
}

fn build_by_loop(program: &mut Program, id: FunctionId) {
    let head =
        program.add_global("%NEW-LIST".into(), Storage::Temporary(id, Representation::Pointer));
    let itself = Callee::Function(id);
    let function = &mut program[id];
    let top = function.detach_entry();
    let end = function.add_named_pointer(Some("%LAST-CELL".into()));
    function[top].parameters.push(end);

    for block in function.block_ids().skip(1) {
        let mut new_end = Operand::from(end);
        if let Some(index) = consed_call(&function[block], itself) {
            let mut chain = function[block].instructions.split_off(index);
            let call = chain.remove(0);
            for cons in chain.into_iter().rev() {
                let next = function.add_named_pointer(Some("%NEW-CELL".into()));
                let operands = vec![new_end, cons.operands[0]];
                let append =
                    Instruction::new(Some(next), Op::AppendToList(head), operands, cons.site);
                function[block].instructions.push(append);
                new_end = next.into();
            }
            function[block].terminator =
                Terminator::new(Exit::TailCall(itself), call.operands, call.site);
        }
        if function[block].terminator.exit == Exit::TailCall(itself) {
            function[block].terminator.exit = Exit::Jump(top);
            function[block].terminator.operands.push(new_end);
        }
        function.return_after_tail_call(block);
        if function[block].terminator.exit == Exit::Return {
            let list = function.add_named_pointer(Some("%NEW-LIST".into()));
            let Block { instructions, terminator, .. } = &mut function[block];
            let operands =
                vec![end.into(), std::mem::replace(&mut terminator.operands[0], list.into())];
            instructions.push(Instruction::new(
                Some(list),
                Op::FinishList(head),
                operands,
                terminator.site,
            ));
        }
    }

    let first_end = function.add_value_like(end);
    let start =
        Instruction::new(Some(first_end), Op::StartList(head), vec![], function.entry_site());
    function[BlockId::ENTRY].instructions.push(start);
    function[BlockId::ENTRY].terminator.operands.push(first_end.into());
    simplify_function(function);
}
