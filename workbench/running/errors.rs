//! The message for a run-time error or a stop, with its source line and the calls that were active.

use emu704::{Machine, Stop};
use lisp704_compiler::{Diagnostic, Registers, demangle};
use lisp704_runtime::{Event, Fault, Object, RunError, Session};

use super::calls::Calls;
use super::debug_info::DebugInfo;
use super::interpreted::{History, name_of_definition};
use crate::failure::{Failure, Outcome, Status};
use crate::message::Message;
use crate::quantities::with_separators;

pub const SET_BY_MAX_CYCLES: &str = "the limit was set by `--max-cycles`";

/// How many characters of an offending value are shown.
const VALUE_WIDTH: usize = 120;

/// The runtime comes back to the program within this many cycles, unless it prints for ever.
const LONGEST_ROUTINE: u64 = 2_000_000;

/// Without a history, nothing is known of the calls of interpreted code.
pub fn of_error(
    session: &Session,
    debug_info: DebugInfo,
    error: RunError,
    history: Option<&History>,
) -> Diagnostic {
    let registers = Registers {
        place: error.place,
        accumulator: None,
        push_down_pointer: error.ir1,
        indices: [None, Some(error.ir4)],
    };
    let mut calls = Calls::at(session, debug_info, registers, history);
    if let (Fault::Unbound, Some(symbol)) = (error.fault, error.value) {
        calls.blame_variable(symbol);
    }
    let width = if error.fault == Fault::Circular { VALUE_WIDTH / 3 } else { VALUE_WIDTH };
    let value = error.value.map(|value| demangle(&session.core().show(value, width)));
    let object = error.value.and_then(|value| session.core().object(value));
    // A message such as "not a number" reads as a sentence after the value and "is".
    let describes_value =
        ["not ", "outside "].iter().any(|it| error.fault.message().starts_with(it));
    let message = match (error.fault, value) {
        (Fault::Car, Some(value)) => format!("`{}` met the atom `{value}`", calls.spelling("CAR")),
        (Fault::Cdr, Some(value)) => format!("`{}` met the atom `{value}`", calls.spelling("CDR")),
        (Fault::Raised, _) if let Some(Object::String(text)) = object => text,
        (Fault::Raised, Some(value)) => {
            format!("`{}` was called with `{value}`", calls.spelling("ERROR"))
        }
        (fault, Some(value)) if describes_value => format!("`{value}` is {}", fault.message()),
        (Fault::Replace, Some(value)) => {
            let [rplaca, rplacd] = ["RPLACA", "RPLACD"].map(|name| calls.spelling(name));
            format!("`{rplaca}` or `{rplacd}` met the atom `{value}`")
        }
        (Fault::NoCatch, Some(value)) => {
            format!("no `{}` or block is waiting for `{value}`", calls.spelling("CATCH"))
        }
        // Compiled functions all print alike.
        (Fault::ArgumentCount, Some(value)) if value == "FUNARG" => {
            "a function was given the wrong number of arguments".to_owned()
        }
        (Fault::ArgumentCount, Some(value)) => {
            let name = error.value.and_then(|lambda| name_of_definition(session, lambda));
            format!(
                "wrong number of arguments for `{}`",
                name.map_or(value, |name| calls.spelling(&name))
            )
        }
        (fault, Some(value)) => format!("{} `{value}`", fault.message()),
        (fault, None) => fault.summary().to_owned(),
    };
    let hint = (calls.is_deep_in_library() && matches!(error.fault, Fault::Car | Fault::Cdr))
        .then(|| "note: that happened inside this call, so look at what it was given".to_owned());
    calls.diagnostic(&message).with_notes_iter(advice(session, error.fault).or(hint))
}

/// For a deck that has no source beside it.
pub fn in_the_decks_words(words: &str) -> Message {
    let words = demangle(words.trim_start_matches("ERROR. "));
    Message::without_place(Diagnostic::error().with_message(words))
}

/// Says where the program was when `--max-cycles` or Ctrl-C stopped it.
pub fn stopped(
    session: &Session,
    debug_info: Option<DebugInfo>,
    status: Status,
    history: &History,
) -> Message {
    let verb = if status == Status::Limit { "stopped" } else { "interrupted" };
    let message = format!("{verb} after {} cycles", with_separators(session.machine().cycles()));
    let help = (status == Status::Limit).then(|| format!("help: {SET_BY_MAX_CYCLES}"));
    let Some(debug_info) = debug_info else {
        let message = format!("{message}, at {:05o}", session.machine().location());
        return Message::without_place(
            Diagnostic::error().with_message(message).with_notes_iter(help),
        );
    };

    let diagnostic = calls_ahead(session, debug_info, history).diagnostic(&message);
    debug_info.message(&diagnostic.with_notes_iter(help))
}

/// Adds the place in the source to a line, if it is the warning that `/` has dropped a remainder.
pub fn with_place(
    line: String,
    session: &Session,
    debug_info: DebugInfo,
    history: &History,
) -> String {
    let is_warning = line.starts_with("WARNING. THERE ARE NO RATIOS");
    match is_warning.then(|| calls_ahead(session, debug_info, history).place()).flatten() {
        Some(place) => format!("{line}, at {place}"),
        None => line,
    }
}

/// A copy is run on to the program's next instruction, where the frames can be read.
fn calls_ahead<'a>(session: &Session, debug_info: DebugInfo<'a>, history: &History) -> Calls<'a> {
    let mut ahead = session.clone();
    let (program, limit) =
        (session.map().program.clone(), session.machine().cycles() + LONGEST_ROUTINE);
    let arrived = |machine: &Machine| match program.contains(&machine.location()) {
        true => std::ops::ControlFlow::Break(()),
        false => std::ops::ControlFlow::Continue(()),
    };
    while matches!(
        ahead.run_observed_until(limit, arrived),
        Event::Output(_) | Event::Diagnostic(_)
    ) {}
    let machine = ahead.machine();
    let indices = [2, 4].map(|tag| Some(machine.index(tag)));
    let registers = Registers {
        place: machine.location(),
        accumulator: None,
        push_down_pointer: machine.index(1),
        indices,
    };
    Calls::at(&ahead, debug_info, registers, Some(history))
}

/// Says where a routine in machine language has halted the machine.
pub fn halted(session: &Session, debug_info: Option<DebugInfo>, stop: Stop) -> Message {
    let (Some(debug_info), Stop::Halted { location } | Stop::DivideCheck { location }) =
        (debug_info, stop)
    else {
        let message = format!("the machine stopped early: {stop}");
        return Message::without_place(Diagnostic::error().with_message(message));
    };
    let machine = session.machine();
    let registers = Registers {
        place: location,
        accumulator: None,
        push_down_pointer: machine.index(1),
        indices: [2, 4].map(|tag| Some(machine.index(tag))),
    };
    let diagnostic =
        Calls::at(session, debug_info, registers, None).diagnostic(&format!("the machine {stop}"));
    debug_info.message(&diagnostic)
}

/// What a stop means when nothing is known about the program: any halt is a success.
pub fn outcome_of(stop: Stop, machine: &Machine) -> Outcome {
    let location = machine.location();
    match stop {
        Stop::Halted { .. } | Stop::DivideCheck { .. } => Ok(()),
        Stop::CycleLimit => {
            let cycles = with_separators(machine.cycles());
            let message = format!("stopped at {location:05o} after {cycles} cycles");
            Err(Failure::new(Status::Limit, message).help(SET_BY_MAX_CYCLES))
        }
        Stop::Observer => {
            Err(Failure::new(Status::Interrupted, format!("interrupted at {location:05o}")))
        }
        Stop::IllegalWord { .. } | Stop::Waiting { .. } | Stop::Fault { .. } => {
            Err(Failure::new(Status::RunTime, stop))
        }
    }
}

fn advice(session: &Session, fault: Fault) -> Option<String> {
    let map = session.map();
    let (cells, words) = (map.free_storage.len(), map.push_down_list.len());
    Some(match fault {
        Fault::PushDownList => format!(
            "help: the recursion may be endless. If it is only deep, `--pdl` gives more than these {words} words"
        ),
        Fault::Storage => format!(
            "help: all {cells} cells are in use. `--free` sets their number, and a smaller `--pdl` leaves room for more"
        ),
        Fault::Boxes | Fault::Symbols => {
            format!(
                "help: numbers and symbols have the room that `--free` and `--pdl` leave, but no more words than there are cells. Those are now {cells} and {words}"
            )
        }
        Fault::Overflow => {
            "note: an integer has 35 bits and a sign, and a float is less than 1.7E38".to_owned()
        }
        Fault::BadInput => {
            format!("note: it had come to line {} of the input", session.input_line()? + 1)
        }
        Fault::EndOfCards => "help: `--input FILE` gives the cards that `READ` reads".to_owned(),
        _ => return None,
    })
}
