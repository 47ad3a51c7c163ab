//! Puts a routine's blocks in order, so that few transfers are needed between them.

use std::collections::{HashMap, HashSet};

use emu704::Op;

use super::builder::{Block, End, Fork};
use super::instruction::{Field, Instruction, Label, Line};

/// In place of a transfer to a block, one word of it is copied, and one more for each so often
/// that the transfer runs in a call, up to a limit.
const RUNS_FOR_A_WORD: f32 = 0.03;
const LONGEST_COPY: usize = 12;

/// The share of the runs that are taken to come to the transfer after a conditional one.
const PAST_A_FORK: f32 = 0.7;

/// A fork is content with either successor next, so its claim to each counts for less.
const FORK_SHARE: f32 = 0.7;
const TIE: f32 = 0.001;

/// How far back an exit looks for its like.
const RECENT_EXITS: usize = 16;

/// In the order of the source, with errors last.
pub fn as_written(mut blocks: Vec<Block>) -> Vec<Line> {
    bypass_empty_blocks(&mut blocks);
    blocks.sort_by_key(|block| block.frequency == 0.0);
    join(&blocks)
}

/// In chains, made by joining first the blocks between which a transfer would cost most.
pub fn by_frequency(mut blocks: Vec<Block>, favours_size: bool) -> Vec<Line> {
    let weights = edge_weights(&blocks);
    let labels: Vec<Label> = blocks.iter().map(|block| block.label).collect();
    let weights: HashMap<Label, [f32; 2]> = labels.into_iter().zip(weights).collect();
    share_exits(&mut blocks);
    bypass_empty_blocks(&mut blocks);
    transfer_straight_to_callees(&mut blocks);
    let positions = positions(&blocks);

    let mut edges = Vec::new();
    for (from, block) in blocks.iter().enumerate() {
        let [taken, not_taken] = weights[&block.label];
        let mut add = |to: Option<Label>, saving: f32| {
            edges.extend(to.and_then(|to| positions.get(&to)).map(|&to| (saving, from, to)));
        };
        match block.end {
            End::Closed => {}
            End::Goto(transfer) => add(transfer.target(), block.frequency),
            // With neither next, the rarer path pays for a second transfer.
            End::Fork(fork) if opposite(fork.transfer.op).is_some() => {
                let saving = |runs: f32| FORK_SHARE * taken.min(not_taken) + TIE * runs;
                add(Some(fork.otherwise), saving(not_taken));
                add(fork.transfer.target(), saving(taken));
            }
            // It wins a tie, since a plain transfer may yet be replaced by a copy of its target.
            End::Fork(fork) => add(Some(fork.otherwise), 1.1 * not_taken),
        }
    }
    edges.sort_by(|one, other| other.0.total_cmp(&one.0));

    let mut next: Vec<Option<usize>> = vec![None; blocks.len()];
    let mut follows = vec![false; blocks.len()];
    let mut chains = petgraph::unionfind::UnionFind::new(blocks.len());
    for (_, from, to) in edges {
        if next[from].is_none() && !follows[to] && to != 0 && chains.union(from, to) {
            (next[from], follows[to]) = (Some(to), true);
        }
    }
    let mut heads: Vec<usize> = (0..blocks.len()).filter(|&block| !follows[block]).collect();
    heads.sort_by_key(|&head| blocks[head].frequency == 0.0);
    let order =
        heads.into_iter().flat_map(|head| std::iter::successors(Some(head), |&at| next[at]));
    let mut blocks: Vec<Block> = order.map(|index| blocks[index].clone()).collect();
    copy_short_blocks(&mut blocks, if favours_size { 1 } else { LONGEST_COPY });
    leave_by_checks(&mut blocks);
    join(&blocks)
}

/// For each block that forks, how often the transfer is taken and how often not. Each edge has a
/// block of its own until the empty ones are bypassed.
fn edge_weights(blocks: &[Block]) -> Vec<[f32; 2]> {
    let positions = positions(blocks);
    let frequency =
        |label: Option<Label>| label.map_or(0.0, |label| blocks[positions[&label]].frequency);
    let weights = blocks.iter().map(|block| match block.end {
        End::Fork(fork) => [fork.transfer.target(), Some(fork.otherwise)].map(frequency),
        End::Closed | End::Goto(_) => [0.0; 2],
    });
    weights.collect()
}

fn positions(blocks: &[Block]) -> HashMap<Label, usize> {
    blocks.iter().enumerate().map(|(position, block)| (block.label, position)).collect()
}

fn targets_mut(block: &mut Block) -> impl Iterator<Item = &mut Label> {
    let (last, otherwise) = match &mut block.end {
        End::Closed => (None, None),
        End::Goto(transfer) => (Some(transfer), None),
        End::Fork(Fork { transfer, otherwise, .. }) => (Some(transfer), Some(otherwise)),
    };
    let instructions = block.lines.iter_mut().filter_map(|line| match line {
        Line::Instruction(instruction) => Some(instruction),
        Line::Label(_) => None,
    });
    let addresses = instructions.chain(last).filter_map(|each| match &mut each.address {
        Field::Label(label) => Some(label),
        _ => None,
    });
    addresses.chain(otherwise)
}

/// Empties each block that leaves the routine just as an earlier one does, and sends it there.
/// A call of an error exit stays apart, since its address tells where the error is.
fn share_exits(blocks: &mut [Block]) {
    let mut exits: Vec<(Vec<_>, Label)> = Vec::new();
    for block in blocks[1..].iter_mut().filter(|block| matches!(block.end, End::Closed)) {
        let words = block.lines.iter().map(|line| match line {
            Line::Instruction(each) if each.decrement == Field::Absent && each.op != Op::Tsx => {
                Some((each.op, each.address, each.tag))
            }
            _ => None,
        });
        let Some(words) = words.collect::<Option<Vec<_>>>() else { continue };
        match exits.iter().rev().take(RECENT_EXITS).find(|(earlier, _)| *earlier == words) {
            Some(&(_, label)) => {
                block.lines.clear();
                block.end = End::Goto(Instruction::new(Op::Tra, label));
            }
            None => exits.push((words, block.label)),
        }
    }
}

fn bypass_empty_blocks(blocks: &mut Vec<Block>) {
    let mut bypasses: HashMap<Label, Label> = HashMap::new();
    let resolve = |bypasses: &HashMap<Label, Label>, label| {
        std::iter::successors(Some(label), |at| bypasses.get(at).copied()).last().unwrap_or(label)
    };
    for block in blocks[1..].iter().rev().filter(|block| block.lines.is_empty()) {
        if let End::Goto(transfer) = block.end
            && let Some(target) = transfer.target().map(|target| resolve(&bypasses, target))
            && target != block.label
        {
            bypasses.insert(block.label, target);
        }
    }
    blocks.retain(|block| !bypasses.contains_key(&block.label));
    for label in blocks.iter_mut().flat_map(targets_mut) {
        *label = resolve(&bypasses, *label);
    }
}

/// Lets a conditional transfer be the tail call, where that needs no other instruction.
fn transfer_straight_to_callees(blocks: &mut [Block]) {
    let tail_calls = blocks.iter().filter_map(|block| match (&block.lines[..], block.end) {
        (
            [
                Line::Instruction(Instruction {
                    op: Op::Tra,
                    address: callee @ Field::Function(_),
                    ..
                }),
            ],
            End::Closed,
        ) => Some((block.label, *callee)),
        _ => None,
    });
    let tail_calls: HashMap<Label, Field> = tail_calls.collect();
    for block in blocks {
        let End::Fork(fork) = block.end else { continue };
        for (leaving, staying) in [
            (fork.transfer.target(), Some(fork.otherwise)),
            (Some(fork.otherwise), fork.transfer.target()),
        ] {
            if let (transfer, None) = arrange(fork, staying)
                && let Some(&address) = leaving.and_then(|label| tail_calls.get(&label))
                && let Some(staying) = staying
            {
                block.lines.push(Line::Instruction(Instruction { address, ..transfer }));
                block.end = End::Goto(transfer_after(transfer, staying));
                break;
            }
        }
    }
}

/// Replaces a transfer to a short block by that block, and so on while the copy stays short.
fn copy_short_blocks(blocks: &mut Vec<Block>, longest: usize) {
    let positions = positions(blocks);
    let originals = blocks.clone();
    for (index, block) in blocks.iter_mut().enumerate() {
        let following = originals.get(index + 1).map(|block| block.label);
        let (mut frequency, mut copied) = (block.frequency, 0);
        loop {
            if let End::Fork(fork) = block.end
                && let (first, Some(second)) = arrange(fork, following)
            {
                block.lines.push(Line::Instruction(first));
                block.end = End::Goto(transfer_after(first, second));
                frequency *= PAST_A_FORK;
            }
            let End::Goto(transfer) = block.end else { break };
            let Some(target) = transfer.target().filter(|&it| Some(it) != following) else { break };
            let target = &originals[positions[&target]];
            copied += target.lines.len()
                + match target.end {
                    End::Closed => 0,
                    End::Goto(_) => 1,
                    End::Fork(fork) => 1 + usize::from(arrange(fork, following).1.is_some()),
                };
            let is_code = target.frequency > 0.0;
            let has_labels = target.lines.iter().any(|line| matches!(line, Line::Label(_)));
            let allowed = 1 + (frequency / RUNS_FOR_A_WORD) as usize;
            if !is_code || has_labels || copied > allowed.min(longest) {
                break;
            }
            block.lines.extend(&target.lines);
            block.end = target.end;
        }
    }
    remove_unreached(blocks);
}

/// Where a check is followed by a transfer, lets the check itself transfer when it passes.
///
/// ```text
/// TOV error / TRA loop   =>   TNO loop / TRA error
/// ```
fn leave_by_checks(blocks: &mut [Block]) {
    let rare = blocks.iter().filter(|block| block.frequency == 0.0);
    let rare: HashSet<Label> = rare.map(|block| block.label).collect();
    for index in 0..blocks.len() {
        let following = blocks.get(index + 1).map(|block| block.label);
        let Block { lines, end: End::Goto(transfer), .. } = &mut blocks[index] else { continue };
        if let Some(Line::Instruction(check)) = lines.last_mut()
            && let Some(failed) = check.target().filter(|label| rare.contains(label))
            && let Some(op) = opposite(check.op)
            && transfer.target() != following
        {
            let failure = Instruction { remark: check.remark, ..transfer_after(*check, failed) };
            *check = Instruction { op, address: transfer.address, ..*check }
                .says("GO ON THERE, EXCEPT", &[]);
            *transfer = failure;
        }
    }
}

/// A block is reached by its own label, or by one inside it to which a slow path comes back.
fn remove_unreached(blocks: &mut Vec<Block>) {
    let mut holders = positions(blocks);
    for (position, block) in blocks.iter().enumerate() {
        holders.extend(block.lines.iter().filter_map(|line| match line {
            Line::Label(label) => Some((*label, position)),
            Line::Instruction(_) => None,
        }));
    }
    let (mut reached, mut pending) = (HashSet::new(), vec![0]);
    while let Some(position) = pending.pop() {
        if reached.insert(blocks[position].label) {
            let targets = targets_mut(&mut blocks[position]);
            pending.extend(targets.filter_map(|label| holders.get(label)));
        }
    }
    blocks.retain(|block| reached.contains(&block.label));
}

/// The fork's conditional transfer, and the target of a second one if that is needed.
fn arrange(fork: Fork, following: Option<Label>) -> (Instruction, Option<Label>) {
    match opposite(fork.transfer.op) {
        _ if following == Some(fork.otherwise) => (fork.transfer, None),
        Some(op) if following == fork.transfer.target() => {
            let address = fork.otherwise.into();
            (Instruction { op, address, remark: fork.opposite, ..fork.transfer }, None)
        }
        _ => (fork.transfer, Some(fork.otherwise)),
    }
}

/// A plain transfer that serves the same expression as the instruction before it.
fn transfer_after(before: Instruction, target: Label) -> Instruction {
    Instruction { site: before.site, frame: before.frame, ..Instruction::new(Op::Tra, target) }
}

fn opposite(op: Op) -> Option<Op> {
    let pairs = [(Op::Txh, Op::Txl), (Op::Tze, Op::Tnz), (Op::Tpl, Op::Tmi), (Op::Tov, Op::Tno)];
    let mut both_ways = pairs.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
    both_ways.find(|&(one, _)| one == op).map(|(_, other)| other)
}

fn join(blocks: &[Block]) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let following = blocks.get(index + 1).map(|block| block.label);
        lines.push(Line::Label(block.label));
        lines.extend(&block.lines);
        let ends_path = match block.end {
            End::Goto(transfer) if transfer.target() != following => {
                lines.push(Line::Instruction(transfer));
                true
            }
            End::Goto(_) => false,
            End::Closed => true,
            End::Fork(fork) => {
                let (first, second) = arrange(fork, following);
                let second = second.map(|to| transfer_after(first, to));
                lines.extend([first].into_iter().chain(second).map(Line::Instruction));
                second.is_some()
            }
        };
        if let Some(Line::Instruction(last)) = lines.last_mut() {
            last.ends_path = ends_path;
        }
    }
    lines
}
