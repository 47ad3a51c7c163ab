//! Reads an EVALQUOTE deck as the monitor would, and blanks out all but its doublets.
//!
//! ```text
//!        TEST    EXAMPLE        a monitor card, which makes the file a job and starts a packet
//! FIRSTIN ()                    doublets
//! STOP)))   )))
//! (NORTH SOUTH)                 data, for READ
//!        FIN                    the end of the job
//! ```

use std::ops::Range;

use super::cards::{self, Card};
use super::comments::{self, Comments};
use super::monitor::{self, Changes, Direction, MonitorCard};

/// A deck with only its doublets left, each at its old offset.
pub(super) struct Deck {
    pub(super) text: String,
    /// Whether there was a `STOP`, or a monitor card that only a deck could have.
    pub(super) has_control_cards: bool,
    /// Empty unless the deck is a job.
    pub(super) packets: Vec<PacketCards>,
    /// The first card after `FIN` that holds anything.
    pub(super) after_finish: Option<Range<usize>>,
}

pub(super) struct PacketCards {
    pub(super) changes: Changes,
    /// The card that starts it.
    pub(super) heading: Range<usize>,
    /// The text of each card after its `STOP`.
    pub(super) data: Vec<Range<usize>>,
}

pub(super) fn strip(source: &str) -> Deck {
    let (deck, is_job) = Reader::read(source, false);
    if is_job { Reader::read(source, true).0 } else { deck }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    /// No packet has started. Doublets are taken all the same.
    Anything,
    Doublets,
    Data,
    Nothing,
}

struct Reader {
    is_job: bool,
    text: Vec<u8>,
    has_control_cards: bool,
    packets: Vec<PacketCards>,
    after_finish: Option<Range<usize>>,
    expecting: Expecting,
    /// Whether the first monitor card was in its column, once there has been one.
    keeps_columns: Option<bool>,
    /// The lists that are open.
    depth: usize,
    /// Whether only closing parentheses have come since a `STOP`.
    is_stopped: bool,
}

impl Reader {
    /// Also says whether there was a monitor card.
    fn read(source: &str, is_job: bool) -> (Deck, bool) {
        let mut reader = Self {
            is_job,
            text: source.bytes().map(|byte| if byte == b'\n' { byte } else { b' ' }).collect(),
            has_control_cards: false,
            packets: Vec::new(),
            after_finish: None,
            expecting: Expecting::Anything,
            keeps_columns: None,
            depth: 0,
            is_stopped: false,
        };
        let cards = cards::split(source, is_job);
        let next_controls = next_controls(&cards);
        for (index, card) in cards.iter().enumerate() {
            match reader.monitor_card(&cards[index..], next_controls[index]) {
                Some(found) => reader.obey(found, card),
                None => reader.take(card, &cards[..index]),
            }
        }
        let Self { text, has_control_cards, packets, after_finish, keeps_columns, .. } = reader;
        let text = String::from_utf8_lossy(&text).into_owned();
        (Deck { text, has_control_cards, packets, after_finish }, keeps_columns.is_some())
    }

    /// The first of `cards`, if it is for the monitor.
    fn monitor_card(&self, cards: &[Card], next_control: Option<Control>) -> Option<MonitorCard> {
        if self.depth > 0 || self.expecting == Expecting::Nothing {
            return None;
        }
        let found = MonitorCard::at(cards)?;
        // Data may start with any word. Out of its column, one directs only where that fits.
        let fits = match found.direction {
            Direction::Packet(_) => next_control == Some(Control::Stop),
            Direction::Setup => false,
            Direction::Finish => next_control.is_none(),
        };
        let may_be_data = self.expecting == Expecting::Data && self.keeps_columns == Some(true);
        (found.is_in_column || fits || !may_be_data).then_some(found)
    }

    fn obey(&mut self, found: MonitorCard, card: &Card) {
        self.has_control_cards |= found.is_telling;
        self.keeps_columns.get_or_insert(found.is_in_column);
        if !self.is_job {
            return;
        }
        match found.direction {
            Direction::Packet(changes) => self.start_packet(changes, range(card)),
            Direction::Setup => {}
            Direction::Finish => self.expecting = Expecting::Nothing,
        }
    }

    fn start_packet(&mut self, changes: Changes, heading: Range<usize>) {
        self.packets.push(PacketCards { changes, heading, data: Vec::new() });
        (self.expecting, self.is_stopped) = (Expecting::Doublets, false);
    }

    fn take(&mut self, card: &Card, earlier: &[Card]) {
        let content = card.text.trim_start();
        let is_comment = content.starts_with(';');
        match self.expecting {
            Expecting::Nothing if is_comment || content.is_empty() => {}
            Expecting::Nothing => drop(self.after_finish.get_or_insert(range(card))),
            Expecting::Data => {
                self.is_stopped &= content.chars().all(|c| c == ')' || c.is_whitespace());
                let is_padding = self.is_stopped && !content.is_empty();
                if let Some(packet) = self.packets.last_mut().filter(|_| !is_comment && !is_padding)
                {
                    packet.data.push(range(card));
                }
            }
            _ if self.depth == 0 && card.text.starts_with('*') => {}
            Expecting::Anything if self.is_job => self.take_before_packets(card, earlier),
            Expecting::Anything | Expecting::Doublets => self.copy(card, earlier.last()),
        }
    }

    /// The monitor passed over all of these. Here they are a packet, from the first that has a list.
    fn take_before_packets(&mut self, card: &Card, earlier: &[Card]) {
        if !outline(card.text).contains('(') {
            return;
        }
        self.start_packet(Changes::Kept, card.start..card.start);
        // The function of the first doublet may have had a card to itself.
        let previous = earlier.iter().rfind(|card| !outline(card.text).trim().is_empty());
        if let Some(previous) = previous
            && card.text.trim_start().starts_with('(')
            && outline(previous.text).split_whitespace().count() == 1
            && !previous.text.starts_with('*')
            && MonitorCard::at(&[*previous]).is_none_or(|found| !found.is_telling)
        {
            self.packets[0].heading = previous.start..previous.start;
            self.copy(previous, None);
        }
        self.copy(card, None);
    }

    /// Copies a card, leaving out `STOP` and the parentheses after it, which may fill more cards.
    fn copy(&mut self, card: &Card, previous: Option<&Card>) {
        let (outline, mut offset) = (outline(card.text), 0);
        let outline = outline.as_bytes();
        let kept = &mut self.text[range(card)];
        kept.copy_from_slice(card.text.as_bytes());
        while let Some(&byte) = outline.get(offset) {
            let starts_word = offset == 0 || b" \t)".contains(&outline[offset - 1]);
            if starts_word && monitor::is_stop(&outline[offset..], offset, self.depth) {
                (self.depth, self.is_stopped, self.has_control_cards) = (0, true, true);
                if self.is_job {
                    kept[offset..].fill(b' ');
                    self.expecting = Expecting::Data;
                    return;
                }
                kept[offset..offset + "STOP".len()].fill(b' ');
                offset += "STOP".len();
                continue;
            }
            match byte {
                b')' if self.is_stopped => kept[offset] = b' ',
                b')' => self.depth = self.depth.saturating_sub(1),
                b'(' => self.depth += 1,
                _ => {}
            }
            self.is_stopped &= b" \t)".contains(&byte);
            offset += 1;
        }
        // A line of an ordinary file that happens to end in column 72 ends its atom.
        if let Some(previous) = previous
            && previous.is_full()
            && (self.is_job || previous.is_numbered)
            && !previous.text.contains(';')
        {
            cards::join_atom(&mut self.text, range(previous).end, card.start);
        }
    }
}

/// A card that is surely no data.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Control {
    Stop,
    Monitor,
}

/// For each card, the first [`Control`] among the cards after it.
fn next_controls(cards: &[Card]) -> Vec<Option<Control>> {
    let mut controls = vec![None; cards.len()];
    for index in (1..cards.len()).rev() {
        controls[index - 1] = if monitor::is_stop(cards[index].text.trim_start().as_bytes(), 0, 0) {
            Some(Control::Stop)
        } else if MonitorCard::at(&cards[index..]).is_some_and(|found| found.is_telling) {
            Some(Control::Monitor)
        } else {
            controls[index]
        };
    }
    controls
}

fn range(card: &Card) -> Range<usize> {
    card.start..card.start + card.text.len()
}

fn outline(text: &str) -> String {
    comments::strip(text, Comments::SExpression).outline
}
