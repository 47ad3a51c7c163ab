//! Plays the operator: feeds the reader, tears off the paper, and presses Start.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use emu704::devices::{Unit, WhenEmpty};
use emu704::word::{self, complement};
use emu704::{Assembly, Machine, Stop};

use super::cards::punch_verbatim;
use super::checker::Census;
use super::event::{Event, RunError};
use super::image::Image;
use super::printout::Printout;
use super::{BadCharacter, Core, MemoryMap, punch_input};
use crate::Fault;

/// A linked deck on a 704 of its own.
#[derive(Clone)]
pub struct Session {
    machine: Machine,
    map: MemoryMap,
    printout: Printout,
    events: VecDeque<Event>,
    /// The line of input that each card came from.
    card_lines: Vec<usize>,
    interruption: Option<Unwind>,
    is_waiting: bool,
    is_finished: bool,
    /// What was live when the collection in progress began.
    census: Option<Census>,
}

/// How much an interruption abandons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unwind {
    /// The item, whatever catches there are.
    Item,
    /// All that the outermost catch has called; or the item, if there is none.
    OutermostCatch,
    /// All that the innermost catch has called; or the item, if there is none.
    InnermostCatch,
}

/// The figures of a run that the machine itself does not keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statistics {
    /// The collections so far.
    pub collections: u64,
    /// The cells of free storage, with any that it may take back from the push-down list.
    pub free_cells: usize,
    /// The words of compiled and hand-written routines.
    pub program_words: usize,
    /// Those and the runtime's.
    pub code_words: usize,
}

/// Sense switches, counted from 0.
const HALT_AT_ERRORS: usize = 2;
const HALT_AT_COLLECTIONS: usize = 3;
/// Where a job saves the core.
const SCRATCH_TAPE: usize = 4;
/// The printer is looked at this often, in case a routine in machine language has left a line open.
const SLICE: u64 = 1 << 20;

impl Session {
    /// Loads a deck, with no cards in the reader. `None` if the linker did not make it.
    pub fn new(assembly: &Assembly) -> Option<Session> {
        Some(Self::load(MemoryMap::of(assembly)?, assembly.words().iter().copied()))
    }

    /// The same, for a deck that has been stored as an image.
    #[doc(hidden)]
    pub fn of_image(image: &Image) -> Option<Session> {
        Some(Self::load(image.map()?, image.words()))
    }

    fn load(map: MemoryMap, words: impl Iterator<Item = (u16, u64)>) -> Session {
        let mut session = Session {
            map,
            machine: Machine::new(),
            printout: Printout::default(),
            events: VecDeque::new(),
            card_lines: Vec::new(),
            interruption: None,
            is_waiting: false,
            is_finished: false,
            census: None,
        };
        session.machine.load(words);
        session.machine.set_location(session.map.runtime.start);
        session.machine.devices_mut().tapes[SCRATCH_TAPE - 1].mount(Vec::new());
        session.machine.devices_mut().printer.pauses_at_each_line = true;
        session.set_switch(HALT_AT_ERRORS, true);
        session.wait_for_cards(false);
        session
    }

    /// Punches text on cards, a line to a card or to several, and puts it behind the cards in the reader.
    /// A deck that can read strings is given the text as it stands.
    pub fn add_input(&mut self, text: &str) -> Result<(), BadCharacter> {
        let punch = match self.map.notation {
            _ if self.map.inner.reads_strings => punch_verbatim,
            crate::Notation::Roots => super::cards::punch_without_strings,
            _ => punch_input,
        };
        let (cards, lines): (Vec<_>, Vec<_>) = punch(text)?.into_iter().unzip();
        self.card_lines.extend(lines);
        self.machine.devices_mut().reader.feed(cards);
        Ok(())
    }

    /// Takes out the cards that have not been read.
    pub fn discard_input(&mut self) {
        let unread = self.machine.devices_mut().reader.take_unread().len();
        self.card_lines.truncate(self.card_lines.len().saturating_sub(unread));
    }

    /// The line, from 0, of the last card read, within the text that it came from.
    pub fn input_line(&self) -> Option<usize> {
        let read = self.machine.devices().reader.cards_read() as usize;
        self.card_lines.get(read.checked_sub(1)?).copied()
    }

    /// Whether an empty reader gives [`Event::WaitingForCards`], rather than [`Fault::EndOfCards`].
    pub fn wait_for_cards(&mut self, waits: bool) {
        let when_empty = if waits { WhenEmpty::Wait } else { WhenEmpty::EndOfFile };
        self.machine.devices_mut().reader.when_empty = when_empty;
    }

    /// Whether to check each collection against a walk of the core by the host.
    pub fn check_collections(&mut self, checks: bool) {
        self.set_switch(HALT_AT_COLLECTIONS, checks);
    }

    /// Has a deck that has not been started run only its last item.
    #[doc(hidden)]
    pub fn skip_to_last_item(&mut self) {
        let last = complement(self.map.inner.end_of_items - 1);
        self.machine.set_word(self.map.inner.next_item, word::new(0, last, 0, 0));
    }

    /// Raises [`Fault::Interrupted`] when the run goes on, as soon as that is safe.
    pub fn interrupt(&mut self, unwind: Unwind) {
        self.interruption = Some(unwind);
    }

    /// Runs until there is something to tell, or the machine's count of cycles reaches `limit`.
    /// A limit one above the present count runs one instruction.
    pub fn run_until(&mut self, limit: u64) -> Event {
        self.run_with(limit, Machine::run)
    }

    /// As [`Session::run_until`], but shows the machine to `observer` before each instruction. If
    /// that breaks, the instruction is left unexecuted.
    pub fn run_observed_until(
        &mut self,
        limit: u64,
        mut observer: impl FnMut(&Machine) -> ControlFlow<()>,
    ) -> Event {
        self.run_with(limit, |machine, cycles| machine.run_observed(cycles, &mut observer))
    }

    /// The core, as LISP data.
    pub fn core(&self) -> Core<'_> {
        Core::new(&self.machine, &self.map)
    }

    /// Where things are in it.
    pub fn map(&self) -> &MemoryMap {
        &self.map
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine, to mount tapes or alter. Leave switch 3 down, or errors will pass unreported.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// The figures so far.
    pub fn statistics(&self) -> Statistics {
        Statistics {
            collections: self.core().collections(),
            free_cells: self.map.most_cells(),
            program_words: self.map.program.len(),
            code_words: self.map.program.len() + self.map.runtime.len(),
        }
    }

    fn run_with(&mut self, limit: u64, mut run: impl FnMut(&mut Machine, u64) -> Stop) -> Event {
        loop {
            if let Some(event) = self.events.pop_front() {
                return event;
            } else if self.is_finished {
                let had_errors = self.machine.word(self.map.inner.erred) != 0;
                return Event::Finished { had_errors };
            } else if self.machine.cycles() >= limit {
                return Event::LimitReached;
            }
            self.interrupt_if_safe();
            let slice = if self.interruption.is_some() { 1 } else { SLICE };
            let cycles = slice.min(limit - self.machine.cycles());
            let stop = run(&mut self.machine, cycles);
            self.map.follow_borders(&self.machine);
            let lines = self.machine.devices_mut().printer.take_lines();
            let core = Core::new(&self.machine, &self.map);
            self.events.extend(lines.into_iter().filter_map(|line| self.printout.add(line, core)));
            let event = self.attend_to(stop);
            self.events.extend(event);
        }
    }

    fn attend_to(&mut self, stop: Stop) -> Option<Event> {
        self.is_waiting = matches!(stop, Stop::Waiting { unit: Unit::Reader, .. });
        // Each of the collector's halts is the fourth instruction from its landmark.
        let (begins, has_swept) =
            (self.map.collection_begins + 3, self.map.collection_has_swept + 3);
        match stop {
            Stop::CycleLimit => None,
            Stop::Observer => Some(Event::Paused),
            _ if self.is_waiting => self.interruption.is_none().then_some(Event::WaitingForCards),
            Stop::Halted { location } if location == self.map.inner.final_halt => {
                self.is_finished = true;
                None
            }
            Stop::Halted { location } if location == self.map.inner.error_halt => {
                self.printout.expects_message = true;
                Some(self.error().map_or(Event::Stopped(stop), Event::Error))
            }
            Stop::Halted { location } if location == begins => {
                let census = Census::take(self.core());
                self.census = None;
                census.map(|census| self.census = Some(census)).err().map(Event::Damaged)
            }
            Stop::Halted { location } if location == has_swept => {
                self.census.take()?.compare(self.core()).err().map(Event::Damaged)
            }
            _ => Some(Event::Stopped(stop)),
        }
    }

    fn error(&self) -> Option<RunError> {
        let (core, inner) = (self.core(), &self.map.inner);
        let exit = complement(core.decrement(inner.error_text)).checked_sub(1)?;
        let &(fault, _) = inner.exits.iter().find(|&&(_, address)| address == exit)?;
        Some(RunError {
            fault,
            value: fault.has_value().then(|| core.decrement(inner.error_value)),
            place: complement(core.decrement(inner.error_place)),
            ir1: core.decrement(inner.error_ir1),
            ir4: core.decrement(inner.error_ir4),
        })
    }

    /// The runtime's own state must be whole: no collection half done, no line half copied.
    fn interrupt_if_safe(&mut self) {
        let Some(unwind) = self.interruption else { return };
        let (inner, location) = (&self.map.inner, self.machine.location());
        let is_printing_value =
            inner.printing_loops.contains(&location) && self.machine.word(inner.message_lines) == 0;
        let is_safe = !self.map.runtime.contains(&location) || self.is_waiting || is_printing_value;
        let exit = inner.exits.iter().find(|&&(fault, _)| fault == Fault::Interrupted);
        let Some(&(_, exit)) = exit.filter(|_| is_safe) else { return };
        let catch = match unwind {
            Unwind::Item => None,
            Unwind::OutermostCatch => self.catches().last(),
            Unwind::InnermostCatch => self.catches().next(),
        };
        self.machine.set_word(inner.catch, word::new(0, catch.unwrap_or(0), 0, 0));
        self.machine.set_index(2, complement(location));
        self.machine.set_location(exit);
        (self.interruption, self.is_waiting) = (None, false);
    }

    /// Pointers to the top words of the catches' frames, the innermost first.
    fn catches(&self) -> impl Iterator<Item = u16> {
        let (core, list) = (self.core(), &self.map.push_down_list);
        let outer = move |&catch: &u16| Some(core.decrement(complement(catch).wrapping_sub(1)));
        std::iter::successors(Some(core.decrement(self.map.inner.catch)), outer)
            .take_while(|&catch| list.contains(&complement(catch)))
            .take(list.len())
    }

    fn set_switch(&mut self, index: usize, is_down: bool) {
        let mut switches = self.machine.switches();
        switches[index] = is_down;
        self.machine.set_switches(switches);
    }
}
