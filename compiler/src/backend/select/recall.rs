//! Remembers what came of each writing of a block, so that no trial writes it twice alike.
//!
//! A block's code depends on the states that lead to it, on its own dissents, and on the few other
//! parts of the allocation that the selector asked about. Most trials alter none of these for most
//! blocks, or alter them to what an earlier trial had.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::allocation::{Allocation, Arrival, Premise};
use super::state::{Fact, State};

/// What came of writing a block.
#[derive(Clone, Default)]
pub struct Outcome {
    /// If paths meet at the block, what each must make true.
    pub pattern: Vec<Fact>,
    /// What is true on each edge that leaves it.
    pub exit: State,
    /// For each step, how many choices it met.
    pub choices: Vec<u8>,
}

/// One trial's writing of a block.
#[derive(Default)]
pub struct Writing {
    pub outcome: Outcome,
    /// The cycles that it is guessed to add to a call.
    pub cost: f32,
    /// Among the writings of one block, equal patterns have equal numbers. So have equal exits.
    pub pattern: u32,
    pub exit: u32,
    premises: Vec<Premise>,
}

/// All the writings of one block.
#[derive(Default)]
pub struct Recall {
    /// By the numbers of the exits and patterns that it was given, and its dissents.
    writings: BTreeMap<Vec<u32>, Vec<Rc<Writing>>>,
    patterns: BTreeMap<Vec<Fact>, u32>,
    exits: BTreeMap<State, u32>,
}

impl Recall {
    pub fn find(
        &self,
        given: &[u32],
        allocation: &Allocation,
        conventions: &[Vec<Arrival>],
    ) -> Option<Rc<Writing>> {
        let is_valid = |writing: &&Rc<Writing>| {
            writing.premises.iter().all(|premise| premise.holds(allocation, conventions))
        };
        self.writings.get(given)?.iter().find(is_valid).cloned()
    }

    pub fn add(
        &mut self,
        given: &[u32],
        premises: Vec<Premise>,
        outcome: Outcome,
        cost: f32,
    ) -> Rc<Writing> {
        let pattern = number(&mut self.patterns, &outcome.pattern);
        let exit = number(&mut self.exits, &outcome.exit);
        let writing = Rc::new(Writing { outcome, cost, pattern, exit, premises });
        self.writings.entry(given.to_vec()).or_default().push(writing.clone());
        writing
    }
}

/// Counts from one, so that a block not yet written is like no other.
fn number<T: Ord + Clone>(numbers: &mut BTreeMap<T, u32>, thing: &T) -> u32 {
    numbers.get(thing).copied().unwrap_or_else(|| {
        let number = numbers.len() as u32 + 1;
        numbers.insert(thing.clone(), number);
        number
    })
}
