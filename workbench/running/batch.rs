//! Runs every item of a LISP program, with nobody at the console.

use lisp704_runtime::{Event, Session};

use super::debug_info::DebugInfo;
use super::errors;
use super::interpreted::History;
use super::operator::{Pause, operate};
use crate::failure::{Failure, Outcome, Status};
use crate::host::Host;

/// Tells the host of values and errors as they come. `advance` is as for [`operate`].
pub fn run(
    session: &mut Session,
    debug_info: Option<DebugInfo>,
    max_cycles: Option<u64>,
    host: &mut dyn Host,
    mut advance: impl FnMut(&mut Session, u64) -> Event,
) -> Outcome {
    let mut history = History::new(session, debug_info.map_or(&[], |each| each.map.interpreted()));
    loop {
        let advance = |session: &mut Session, limit| {
            history.keep_up(session);
            match (advance(session, limit), debug_info) {
                (Event::Diagnostic(line), Some(debug_info)) => {
                    Event::Diagnostic(errors::with_place(line, session, debug_info, &history))
                }
                (event, _) => event,
            }
        };
        let pause = operate(session, max_cycles.unwrap_or(u64::MAX), host, advance)?;
        let (message, status) = match (pause, debug_info) {
            (Pause::Error(error), Some(debug_info)) => {
                let diagnostic = errors::of_error(session, debug_info, error, Some(&history));
                host.report(debug_info.message(&diagnostic));
                history.begin_again(session);
                continue;
            }
            (Pause::ErrorMessage(words), None) => {
                host.report(errors::in_the_decks_words(&words));
                continue;
            }
            (Pause::Error(_) | Pause::ErrorMessage(_), _) => continue,
            (Pause::WaitingForCards | Pause::Observed, _) => continue,
            (Pause::Finished { had_errors: false }, _) => return Ok(()),
            (Pause::Finished { had_errors: true }, _) => {
                return Err(Failure::already_reported(Status::RunTime));
            }
            (Pause::Damaged(damage), _) => return Err(Failure::new(Status::RunTime, damage)),
            (Pause::Limit, _) => {
                (errors::stopped(session, debug_info, Status::Limit, &history), Status::Limit)
            }
            (Pause::Interrupted, _) => (
                errors::stopped(session, debug_info, Status::Interrupted, &history),
                Status::Interrupted,
            ),
            (Pause::Stopped(stop), _) => {
                errors::outcome_of(stop, session.machine())?;
                (errors::halted(session, debug_info, stop), Status::RunTime)
            }
        };
        host.report(message);
        return Err(Failure::already_reported(status));
    }
}
