//! The active calls and their variables, as they are found from the registers and the core.

use std::rc::Rc;

use emu704::word;

use super::{CodeWord, Map};
use crate::Span;
use crate::debug_info::frames::{Frame, Held, Registers, Walk};
use crate::forms::Origin;
use crate::ir::Site;

/// An expression that is being evaluated.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Activation {
    /// The function in whose text it stands. For an item, the function at its head.
    pub function: Rc<str>,
    /// Whose that function is.
    pub origin: Origin,
    /// The expression.
    pub span: Span,
    /// The variables whose values can still be found. A call that was inlined has no frame, and
    /// its variables and its caller's are all listed with the innermost.
    pub variables: Vec<(Rc<str>, Held)>,
    /// IR1 as it is, or will be again, in the routine that holds the expression.
    pub push_down_pointer: u16,
}

/// A variable and its value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Binding {
    /// As in the source, in capitals.
    pub name: Rc<str>,
    /// Its value.
    pub held: Held,
    /// The word that holds it, unless a register does.
    pub address: Option<u16>,
}

impl Map {
    /// The expression that an instruction serves, then each inlined call that led to it.
    pub fn expressions(&self, word: CodeWord) -> Vec<Activation> {
        Site::chain(&self.sites, word.site).map(|site| self.activation(site, 0)).collect()
    }

    /// What is being evaluated, innermost first, by the frames on the push-down list. A call in
    /// tail position has left no trace. It ends at the item, or at a routine in machine language
    /// whose link cannot be found.
    pub fn backtrace(&self, registers: Registers, core: impl Fn(u16) -> u64) -> Vec<Activation> {
        let mut walk = Walk::new(registers, &core, self.end_of_list(&core));
        let (mut activations, no_frame) = (Vec::new(), Frame::default());
        // A frame takes a word at least, and calls without one go no deeper than there are
        // routines.
        for depth in 0..word::CORE_WORDS {
            let Some(word) = self.word(walk.registers.place) else {
                let Some(card) = self.hand_written.get(&walk.registers.place) else { break };
                activations.push(Activation {
                    function: card.routine.clone(),
                    origin: Origin::User,
                    span: card.span,
                    variables: Vec::new(),
                    push_down_pointer: walk.registers.push_down_pointer,
                });
                if card.known.as_ref().and_then(|known| walk.unwind_by_hand(known)).is_some() {
                    continue;
                }
                activations.extend(self.caller_in_ir4(walk.registers));
                break;
            };
            // A routine that is only a transfer to itself has described no frame.
            let frame = self.frames[word.routine].get(word.frame as usize).unwrap_or(&no_frame);
            let sites = Site::chain(&self.sites, word.site).enumerate();
            let shown =
                sites.filter(|&(inlining, site)| !site.is_tail_call || depth + inlining == 0);
            let first = activations.len();
            activations.extend(
                shown.map(|(_, site)| self.activation(site, walk.registers.push_down_pointer)),
            );
            if let Some(innermost) = activations.get_mut(first) {
                innermost.variables = walk.variables(frame);
            }
            if walk.unwind(frame).is_none() {
                break;
            }
        }
        activations
    }

    /// The variables of each of the active calls, which are given innermost first. Those of an
    /// outer call are read from the push-down list, if SAVE has put them there.
    pub fn bindings(&self, calls: &[Registers], core: impl Fn(u16) -> u64) -> Vec<Vec<Binding>> {
        let Some(&registers) = calls.first() else { return Vec::new() };
        let mut walk = Walk::new(registers, &core, self.end_of_list(&core));
        let of_call = |(depth, &registers): (usize, &Registers)| {
            walk.registers = registers;
            let Some(word) = self.word(registers.place) else { return Vec::new() };
            let Some(frame) = self.frames[word.routine].get(word.frame as usize) else {
                return Vec::new();
            };
            let variables = self.opening(word.routine).invariants.iter().chain(&frame.variables);
            let bindings = variables.filter_map(|variable| {
                let address = walk.address(variable);
                Some(Binding { name: variable.name.clone(), held: walk.held(variable)?, address })
            });
            let bindings = bindings.collect();
            // Once UNSAVE has popped the frame, the cells are the caller's again.
            let caller = calls.get(depth + 1).map(|caller| caller.push_down_pointer);
            if caller != Some(registers.push_down_pointer) {
                walk.unsave(frame);
            }
            bindings
        };
        calls.iter().enumerate().map(of_call).collect()
    }

    /// The address `PDL`, as it is now.
    fn end_of_list(&self, core: impl Fn(u16) -> u64) -> u16 {
        let pointer = self.pointer_to_list.map(|cell| word::decrement(core(cell)));
        pointer.map_or(self.push_down_list, word::complement)
    }

    /// The call to which IR4 is a link, if it is one. Without IR1, the frames under it are lost.
    fn caller_in_ir4(&self, registers: Registers) -> Option<Activation> {
        let call = self.word(word::complement(registers.indices[1]?))?;
        let site = Site::chain(&self.sites, call.site).next()?;
        Some(self.activation(site, registers.push_down_pointer))
    }

    fn activation(&self, site: Site, push_down_pointer: u16) -> Activation {
        let (function, origin) = self.functions[site.function.0 as usize].clone();
        Activation { function, origin, span: site.span, variables: Vec::new(), push_down_pointer }
    }
}
