//! Marks the library's code to be made short rather than quick, where there is much of it.
//!
//! `EVAL` brings in nearly the whole library, which would then leave the push-down list no room.
//! What the program reaches by direct calls stays quick; the rest waits on symbols, in case.
//!
//! Needs: unused functions removed, since the library is judged by its size.
//! Ensures: in a marked function, lone helpers are inlined and values reused, at `-O0` too.

use super::inline::inline_into;
use super::reuse_values::reuse_in_function;
use crate::analysis::words;
use crate::ir::{Callee, FunctionId, Origin, Program};
use crate::library::Helper;

/// These spend their time waiting for the printer or the card reader, however they are reached.
const SLOW_ANYWAY: [Helper; 4] = [Helper::Read, Helper::Print, Helper::Prin1, Helper::Warn];

/// The library is large from this many words.
const LARGE_LIBRARY: usize = 1_000;

/// From this many, a quick interpreter would leave less than 15,000 cells.
const HUGE_LIBRARY: usize = 5_000;

/// The ways into the interpreter.
const INTERPRETER: [Helper; 2] = [Helper::EvalWith, Helper::Interpret];

pub fn favour_size(program: &mut Program) {
    let (library, mut pending): (Vec<FunctionId>, Vec<FunctionId>) =
        program.function_ids().into_iter().partition(|&id| program[id].origin == Origin::Library);
    let size: usize = library.iter().map(|&id| words(&program[id])).sum();
    if size < LARGE_LIBRARY {
        return;
    }
    let crowded = if size < HUGE_LIBRARY { &[][..] } else { &INTERPRETER[..] };
    let stays_short: Vec<_> = SLOW_ANYWAY.iter().chain(crowded).map(|it| it.name()).collect();
    library.iter().for_each(|&id| program[id].favours_size = true);

    while let Some(id) = pending.pop() {
        for callee in program[id].calls().map(|(callee, _)| callee).collect::<Vec<_>>() {
            if let Callee::Function(callee) = callee
                && !stays_short.contains(&&*program[callee].name)
                && std::mem::take(&mut program[callee].favours_size)
            {
                pending.push(callee);
            }
        }
    }
    // Even at `-O0`, where nothing else would take out what is called once or done twice.
    inline_into(program, |caller| caller.favours_size);
    for id in program.function_ids() {
        if program[id].favours_size {
            reuse_in_function(&mut program[id]);
        }
    }
}
