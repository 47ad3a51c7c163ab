//! Operates the 704 that expands macros. Its side of the work is `%SERVE`, in library/macros.lisp.
//!
//! The 704 sets aside all the storage, so nothing here depends on how it finds that. The forms'
//! cells and symbols are then keyed straight into core, since reading them from cards would be slow.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use emu704::word::{self, complement};
use lisp704_runtime::{Core, Event, Fault, RunError, Session, Unwind};

use super::deck::{self, Build};
use super::symbols::{self, Blanks, Symbols};
use super::transfer::{self, Origins};
use crate::library::{Helper, Mark};
use crate::syntax::{Sexpr, call};
use crate::{Dialect, Span, names, punch};

/// The most that one request may take: about half an hour on a real 704.
pub const MOST_CYCLES: u64 = 150_000_000;

pub struct Machine {
    session: Session,
    dialect: Dialect,
    /// The cell through which forms go in and values come out. It is 0 unless `%SERVE` is running.
    desk: u16,
    /// Whether it was stopped in the middle of a form, which must be abandoned before the next.
    is_busy: bool,
    symbols: Symbols,
    /// The lines that have been printed.
    pub printed: Vec<String>,
}

/// Why forms were not evaluated to the end. The core is as it was when that happened.
pub enum Stop {
    Error(RunError),
    TooSlow,
    /// They called `READ`.
    Reads,
    /// One of their atoms cannot be put on a card.
    Unpunchable(Span),
}

impl Stop {
    /// Whether some part of the core is full.
    pub fn is_for_room(&self) -> bool {
        let is_full = |fault| matches!(fault, Fault::Storage | Fault::Boxes | Fault::Symbols);
        matches!(self, Stop::Error(error) if is_full(error.fault))
    }
}

impl Machine {
    pub fn start(build: Build, dialect: Dialect) -> Self {
        let mut session =
            Session::of_image(deck::image(dialect, build)).expect("the deck is the compiler's own");
        session.wait_for_cards(true);
        let symbols = Symbols::of(&session);
        Self { session, dialect, desk: 0, is_busy: false, symbols, printed: Vec::new() }
    }

    pub fn core(&self) -> Core<'_> {
        self.session.core()
    }

    pub fn cycles(&self) -> u64 {
        self.session.machine().cycles()
    }

    /// Evaluates `forms`, and yields the last value. `origins` learns where their cells came from.
    pub fn evaluate(&mut self, forms: Vec<Sexpr>, origins: &mut Origins) -> Result<u16, Stop> {
        if self.desk == 0 {
            self.serve();
        }
        let desk = std::mem::take(&mut self.desk);
        let forms = Sexpr::list(forms, Span::default());
        let (cells, atoms) = self.make_room(desk, &forms)?;
        for (cell, car, cdr) in transfer::lay_out(&forms, cells, &atoms, origins) {
            self.session.machine_mut().set_word(complement(cell), word::new(0, cdr, 0, car));
        }
        self.feed("()")?;
        let values = self.halves(desk).1;
        if values == 0 {
            self.is_busy = true;
            return Err(Stop::Reads);
        }
        self.desk = desk;
        Ok(self.halves(values).0)
    }

    /// Brings the 704 to its prompt, from wherever it stopped, and from there into `%SERVE`.
    fn serve(&mut self) {
        self.session.discard_input();
        if std::mem::take(&mut self.is_busy) {
            self.session.interrupt(Unwind::OutermostCatch);
        }
        let serving = call(Helper::Serve.name(), Vec::new(), Span::default());
        let entry = call(&Mark::EvalEntry.name()[1..], vec![serving], Span::default());
        // The first card is empty, so that the 704 gets back to its prompt.
        for card in [String::new(), punch::text(&entry, self.dialect).unwrap_or_default()] {
            let mut outcome = self.feed(&card);
            while let Err(Stop::Error(_)) = outcome {
                outcome = self.feed("");
            }
        }
        let server = self.find(&names::mangle(Helper::Serve.name())).unwrap_or_default();
        self.desk = transfer::property(self.core(), server, server).unwrap_or_default();
    }

    /// Has the 704 make as many cells as `forms` take, and sees that it has their atoms.
    /// Yields the cells, and the value of each atom by its [`transfer::key`].
    fn make_room(
        &mut self,
        desk: u16,
        forms: &Sexpr,
    ) -> Result<(Vec<u16>, HashMap<String, u16>), Stop> {
        let (count, atoms) = transfer::census(forms);
        let (mut wanted, mut room) = (BTreeMap::new(), None);
        // Making the room may collect a symbol that was counted on, and then it is made again.
        let (mut blanks, read) = loop {
            self.symbols.update(&self.session);
            let before = wanted.len();
            wanted.extend(atoms.iter().filter(|(key, _)| self.find(key).is_none()));
            match room {
                Some(room) if wanted.len() == before => break room,
                _ => room = Some(self.set_aside(desk, count, &wanted)?),
            }
        };
        let mut read = read.into_iter();
        let mut values = HashMap::new();
        for (key, atom) in &atoms {
            let is_read = wanted.contains_key(key) && !self.is_keyed(atom);
            let value = if is_read { read.next() } else { self.find(key) };
            let key_in = || self.symbols.key_in(key, &mut blanks, &mut self.session);
            values.insert(key.clone(), value.unwrap_or_else(key_in));
        }
        Ok((blanks.cells, values))
    }

    /// Has the 704 set aside `count` cells, and blanks for those `atoms` that will be keyed in.
    /// It reads the other atoms from the card. Yields the blanks, and the values of those atoms.
    fn set_aside(
        &mut self,
        desk: u16,
        count: usize,
        atoms: &BTreeMap<&String, &Sexpr>,
    ) -> Result<(Blanks, Vec<u16>), Stop> {
        let keyed = atoms.iter().filter(|(_, atom)| self.is_keyed(atom));
        let [cells, boxes, symbols] = symbols::room_for(keyed.map(|(key, _)| key.as_str()));
        let gap = if self.dialect == Dialect::Paper { ',' } else { ' ' };
        let mut card = format!("({}{gap}{boxes}{gap}{symbols}", count + cells);
        for atom in atoms.values() {
            let text = punch::text(atom, self.dialect).map_err(|_| Stop::Unpunchable(atom.span))?;
            if !self.is_keyed(atom) {
                write!(card, "{gap}{text}").expect("a string grows");
            }
        }
        self.feed(&(card + ")"))?;
        let mut list = transfer::cells(self.core(), self.halves(desk).0);
        let cells = list.by_ref().take(count + cells).collect();
        let mut elements = list.map(|cell| self.halves(cell).0);
        let boxes = elements.by_ref().take(boxes).collect();
        let symbols = elements.by_ref().take(symbols).collect();
        Ok((Blanks { cells, boxes, symbols }, elements.collect()))
    }

    /// Whether the atom is keyed in, and not read. Only the deck of `roots` can make a blank
    /// symbol.
    fn is_keyed(&self, atom: &Sexpr) -> bool {
        self.dialect == Dialect::Roots && atom.name().is_some()
    }

    /// The symbol that has this print name, if it is in core.
    fn find(&self, name: &str) -> Option<u16> {
        self.symbols.find(self.core(), name)
    }

    /// Runs until `text` has been read, and more is wanted.
    fn feed(&mut self, text: &str) -> Result<(), Stop> {
        self.session.add_input(text).map_err(|_| Stop::Unpunchable(Span::default()))?;
        let limit = self.cycles() + MOST_CYCLES;
        loop {
            match self.session.run_until(limit) {
                Event::WaitingForCards => return Ok(()),
                Event::Output(line) => self.printed.push(line),
                Event::Diagnostic(_) | Event::ErrorMessage(_) => {}
                Event::Error(error) => return Err(Stop::Error(error)),
                _ => {
                    self.is_busy = true;
                    return Err(Stop::TooSlow);
                }
            }
        }
    }

    fn halves(&self, cell: u16) -> (u16, u16) {
        self.core().halves(cell).unwrap_or_default()
    }
}
