//! The 704 behind the prompt.

use codespan_reporting::diagnostic::Diagnostic;
use lisp704_compiler::{Compiled, Prompt, Sources, Want, demangle, instead_of_foreign, syntax};
use lisp704_runtime::{BadCharacter, Event, Fault, Handover, Session, Unwind};

use super::typist::Typist;
use crate::failure::{Failure, Outcome, Status};
use crate::host::Host;
use crate::message::Message;
use crate::running::debug_info::DebugInfo;
use crate::running::interpreted::History;
use crate::running::operator::{Pause, operate};
use crate::running::{engine, errors};

pub struct Evaluator {
    pub session: Session,
    compiled: Compiled,
    pub history: History,
    /// What to add to any error of the present entry.
    pub note: Option<String>,
}

/// How a run has ended.
pub enum Ending {
    /// The loop on the 704 wants its next entry.
    Ready,
    /// The same, after the user interrupted it.
    Interrupted,
    /// It must be run again, with more of the library or with less.
    Wants(Want),
    /// It had no room to read all its cards.
    Choked,
}

impl Evaluator {
    pub fn load(compiled: Compiled, host: &mut dyn Host) -> Outcome<Self> {
        let mut session = engine::load_session(&compiled.deck.assembly, None, host)?;
        session.wait_for_cards(true);
        let history = History::new(&session, compiled.map.interpreted());
        Ok(Self { session, compiled, history, note: None })
    }

    /// Moves the session to a 704 that has the deck of `compiled`, unless its data do not fit there.
    pub fn change_deck(&mut self, compiled: Compiled, prompt: &Prompt) -> Option<()> {
        let mut session = Session::new(&compiled.deck.assembly)?;
        session.wait_for_cards(true);
        session.skip_to_last_item();
        let places = self.compiled.landmarks.places_in(&compiled.landmarks);
        let deck = &self.compiled.deck.assembly;
        let handover = Handover::plan(self.session.core(), deck, session.core(), places)?;

        session.add_input(&prompt.cards_for_blanks(handover.wants())).ok()?;
        loop {
            match session.run_until(u64::MAX) {
                Event::WaitingForCards => break,
                Event::Diagnostic(_) => {}
                _ => return None,
            }
        }
        let blanks = Prompt::blanks(session.core(), session.map())?;
        handover.key_in(&mut session, blanks);
        (self.session, self.compiled) = (session, compiled);
        Some(())
    }

    /// Feeds each batch of cards in turn, and runs it.
    pub fn obey(
        &mut self,
        batches: &[String],
        sources: &Sources,
        can_meet: impl Fn(&Want) -> bool,
        host: &mut dyn Host,
        typist: &mut dyn Typist,
    ) -> Outcome<Ending> {
        for cards in batches {
            if let Err(refusal) = self.session.add_input(cards) {
                self.refuse(refusal, host);
                break;
            }
            match self.run(sources, &can_meet, host, typist)? {
                Ending::Ready => {}
                ending => return Ok(ending),
            }
        }
        Ok(Ending::Ready)
    }

    /// Runs until the 704 wants its next entry, or something that `can_meet` says it may be given.
    pub fn run(
        &mut self,
        sources: &Sources,
        can_meet: impl Fn(&Want) -> bool,
        host: &mut dyn Host,
        typist: &mut dyn Typist,
    ) -> Outcome<Ending> {
        let (mut ending, mut is_ready) = (Ending::Ready, false);
        loop {
            // Each pause may have been answered with cards, or with an interruption.
            self.history.begin_again(&self.session);
            let advance = |session: &mut Session, limit| {
                self.history.keep_up(session);
                loop {
                    match session.run_until(limit) {
                        Event::Diagnostic(line) if line == Prompt::READY => is_ready = true,
                        event => break event,
                    }
                }
            };
            match operate(&mut self.session, u64::MAX, host, advance)? {
                Pause::Interrupted => {
                    self.session.interrupt(Unwind::OutermostCatch);
                    ending = Ending::Interrupted;
                }
                Pause::Error(error) => {
                    let function = error.value.filter(|_| error.fault == Fault::NotFunction);
                    let name = function.and_then(|symbol| self.session.core().name(symbol));
                    let instead = name.as_deref().and_then(|name| self.instead_of(name));
                    let is_full =
                        matches!(error.fault, Fault::Storage | Fault::Boxes | Fault::Symbols);
                    let want = name.map(Want::Function).or(is_full.then_some(Want::Room));
                    if let Some(want) = want.filter(&can_meet) {
                        return Ok(Ending::Wants(want));
                    }
                    let debug_info = DebugInfo { sources, map: &self.compiled.map };
                    let diagnostic =
                        errors::of_error(&self.session, debug_info, error, Some(&self.history));
                    let notes = self.note.clone().or(instead);
                    host.report(debug_info.message(&diagnostic.with_notes_iter(notes)));
                    if is_full && self.session.machine().devices().reader.peek().is_some() {
                        return Ok(Ending::Choked);
                    }
                }
                Pause::WaitingForCards if is_ready => return Ok(ending),
                Pause::WaitingForCards => match typist.card()? {
                    Some(text) => match self.session.add_input(&syntax::fold_card_text(&text)) {
                        Err(refusal)
                            if refusal.character.is_ascii() && can_meet(&Want::Objects) =>
                        {
                            return Ok(Ending::Wants(Want::Objects));
                        }
                        Err(refusal) => self.refuse(refusal, host),
                        Ok(()) => {}
                    },
                    None => self.session.interrupt(Unwind::OutermostCatch),
                },
                Pause::ErrorMessage(_) | Pause::Observed => {}
                Pause::Finished { .. } | Pause::Limit | Pause::Damaged(_) | Pause::Stopped(_) => {
                    return Err(Failure::new(Status::RunTime, "the 704 has stopped"));
                }
            }
        }
    }

    /// The compiler's advice on an undefined function, given its name in core.
    fn instead_of(&self, name: &str) -> Option<String> {
        instead_of_foreign(&demangle(name), self.compiled.units.first()?.dialect)
    }

    fn refuse(&self, BadCharacter { character, .. }: BadCharacter, host: &mut dyn Host) {
        let unpunchable = || format!("`{}` cannot be punched on a card", character.escape_debug());
        let message = self.note.clone().unwrap_or_else(unpunchable);
        host.report(Message::without_place(Diagnostic::error().with_message(message)));
    }
}
