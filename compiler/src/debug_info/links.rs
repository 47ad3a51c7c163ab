//! Works out, from its words, where a routine in machine language keeps its link and how much it
//! has pushed. A backtrace can then go on through it.
//!
//! Two values are followed along every path from each entry point: the link, which arrives in IR4,
//! and the height of the push-down list, which arrives in IR1. Where paths meet, only what they
//! agree on is kept.

use std::collections::{BTreeMap, BTreeSet};

use emu704::{Op, word};

/// What is known before one instruction.
#[derive(Clone, Debug, PartialEq)]
pub struct Known {
    /// The entry point from which control has come, if there can be only one.
    pub entry: Option<u16>,
    holders: BTreeMap<Holder, Value>,
}

/// A register, or the decrement of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    /// So many words above what was the top of the push-down list on entry.
    Pushed(i32),
    Fixed(u16),
    /// By its tag.
    Index(u8),
    Accumulator,
    Quotient,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Link,
    /// What IR1 is when so many words have been pushed.
    Height(i32),
}

/// `code` has the hand-written words by address, and `top` is the address `PDL`.
pub fn follow(
    code: &BTreeMap<u16, u64>,
    entries: &BTreeSet<u16>,
    is_labelled: impl Fn(u16) -> bool,
    top: u16,
) -> BTreeMap<u16, Known> {
    let arriving = |&entry: &u16| {
        let holders = [(Holder::Index(4), Value::Link), (Holder::Index(1), Value::Height(0))];
        (entry, Known { entry: Some(entry), holders: holders.into() })
    };
    let mut pending: Vec<(u16, Known)> = entries.iter().map(arriving).collect();
    // The words after transfers, which a skip must reach if they have no labels.
    let mut passed_over: BTreeSet<u16> = BTreeSet::new();
    let mut known: BTreeMap<u16, Known> = BTreeMap::new();
    loop {
        while let Some((address, mut now)) = pending.pop() {
            let Some(&instruction) = code.get(&address) else { continue };
            // By the time that anyone asks, a call has put its own link in its register.
            if Op::decode(instruction) == Some(Op::Tsx) {
                now.copy(None, Some(Holder::Index(word::tag(instruction))));
            }
            if let Some(before) = known.get(&address) {
                now.meet(before);
                if now == *before {
                    continue;
                }
            }
            known.insert(address, now.clone());
            let [next, taken] = now.after(instruction, top);
            pending.extend(taken.map(|taken| (word::address(instruction), taken)));
            match next {
                Some(next) => pending.push((address + 1, next)),
                None if is_labelled(address + 1) => {}
                None => {
                    passed_over.insert(address + 1);
                }
            }
        }
        let Some(address) = passed_over.pop_first() else { return known };
        if !known.contains_key(&address) {
            pending.push((address, known[&(address - 1)].clone()));
        }
    }
}

impl Known {
    /// How many words the routine has pushed.
    pub fn height(&self) -> Option<i32> {
        match self.holders.get(&Holder::Index(1))? {
            Value::Height(height) => Some(*height),
            Value::Link => None,
        }
    }

    /// Where the link is, the safest place first.
    pub fn link(&self) -> Option<Holder> {
        self.holders.iter().find(|(_, value)| **value == Value::Link).map(|(&holder, _)| holder)
    }

    fn meet(&mut self, other: &Self) {
        self.entry = self.entry.filter(|_| self.entry == other.entry);
        self.holders.retain(|holder, value| other.holders.get(holder) == Some(value));
    }

    /// What is known at the next word, and at the address of a transfer, if control can go there.
    fn after(mut self, instruction: u64, top: u16) -> [Option<Self>; 2] {
        use Holder::{Accumulator, Fixed, Index, Pushed, Quotient};
        let Some(op) = Op::decode(instruction) else { return [None, None] };
        let (address, tag) = (word::address(instruction), word::tag(instruction));
        let step = signed(word::decrement(instruction));
        let operand = match tag {
            0 => Some(Fixed(address)),
            1 => self.height().map(|height| Pushed(height + signed(address.wrapping_sub(top)))),
            _ => None,
        };
        match op {
            Op::Htr => return [None, None],
            Op::Tra => return [None, (tag == 0).then_some(self)],
            Op::Txi => return [None, Some(self.pushing(tag, -step))],
            Op::Tix => return [Some(self.clone()), Some(self.pushing(tag, step))],
            Op::Tnx => return [Some(self.clone().pushing(tag, step)), Some(self)],
            Op::Txh | Op::Txl => return [Some(self.clone()), Some(self)],
            Op::Tze
            | Op::Tnz
            | Op::Tpl
            | Op::Tmi
            | Op::Tov
            | Op::Tno
            | Op::Tqo
            | Op::Tqp
            | Op::Tlq => {
                return [Some(self.clone()), (tag == 0).then_some(self)];
            }
            // An error exit never comes back.
            Op::Tsx if tag != 4 => return [None, None],
            Op::Tsx => {
                self.holders.retain(|holder, _| matches!(holder, Pushed(_) | Fixed(_) | Index(1)))
            }
            Op::Sxd => self.copy(Some(Index(tag)), Some(Fixed(address))),
            Op::Lxd => self.copy(Some(Fixed(address)), Some(Index(tag))),
            Op::Lxa | Op::Pax => self.copy(None, Some(Index(tag))),
            Op::Pxd => self.copy(Some(Index(tag)), Some(Accumulator)),
            Op::Pdx => self.copy(Some(Accumulator), Some(Index(tag))),
            Op::Cla | Op::Cal => self.copy(operand, Some(Accumulator)),
            Op::Ldq => self.copy(operand, Some(Quotient)),
            Op::Sto | Op::Std | Op::Slw => self.copy(Some(Accumulator), operand),
            Op::Stq | Op::Slq => self.copy(Some(Quotient), operand),
            Op::Stz | Op::Ors | Op::Ans => self.copy(None, operand),
            Op::Nop | Op::Sta | Op::Stp => {}
            _ => self.holders.retain(|holder, _| !matches!(holder, Accumulator | Quotient)),
        }
        [Some(self), None]
    }

    fn copy(&mut self, from: Option<Holder>, to: Option<Holder>) {
        // With no tag, nothing is loaded.
        let Some(to) = to.filter(|&to| to != Holder::Index(0)) else { return };
        match from.and_then(|from| self.holders.get(&from).copied()) {
            Some(value) => self.holders.insert(to, value),
            None => self.holders.remove(&to),
        };
    }

    /// With an index register lowered by so much.
    fn pushing(mut self, tag: u8, words: i32) -> Self {
        match self.holders.get_mut(&Holder::Index(tag)) {
            Some(Value::Height(height)) => *height += words,
            Some(Value::Link) if words != 0 => self.copy(None, Some(Holder::Index(tag))),
            _ => {}
        }
        self
    }
}

/// A field of fifteen bits, as a small number of either sign.
fn signed(field: u16) -> i32 {
    i32::from((field << 1).cast_signed() >> 1)
}
