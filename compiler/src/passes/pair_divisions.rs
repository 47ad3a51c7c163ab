//! Puts the quotient and the remainder of the same integers side by side, where one `DVP` serves both.
//!
//! ```text
//! r = #remainder n, 10 … q = #quotient n, 10   =>   q = #quotient n, 10;  r = #remainder n, 10 …
//! ```
//!
//! The later cannot fail if the earlier did not, so moving it changes no error.
//!
//! Needs: representations chosen, so that no conversion comes between them.
//! Ensures: of such a pair the quotient comes first, and only it tests for a divisor of zero.

use crate::ir::{Block, Hazards, Instruction, Op, Operator, Program};

/// How many instructions may stand between the two.
const REACH: usize = 24;

pub fn pair_divisions(program: &mut Program) {
    program.for_each_function(|function| function.blocks.iter_mut().for_each(pair_in_block));
}

fn pair_in_block(block: &mut Block) {
    let code = &mut block.instructions;
    let mut index = 0;
    while index < code.len() {
        let later = code[index..].iter().take(REACH);
        let mut later = later.take_while(|each| !matches!(each.op, Op::Call(_)));
        if let Some(distance) = later.position(|each| are_partners(&code[index], each)) {
            let partner = code.remove(index + distance);
            let (site, is_quotient) =
                (code[index].site, matches!(partner.op, Op::Integer(Operator::Quotient, _)));
            let fails = matches!(code[index].op, Op::Integer(_, Hazards { fails: true, .. }));
            code.insert(if is_quotient { index } else { index + 1 }, partner);
            code[index].site = site;
            for (division, may_fail) in code[index..].iter_mut().zip([fails, false]) {
                if let Op::Integer(_, hazards) = &mut division.op {
                    hazards.fails = may_fail;
                }
            }
            index += 1;
        }
        index += 1;
    }
}

/// A power of two needs no division.
fn are_partners(one: &Instruction, other: &Instruction) -> bool {
    use Operator::{Quotient, Remainder};
    matches!(
        (one.op, other.op),
        (Op::Integer(Quotient, _), Op::Integer(Remainder, _))
            | (Op::Integer(Remainder, _), Op::Integer(Quotient, _))
    ) && one.operands == other.operands
        && one.operands[1].as_shift().is_none()
}
