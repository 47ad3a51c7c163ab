//! Runs both programs, and compares what they cost and what they print.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::ControlFlow;

use emu704::word::CORE_WORDS;
use lisp704_runtime::Event;

use super::pairs::pairs;
use super::parts::{Part, Parts, is_compiled};
use super::summary::change;
use crate::failure::{Failure, Outcome, Status};
use crate::host::{Host, Muted};
use crate::program::report_assembly;
use crate::quantities::with_separators;
use crate::running::engine::{Engine, Input};
use crate::running::errors;
use crate::running::operator::{Pause, operate};
use crate::source::Source;

/// A run that has come to its end.
struct Run {
    /// By the address of the instruction.
    cycles: Vec<u64>,
    printed: DefaultHasher,
    errors: usize,
}

/// The lines that say where the cycles differ.
pub fn race(
    sources: [&Source; 2],
    parts: [&Parts; 2],
    input: Option<&dyn Input>,
    max_cycles: Option<u64>,
    host: &mut dyn Host,
) -> Outcome<String> {
    let last_cycle = max_cycles.unwrap_or(u64::MAX);
    let mut finish = |side: usize| Run::of(sources[side], parts[side], input, last_cycle, host);
    let runs = [finish(0)?, finish(1)?];
    let totals = runs.each_ref().map(|run| run.cycles.iter().sum::<u64>());

    let (mut text, mut elsewhere) = (String::new(), totals);
    for pair in pairs(parts[0], parts[1]) {
        let cycles = [0, 1].map(|side| pair[side].map_or(0, |part| runs[side].spent_in(part)));
        elsewhere = [0, 1].map(|side| elsewhere[side].saturating_sub(cycles[side]));
        if let Some(part) = pair[1].or(pair[0]).filter(|_| cycles[0] != cycles[1]) {
            text += &format!("{}: {}\n", part.title, change(cycles, "cycle"));
        }
    }
    if elsewhere[0] != elsewhere[1] {
        text += &format!("The runtime: {}\n", change(elsewhere, "cycle"));
    }
    text += &format!("The whole run: {}", change(totals, "cycle"));
    if totals[0] != totals[1] && totals[0] > 0 {
        text += &format!(", {:+.1}%", (totals[1] as f64 / totals[0] as f64 - 1.0) * 100.0);
    }
    text += match runs[0].printed.finish() == runs[1].printed.finish() {
        true => "\nBoth print the same.\n",
        false => "\nWhat they print differs.\n",
    };
    for (source, run) in sources.iter().zip(&runs).filter(|(_, run)| run.errors > 0) {
        text +=
            &format!("Run-time errors cut short {} of the items of {}.\n", run.errors, source.name);
    }
    Ok(text)
}

impl Run {
    fn of(
        source: &Source,
        parts: &Parts,
        input: Option<&dyn Input>,
        last_cycle: u64,
        host: &mut dyn Host,
    ) -> Outcome<Self> {
        if is_compiled(&source.text) && parts.runtime.is_none() {
            let message = format!("{} has no runtime, so it cannot be run", source.name);
            return Err(Failure::new(Status::Usage, message).help("name its source instead"));
        }
        let assembled = emu704::assemble(&source.text);
        report_assembly(&assembled, source, false, host)?;
        let mut engine = Engine::load(&assembled, input, host)?;
        let mut run =
            Self { cycles: vec![0; CORE_WORDS], printed: DefaultHasher::new(), errors: 0 };
        let (mut last_location, mut counted) = (0, 0);
        let mut advance = |engine: &mut Engine, limit| {
            let event = engine.advance(limit, |machine| {
                run.cycles[last_location] += machine.cycles() - counted;
                (last_location, counted) = (machine.location().into(), machine.cycles());
                ControlFlow::Continue(())
            });
            if let Event::Output(line) = &event {
                line.hash(&mut run.printed);
            }
            event
        };
        loop {
            let pause = operate(&mut engine, last_cycle, &mut Muted(host), &mut advance)?;
            let stopped = |status| {
                let cycles = with_separators(engine.machine().cycles());
                Failure::new(status, format!("{} was stopped after {cycles} cycles", source.name))
            };
            match pause {
                Pause::Error(_) => run.errors += 1,
                Pause::Finished { .. } => break,
                Pause::Stopped(stop) => break errors::outcome_of(stop, engine.machine())?,
                Pause::Limit => {
                    return Err(stopped(Status::Limit).help(errors::SET_BY_MAX_CYCLES));
                }
                Pause::Interrupted => return Err(stopped(Status::Interrupted)),
                Pause::Damaged(damage) => return Err(Failure::new(Status::RunTime, damage)),
                Pause::ErrorMessage(_) | Pause::WaitingForCards | Pause::Observed => {}
            }
        }
        run.cycles[last_location] += engine.machine().cycles() - counted;
        Ok(run)
    }

    fn spent_in(&self, part: &Part) -> u64 {
        let addresses = part.cards.iter().flat_map(|card| card.addresses.clone());
        addresses.map(|address| self.cycles[address % CORE_WORDS]).sum()
    }
}
