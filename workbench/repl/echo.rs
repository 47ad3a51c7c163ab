//! Lets an entry be run a second time without the user's seeing it.

use emu704::Machine;

use super::typist::Typist;
use crate::failure::Outcome;
use crate::host::Host;
use crate::message::Message;

/// A host that is not told again what an earlier run has told it.
pub struct Once<'a> {
    pub host: &'a mut dyn Host,
    told: usize,
    in_this_run: usize,
}

impl<'a> Once<'a> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        Self { host, told: 0, in_this_run: 0 }
    }

    pub fn begin_again(&mut self) {
        self.in_this_run = 0;
    }

    fn is_news(&mut self) -> bool {
        let is_news = self.in_this_run == self.told;
        self.in_this_run += 1;
        self.told = self.told.max(self.in_this_run);
        is_news
    }
}

impl Host for Once<'_> {
    fn print(&mut self, text: &str) -> Outcome {
        if text.is_empty() || self.is_news() { self.host.print(text) } else { Ok(()) }
    }

    fn trace(&mut self, line: &str) -> Outcome {
        if self.is_news() { self.host.trace(line) } else { Ok(()) }
    }

    fn report(&mut self, message: Message) {
        if self.is_news() {
            self.host.report(message);
        }
    }

    fn is_interrupted(&mut self) -> bool {
        self.host.is_interrupted()
    }

    fn show_progress(&mut self, machine: &Machine) {
        self.host.show_progress(machine);
    }

    fn end_progress(&mut self) {
        self.host.end_progress();
    }
}

/// A typist who is not asked again for the cards of an earlier run.
pub struct Remembered<'a> {
    typist: &'a mut dyn Typist,
    cards: Vec<Option<String>>,
    in_this_run: usize,
}

impl<'a> Remembered<'a> {
    pub fn new(typist: &'a mut dyn Typist) -> Self {
        Self { typist, cards: Vec::new(), in_this_run: 0 }
    }

    pub fn begin_again(&mut self) {
        self.in_this_run = 0;
    }
}

impl Typist for Remembered<'_> {
    fn card(&mut self) -> Outcome<Option<String>> {
        if self.in_this_run == self.cards.len() {
            self.cards.push(self.typist.card()?);
        }
        self.in_this_run += 1;
        Ok(self.cards[self.in_this_run - 1].clone())
    }

    fn hear(&mut self, remark: &str) {
        self.typist.hear(remark);
    }
}
