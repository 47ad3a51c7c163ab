//! Improves allocations by trying one change at a time, and keeping each that saves cycles.
//!
//! A trial writes again only the blocks that the change touches, and those whose entries it then
//! alters. The functions of one recursion are searched together, since where one takes an argument
//! decides what the others must do to call it. The effort depends on those functions alone, and
//! grows with their size.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::allocation::{Allocation, Arrival, Edit, Spot};
use super::draft::{Change, Draft, Scope};
use super::recall::Writing;
use super::subject::Subject;
use crate::backend::instruction::Location;
use crate::ir::{BlockId, Entry, FunctionId, Origin};

/// How many instructions of the IR may be selected in trials, for each one in a function.
const EFFORT: usize = 72;

/// The same for a function that neither loops nor recurs. It is also the library's, which comes
/// with many a small program that must still compile at once.
const MODEST_EFFORT: usize = 32;

/// And for a function that favours size.
const SCARCE_EFFORT: usize = 8;

/// The most for one recursion, however large.
const MOST_LABOUR: usize = 40_000;

/// To recall so many blocks takes as long as to select one instruction.
const RECALLS_TO_A_STEP: usize = 8;

/// The square of a number of live values that costs as much as an instruction.
const CROWD: usize = 64;

/// Less than this is no gain, but an error of rounding.
const LEAST_GAIN: f32 = 0.004;

/// A better allocation is often two changes away, of which the first is a loss. So in each of these
/// rounds some changes may lose up to so many cycles for each run of their code. If the round
/// leads to nothing better, it is undone.
const TOLERATED_LOSSES: [f32; 3] = [2.0, 1.3, 0.7];

fn budget(subject: &Subject) -> usize {
    let function = subject.function;
    let repeats = subject.is_recursive || function.has_loop();
    let effort = match function.entry {
        // An item runs once, unless it loops.
        Entry::Item if !repeats => 0,
        _ if function.favours_size => SCARCE_EFFORT,
        _ if !repeats || function.origin == Origin::Library => MODEST_EFFORT,
        _ => EFFORT,
    };
    function.size() * effort
}

/// An allocation for each function of a recursion. Their conventions are set to match.
pub fn allocate(group: &[Subject], conventions: &mut [Vec<Arrival>]) -> Vec<Allocation> {
    let allocations: Vec<Allocation> = group.iter().map(Allocation::first_guess).collect();
    for (subject, allocation) in group.iter().zip(&allocations) {
        conventions[subject.id.0 as usize] = allocation.convention(subject);
    }
    let labour = group.iter().map(budget).sum::<usize>().min(MOST_LABOUR);
    let size: usize = group.iter().map(|subject| subject.function.size()).sum();
    // The first writing of the code would leave too little for trials.
    if labour < SCARCE_EFFORT * size / 2 {
        return allocations;
    }
    let drafts = group.iter().zip(allocations).map(Draft::new).collect();
    let budget = labour * RECALLS_TO_A_STEP;
    let mut search = Search { drafts, conventions, callers: HashMap::new(), budget, seed: 1 };
    search.run(labour > MODEST_EFFORT * size);
    search.drafts.into_iter().map(|draft| draft.allocation).collect()
}

struct Search<'a, 'c> {
    drafts: Vec<Draft<'a>>,
    conventions: &'c mut [Vec<Arrival>],
    /// For each function, the drafts and blocks that its convention bears on.
    callers: HashMap<FunctionId, Vec<(usize, BlockId)>>,
    /// How much more may be done, counted in recalls of a block.
    budget: usize,
    /// For a sequence of numbers that is without pattern, but always the same.
    seed: u32,
}

/// The drafts at one time, and their cost.
struct Snapshot {
    cost: f32,
    drafts: Vec<(Allocation, Vec<Rc<Writing>>)>,
}

/// What a block was before a trial: its draft, itself, and its writing.
type Overwritten = (usize, BlockId, Rc<Writing>);

impl Search<'_, '_> {
    fn run(&mut self, is_thorough: bool) {
        let mut everything = BTreeSet::new();
        for (number, draft) in self.drafts.iter().enumerate() {
            for block in draft.subject.function.block_ids() {
                everything.insert((number, block));
                for (callee, blocks) in draft.calls_in(block) {
                    let blocks = blocks.into_iter().map(|block| (number, block));
                    self.callers.entry(callee).or_default().extend(blocks);
                }
            }
        }
        self.rewrite(everything, &mut Vec::new());

        // A change to a value writes many blocks, and must not starve the single choices.
        let reserve = self.budget * 3 / 5;
        self.budget -= reserve;
        while is_thorough && self.round(Scope::Values, 0.0) {}
        self.budget += reserve;
        self.freshen_all();
        while self.round(Scope::All, 0.0) {}
        let mut best = self.snapshot();
        for tolerance in TOLERATED_LOSSES {
            if self.budget == 0 {
                break;
            }
            self.freshen_all();
            self.round(Scope::All, tolerance);
            while self.round(Scope::All, 0.0) {}
            if self.cost() < best.cost {
                best = self.snapshot();
            } else {
                self.restore(&best);
            }
        }
    }

    fn cost(&self) -> f32 {
        let of_draft = |draft: &Draft| {
            let convention = &self.conventions[draft.subject.id.0 as usize];
            let blocks: f32 = draft.writings.iter().map(|writing| writing.cost).sum();
            blocks + cost_to_outsiders(draft.subject, convention)
        };
        self.drafts.iter().map(of_draft).sum()
    }

    fn snapshot(&self) -> Snapshot {
        let drafts = self.drafts.iter().map(|it| (it.allocation.clone(), it.writings.clone()));
        Snapshot { cost: self.cost(), drafts: drafts.collect() }
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        for (draft, (allocation, writings)) in self.drafts.iter_mut().zip(&snapshot.drafts) {
            (draft.allocation, draft.writings) = (allocation.clone(), writings.clone());
            self.conventions[draft.subject.id.0 as usize] = allocation.convention(draft.subject);
        }
    }

    fn freshen_all(&mut self) {
        for draft in &mut self.drafts {
            draft.is_fresh.fill(true);
        }
    }

    /// Tries the changes to the fresh blocks, the busiest first. Yields whether it tried any.
    fn round(&mut self, scope: Scope, tolerance: f32) -> bool {
        let mut changes = Vec::new();
        for (number, draft) in self.drafts.iter_mut().enumerate() {
            changes.extend(draft.changes(scope).into_iter().map(|change| (number, change)));
            draft.is_fresh.fill(false);
        }
        changes.sort_by(|(_, one), (_, other)| other.0.total_cmp(&one.0));
        for (number, (weight, change)) in &changes {
            if self.budget == 0 {
                return false;
            }
            let loss = tolerance * weight * self.luck();
            self.try_change(*number, change, if loss > 0.0 { -loss } else { LEAST_GAIN });
        }
        !changes.is_empty()
    }

    /// A number between -1 and 1.
    fn luck(&mut self) -> f32 {
        self.seed = self.seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.seed as i32 as f32 / i32::MAX as f32
    }

    fn try_change(&mut self, number: usize, change: &Change, least_gain: f32) {
        let draft = &mut self.drafts[number];
        let (subject, id) = (draft.subject, draft.subject.id);
        let edits = draft.edits(change);
        if edits.is_empty() {
            return;
        }
        let blocks = edits.iter().flat_map(|edit| draft.blocks_under(edit));
        let mut touched: BTreeSet<_> = blocks.map(|&block| (number, block)).collect();
        let inverses: Vec<Edit> = edits.iter().map(|&edit| draft.allocation.edit(edit)).collect();

        let mut gain = 0.0;
        let mut old_convention = None;
        if !matches!(change, Change::Dissent(_)) {
            let (old, new) =
                (&mut self.conventions[id.0 as usize], draft.allocation.convention(subject));
            if *old != new {
                gain += cost_to_outsiders(subject, old) - cost_to_outsiders(subject, &new);
                touched.extend(self.callers.get(&id).into_iter().flatten());
                old_convention = Some(std::mem::replace(old, new));
            }
        }
        let mut overwritten = Vec::new();
        gain += self.rewrite(touched, &mut overwritten);

        if gain > least_gain {
            for (number, block, ..) in overwritten {
                self.drafts[number].freshen(block);
            }
            return;
        }
        for (number, block, writing) in overwritten {
            self.drafts[number].writings[block.index()] = writing;
        }
        for inverse in inverses.into_iter().rev() {
            self.drafts[number].allocation.edit(inverse);
        }
        if let Some(convention) = old_convention {
            self.conventions[id.0 as usize] = convention;
        }
    }

    /// Writes the blocks again, and all that this affects. Yields the cycles that are saved.
    fn rewrite(
        &mut self,
        mut pending: BTreeSet<(usize, BlockId)>,
        overwritten: &mut Vec<Overwritten>,
    ) -> f32 {
        let mut gain = 0.0;
        while let Some((number, block)) = pending.pop_first() {
            let draft = &mut self.drafts[number];
            let subject = draft.subject;
            let (new, is_new) = draft.write(block, self.conventions);
            let labour = if is_new { labour(subject, block) * RECALLS_TO_A_STEP } else { 1 };
            self.budget = self.budget.saturating_sub(labour);
            if Rc::ptr_eq(&new, &draft.writings[block.index()]) {
                continue;
            }
            let old = std::mem::replace(&mut draft.writings[block.index()], new);
            let new = &draft.writings[block.index()];
            let mut affects = |later: BlockId| {
                if later > block {
                    pending.insert((number, later));
                }
            };
            if new.exit != old.exit {
                subject.function[block].terminator.successors().iter().for_each(|&it| affects(it));
            }
            if new.pattern != old.pattern {
                subject.entries[block.index()].iter().for_each(|edge| affects(edge.source));
            }
            gain += old.cost - new.cost;
            overwritten.push((number, block, old));
        }
        gain
    }
}

/// A caller must load an argument in any case, but to pass it in core it must also store it. It
/// is likelier to have it in a decrement than in an address.
fn cost_to_outsiders(subject: &Subject, convention: &[Arrival]) -> f32 {
    let cycles = |&Spot(location, form): &Spot| {
        let to_store = if matches!(location, Location::Memory(_)) { 2.0 } else { 0.0 };
        let to_clean = if location == Location::Accumulator && form.is_clean() { 0.5 } else { 0.0 };
        to_store + to_clean + if form.is_in_address() { 1.5 } else { 0.0 }
    };
    convention.iter().flatten().map(cycles).sum::<f32>()
        * if subject.is_recursive { 0.5 } else { 1.0 }
}

/// What writing a block costs, in instructions of the IR. A crowd of values counts for much more.
fn labour(subject: &Subject, block: BlockId) -> usize {
    let live = subject.liveness.before(block, 0).len();
    let steps = subject.function[block].instructions.len() + subject.entries[block.index()].len();
    (steps + 1) * (1 + live * live / CROWD / 4)
}
