//! Brings many values to their places at once, as a jump, a call or a return needs.
//!
//! The AC is the way between all other locations, so it is emptied first and filled last.

use super::selector::Selector;
use super::state::Fact;
use crate::backend::instruction::Location;
use crate::ir::Operand;

/// With more goals than this, weighing each at every step would take time that grows as the cube.
const CROWD: usize = 24;

/// More than there are registers, so that one of so many goals is a word of core.
const FEW: usize = 4;

impl Selector<'_> {
    /// Makes every goal true. Nothing else is kept, so what must survive has to be a goal.
    pub(super) fn shuffle(&mut self, goals: &[Fact]) {
        let live = std::mem::take(&mut self.live);
        self.reserved.clear();
        self.reserved.extend(goals.iter().filter_map(|goal| Some((goal.place()?, goal.operand))));
        let mut pending = goals.to_vec();
        let mut vacated = None;
        loop {
            let is_crowd = pending.len() > CROWD && vacated.is_some();
            if !is_crowd {
                pending.retain(|&goal| {
                    goal.location == Location::Accumulator || !self.state.holds(goal)
                });
            }
            self.pinned = [false; 2];
            for goal in goals {
                if let Location::Index(index) = goal.location {
                    self.pinned[index as usize] |= !pending.contains(goal);
                }
            }
            self.unused.clear();
            self.unused.extend(pending.iter().map(|goal| goal.operand));
            // In a crowd, only the first few goals and the word just vacated are weighed.
            let candidates = (0..pending.len())
                .filter(|&each| !is_crowd || each < FEW || Some(pending[each].location) == vacated);
            let next = match pending.len() {
                1 => Some(0),
                _ => candidates.min_by_key(|&each| self.urgency(pending[each])),
            };
            let Some(next) = next else { break };
            let goal = pending.swap_remove(next);
            let source = self.state.about(goal.operand).find(|fact| fact.place().is_some());
            vacated = source.map(|fact| fact.location).or(Some(goal.location));
            match goal.location {
                Location::Accumulator => self.load(goal.operand, goal.form),
                Location::Index(index) => self.load_index(goal.operand, index),
                Location::Memory(_) if self.state.holds(goal) => {}
                Location::Memory(_) => {
                    self.preserve_all_but(goal.location, &[goal.operand]);
                    self.write(goal);
                }
            }
        }
        self.reserved.clear();
        self.live = live;
    }

    /// Lower comes sooner.
    fn urgency(&self, goal: Fact) -> u8 {
        let is_free = self.endangered(goal.location, &[goal.operand]).is_none();
        let is_in_accumulator =
            |operand: Operand| self.state.form_at(Location::Accumulator, operand).is_some();
        match goal.location {
            Location::Accumulator => 6,
            Location::Index(_) if is_free && is_in_accumulator(goal.operand) => 0,
            Location::Memory(_) if is_free && is_in_accumulator(goal.operand) => 1,
            Location::Memory(_) if is_free => 2,
            Location::Index(_) if is_free => 3,
            Location::Index(_) => 4,
            Location::Memory(_) => 5,
        }
    }
}
