//! An assembled program on a 704 of its own, whether or not the compiler made it.

use std::ops::ControlFlow;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use emu704::devices::{Paper, WhenEmpty};
use emu704::media::DeckEntry;
use emu704::{Assembly, CoreSize, Machine, Stop};
use lisp704_runtime::{BadCharacter, Event, Model, Session, Target};

use crate::failure::{Failure, Outcome, Status};
use crate::host::{Host, report_all};
use crate::source::Source;

#[derive(Clone)]
pub enum Engine {
    /// A deck that the compiler made.
    Lisp(Box<Session>),
    /// Any other. Its halts come as [`Event::Stopped`].
    Bare(Box<Bare>),
}

#[derive(Clone)]
pub struct Bare {
    machine: Machine,
    /// What is to be told when the lines before it have been, last first.
    events: Vec<Event>,
}

/// What goes in the card reader. Only the program can say in which form it is wanted.
pub trait Input {
    /// For `READ`.
    fn text(&self) -> Outcome<Source>;

    /// For a program that is not LISP.
    fn deck(&self) -> Outcome<Vec<DeckEntry>>;
}

impl Engine {
    /// Loads the program, and puts the cards of `--input` in the reader.
    pub fn load(
        assembly: &Assembly,
        input: Option<&dyn Input>,
        host: &mut dyn Host,
    ) -> Outcome<Self> {
        Self::load_in(CoreSize::default(), assembly, input, host)
    }

    /// As [`Engine::load`], on a machine with this much core.
    pub fn load_in(
        core: CoreSize,
        assembly: &Assembly,
        input: Option<&dyn Input>,
        host: &mut dyn Host,
    ) -> Outcome<Self> {
        check_target(assembly, core)?;
        if let Some(mut session) = Session::new(assembly) {
            if let Some(input) = input {
                feed(&mut session, &input.text()?, host)?;
            }
            return Ok(Self::Lisp(Box::new(session)));
        }
        let mut machine = Machine::with_core(core);
        machine.load(assembly.words().iter().copied());
        machine.set_location(assembly.start());
        machine.devices_mut().reader.when_empty = WhenEmpty::EndOfFile;
        if let Some(input) = input {
            machine.devices_mut().reader.feed(input.deck()?);
        }
        Ok(Self::Bare(Box::new(Bare { machine, events: Vec::new() })))
    }

    pub fn machine(&self) -> &Machine {
        match self {
            Self::Lisp(session) => session.machine(),
            Self::Bare(bare) => &bare.machine,
        }
    }

    pub fn session(&self) -> Option<&Session> {
        if let Self::Lisp(session) = self { Some(session) } else { None }
    }

    /// As [`Session::run_observed_until`].
    pub fn advance(
        &mut self,
        limit: u64,
        observer: impl FnMut(&Machine) -> ControlFlow<()>,
    ) -> Event {
        let Bare { machine, events } = match self {
            Self::Lisp(session) => return session.run_observed_until(limit, observer),
            Self::Bare(bare) => &mut **bare,
        };
        if events.is_empty() {
            events.push(
                match machine.run_observed(limit.saturating_sub(machine.cycles()), observer) {
                    Stop::CycleLimit => Event::LimitReached,
                    Stop::Observer => Event::Paused,
                    stop => Event::Stopped(stop),
                },
            );
            let mut paper = Paper::default();
            let lines = machine.devices_mut().printer.take_lines();
            let text: String = lines.iter().map(|line| paper.print(line)).collect();
            let text = text + paper.finish();
            events.extend(text.lines().rev().map(|line| Event::Output(line.to_owned())));
        }
        events.pop().unwrap_or(Event::LimitReached)
    }
}

impl Bare {
    pub fn into_machine(self) -> Machine {
        self.machine
    }
}

/// Loads a deck that the compiler has just made, with the cards that `READ` reads.
pub fn load_session(
    assembly: &Assembly,
    input: Option<&Source>,
    host: &mut dyn Host,
) -> Outcome<Session> {
    check_target(assembly, CoreSize::default())?;
    let mut session = Session::new(assembly)
        .ok_or_else(|| Failure::new(Status::RunTime, "the deck has no runtime"))?;
    if let Some(input) = input {
        feed(&mut session, input, host)?;
    }
    Ok(session)
}

/// The refusal of a deck for the 7090.
pub fn for_another_machine() -> Failure {
    Failure::new(Status::Usage, "this deck is for the 7090, and the emulator is a 704").help(
        "leave out `--machine 7090`, or compile with `--emit simh` and give the result to SIMH's `i7094`",
    )
}

/// A deck for a small core runs in the top of a large one, but not the other way round.
fn check_target(assembly: &Assembly, core: CoreSize) -> Outcome {
    match Target::of(assembly) {
        Some(target) if target.model != Model::Ibm704 => Err(for_another_machine()),
        Some(target) if target.core > core => {
            let (needed, words) = (target.core.words(), core.words());
            let message =
                format!("this deck needs {needed} words of core, and the 704 has {words}");
            Err(Failure::new(Status::Usage, message)
                .help(format!("compile the program again with `--core {core}`")))
        }
        _ => Ok(()),
    }
}

fn feed(session: &mut Session, source: &Source, host: &mut dyn Host) -> Outcome {
    let text = lisp704_compiler::syntax::fold_typed_text(&source.text);
    session.add_input(&text).map_err(|BadCharacter { character, offset }| {
        let diagnostic = Diagnostic::error()
            .with_message(format!("`{}` cannot be punched on a card", character.escape_debug()))
            .with_label(Label::primary((), offset..offset + character.len_utf8()))
            .with_note("cards can hold the printing characters of ASCII")
            .with_note(
                "a program that evaluates its cards, or is for a small core, reads \" # | \\ only if it has a string",
            );
        report_all(host, &SimpleFile::new(&source.name, &text), &[diagnostic]);
        Failure::already_reported(Status::Usage)
    })
}
