//! What is known of each word of the routines in machine language.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use emu704::{Op, SapCards, word};
use lisp704_runtime::Deck;

use super::links::{self, Known};
use crate::Span;
use crate::ir::Program;

#[derive(Clone, Debug)]
pub struct HandWrittenWord {
    /// The label of the entry point that leads to it; if several do, the last label before it.
    pub routine: Rc<str>,
    /// Its card.
    pub span: Span,
    /// Absent if no entry point is seen to lead to it.
    pub known: Option<Known>,
}

/// The words by their addresses. Each of `files` comes with its number among the sources.
pub fn words(
    program: &Program,
    deck: &Deck,
    files: &[(usize, SapCards)],
) -> HashMap<u16, HandWrittenWord> {
    let assembly = &deck.assembly;
    let (mut cards, mut labels) = (BTreeMap::new(), BTreeMap::new());
    for ((file, typed), &first_line) in files.iter().zip(&deck.first_lines.hand_written) {
        let typed = typed.iter().take_while(|card| card.operation() != "END");
        for (card, placement) in typed.zip(&assembly.placements()[first_line..]) {
            let place = card.place();
            let span =
                Span { file: *file as u32, start: place.start as u32, end: place.end as u32 };
            if placement.words > 0 {
                cards.insert(placement.location, span);
                labels.extend(
                    card.definition().map(|label| (placement.location, Rc::from(label.name))),
                );
            }
        }
    }
    let code = assembly.words().iter().copied().filter(|(address, _)| cards.contains_key(address));
    let code: BTreeMap<u16, u64> = code.collect();
    let called_by_lisp =
        program.routines.iter().filter_map(|routine| assembly.symbol(&routine.symbol));
    let calls =
        code.values().filter(|&&each| Op::decode(each) == Some(Op::Tsx) && word::tag(each) == 4);
    let entries: BTreeSet<u16> =
        called_by_lisp.chain(calls.map(|&call| word::address(call))).collect();
    let mut known = links::follow(
        &code,
        &entries,
        |address| labels.contains_key(&address),
        assembly.symbol("PDL").unwrap_or_default(),
    );
    let described = cards.into_iter().map(|(address, span)| {
        let known = known.remove(&address);
        let entry = known.as_ref().and_then(|known| known.entry).unwrap_or(address);
        let routine =
            labels.range(..=entry).next_back().map_or("".into(), |(_, label)| Rc::clone(label));
        (address, HandWrittenWord { routine, span, known })
    });
    described.collect()
}
