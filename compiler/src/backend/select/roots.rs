//! Tells the collector where the live pointers are, when it is called from open code.
//!
//! ```text
//! TSX (GC2),2
//! NOP (IR4)       each NOP names a word to mark from
//! NOP PDL+1,1
//! ```

use emu704::Op;

use super::selector::Selector;
use super::state::Fact;
use super::subject::MOST_NAMED;
use crate::backend::instruction::{Form, Index, Instruction, Location, Place};

impl Selector<'_> {
    /// Emits the call of a routine that may collect, and its `NOP`s.
    pub(super) fn call_naming_roots(&mut self, call: &[Instruction]) {
        let is_slot = |fact: &Fact| fact.place().and_then(Place::slot).is_some();
        let mut roots = self.roots();
        let is_crowded = roots.iter().filter(|root| is_slot(root)).count() > MOST_NAMED;
        roots.retain(|root| !(is_crowded && is_slot(root)));
        let instructions = call.iter().copied().chain(roots.into_iter().filter_map(naming));
        if is_crowded {
            let slots =
                self.state.facts().filter(|fact| is_slot(fact) && self.is_needed(fact.operand));
            self.push_around(instructions.collect(), &slots.collect::<Vec<_>>());
        } else {
            instructions.for_each(|instruction| self.emit(instruction));
        }
    }

    /// One place for each needed pointer. Both halves of a word are marked from, so a word that
    /// holds the rest of some cell is always named, lest that half go stale. What is read through
    /// an index register is kept by naming the register.
    fn roots(&self) -> Vec<Fact> {
        let is_pointer = |fact: &Fact| {
            (fact.form != Form::Raw || fact.is_under_index())
                && fact.operand.as_value() != self.subject.link
        };
        let pointers =
            self.state.facts().filter(|fact| is_pointer(fact) && self.is_needed(fact.operand));
        let (mut roots, clean): (Vec<Fact>, Vec<Fact>) =
            pointers.partition(|fact| !matches!(fact.form, Form::Clean | Form::CleanAddress));
        for fact in clean {
            if roots.iter().all(|root| root.operand != fact.operand) {
                roots.push(fact);
            }
        }
        for root in &mut roots {
            if let Some(Place::Under(index)) = root.place() {
                root.location = Location::Index(index);
            }
        }
        roots.sort_by_key(|root| root.location);
        roots.dedup_by_key(|root| root.location);
        roots
    }
}

/// The AC is named by the caller, where it holds the word of a new cell.
fn naming(root: Fact) -> Option<Instruction> {
    let nop = match root.location {
        Location::Accumulator => return None,
        Location::Index(Index::Two) => Instruction::new(Op::Nop, "(IR2)"),
        Location::Index(Index::Four) => Instruction::new(Op::Nop, "(IR4)"),
        Location::Memory(place) => Instruction::new(Op::Nop, place),
    };
    Some(nop.says("  KEEPING {}", &[root.operand]))
}
