//! Lines up the cards of one part as it was with those of the part as it is, whatever their labels
//! and wherever the compiler has put each run of code.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use emu704::Op;
use similar::{Algorithm, DiffOp};

use super::cards::Card;
use super::parts::{Kind, Part, Parts};

/// Each round places the runs that those already placed transfer to.
const ROUNDS: usize = 4;

/// A card without the labels that the compiler made up.
type Shape<'a> = (&'a str, String, &'a str);

pub struct LinedUp {
    /// The old cards, by index, in the order that follows the new most closely.
    pub order: Vec<usize>,
    /// Each pair of an old card and a new one that match apart from their labels, by index.
    pub likes: Vec<[usize; 2]>,
}

pub fn line_up(texts: [&Parts; 2], parts: [&Part; 2]) -> LinedUp {
    let [old, new] = [0, 1].map(|side| {
        let cards = parts[side].cards.iter();
        cards.map(|card| shape(texts[side], card)).collect::<Vec<_>>()
    });
    let in_order = |order: Vec<usize>| LinedUp { likes: likes(&old, &order, &new), order };
    // The order of items and of tables has a meaning.
    if parts[0].kind != Kind::Function || old == new {
        return in_order((0..old.len()).collect());
    }
    let surviving: HashSet<&Shape> = new.iter().collect();
    let (runs, anchors) =
        (runs(&parts[0].cards, |index| !surviving.contains(&old[index])), anchors(&old, &new));
    let mut lined_up = LinedUp { order: Vec::new(), likes: Vec::new() };
    for _ in 0..ROUNDS {
        let targets = targets(parts, &lined_up.likes);
        let mut last = 0;
        let placed = runs.iter().map(|run| {
            let anchored: Vec<&usize> =
                run.clone().filter_map(|index| anchors.get(&index)).collect();
            let anchored = anchored.get(anchored.len() / 2).copied();
            // One that nothing places stays behind the one before it.
            last = *anchored.or(targets.get(&*parts[0].cards[run.start].label)).unwrap_or(&last);
            (last, run.clone())
        });
        let mut placed: Vec<(usize, Range<usize>)> = placed.collect();
        placed.sort_by_key(|(position, _)| *position);
        let order: Vec<usize> = placed.into_iter().flat_map(|(_, run)| run).collect();
        if order == lined_up.order {
            break;
        }
        lined_up = in_order(order);
    }
    lined_up
}

fn shape<'a>(text: &Parts, card: &'a Card) -> Shape<'a> {
    let field = card.field_with(|symbol| if text.home(symbol).is_some() { "" } else { symbol });
    (&card.operation, field, &card.remark)
}

fn likes(old: &[Shape], order: &[usize], new: &[Shape]) -> Vec<[usize; 2]> {
    let (old, new): (Vec<&Shape>, Vec<&Shape>) =
        (order.iter().map(|&index| &old[index]).collect(), new.iter().collect());
    let mut likes = Vec::new();
    for change in similar::capture_diff_slices(Algorithm::Patience, &old, &new) {
        if let DiffOp::Equal { old_index, new_index, len } = change {
            likes.extend((0..len).map(|offset| [order[old_index + offset], new_index + offset]));
        }
    }
    likes
}

/// The stretches of cards that could stand anywhere, since control does not fall into them, or
/// falls only from a transfer that has gone and so will be shown.
fn runs(cards: &[Card], has_gone: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let starts_run = |&index: &usize| {
        let (before, card) = (&cards[index - 1], &cards[index]);
        let is_error_exit = before.op == Some(Op::Tsx) && before.field.ends_with(",2");
        let is_closed =
            is_error_exit || matches!(before.op, Some(Op::Tra | Op::Txi | Op::Htr | Op::Pze));
        is_closed && (card.is_remark() || !card.label.is_empty())
            || before.is_transfer() && has_gone(index - 1)
    };
    let ends = (1..cards.len()).filter(starts_run).chain([cards.len()]);
    ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end)).collect()
}

/// From old to new, the indices of the cards that stand once in each.
fn anchors(old: &[Shape], new: &[Shape]) -> HashMap<usize, usize> {
    let mut places: HashMap<&Shape, [Vec<usize>; 2]> = HashMap::new();
    for (side, shapes) in [old, new].into_iter().enumerate() {
        for (index, shape) in shapes.iter().enumerate() {
            places.entry(shape).or_default()[side].push(index);
        }
    }
    let unique = places.into_values().filter(|[old, new]| old.len() == 1 && new.len() == 1);
    unique.map(|[old, new]| (old[0], new[0])).collect()
}

/// Where each old label has gone. If a card uses the label, and matches a new card, then it has
/// gone to whatever card the new one points at.
fn targets<'a>([old, new]: [&'a Part; 2], likes: &[[usize; 2]]) -> HashMap<&'a str, usize> {
    let labelled: HashMap<&str, usize> =
        new.cards.iter().map(|card| &*card.label).zip(0..).collect();
    let mut targets = HashMap::new();
    for &[before, after] in likes {
        for (label, like) in old.cards[before].uses.iter().zip(&new.cards[after].uses) {
            if let Some(&target) = labelled.get(&**like) {
                targets.entry(&**label).or_insert(target);
            }
        }
    }
    targets
}
