//! Counts where a run's cycles and cells go, for `--profile`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::ControlFlow;

use codespan_reporting::files::Files;
use emu704::Machine;
use emu704::word::{self, CORE_WORDS};
use lisp704_compiler::Origin;
use lisp704_runtime::{Event, Session};

use super::debug_info::DebugInfo;
use crate::quantities::with_separators;

/// How many rows each table has at most.
const ROWS: usize = 20;

/// How much of a source line is shown.
const EXCERPT_WIDTH: usize = 44;

/// What each word of core has cost as an instruction.
pub struct Profile {
    /// By address: how often it ran, and for how many cycles.
    counts: Vec<(u64, u64)>,
    /// The same for return words, which run on the push-down list: by the address of the last word
    /// of the call that pushed them.
    returns: Vec<(u64, u64)>,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    cycles: u64,
    cells: u64,
}

impl Default for Profile {
    fn default() -> Profile {
        Profile { counts: vec![(0, 0); CORE_WORDS], returns: vec![(0, 0); CORE_WORDS] }
    }
}

impl Profile {
    /// As [`Session::run_until`], counting.
    pub fn advance(&mut self, session: &mut Session, limit: u64) -> Event {
        self.advance_watched(session, limit, |_| {})
    }

    /// The same, showing the machine to `watch` before each instruction.
    pub fn advance_watched(
        &mut self,
        session: &mut Session,
        limit: u64,
        mut watch: impl FnMut(&Machine),
    ) -> Event {
        // An instruction's time is known only when the next is about to run.
        let mut last: Option<(u16, bool, u64)> = None;
        let mut charge = |last: Option<(u16, bool, u64)>, now: u64| {
            if let Some((address, is_return, then)) = last.filter(|&(.., then)| now > then) {
                let counts = if is_return { &mut self.returns } else { &mut self.counts };
                let (runs, cycles) = &mut counts[usize::from(address)];
                (*runs, *cycles) = (*runs + 1, *cycles + now - then);
            }
        };
        let map = session.map().clone();
        let event = session.run_observed_until(limit, |machine| {
            watch(machine);
            let (mut address, now) = (machine.location(), machine.cycles());
            let is_return = map.is_return_word(address);
            if is_return {
                address = word::address(machine.word(address)).saturating_sub(1);
            }
            charge(last.replace((address, is_return, now)), now);
            ControlFlow::Continue(())
        });
        charge(last, session.machine().cycles());
        event
    }

    /// How often the word at an address ran, and for how many cycles.
    pub fn count(&self, address: u16) -> (u64, u64) {
        self.counts[usize::from(address)]
    }

    /// The same for the return words of the call that ends at an address.
    pub fn count_of_returns(&self, address: u16) -> (u64, u64) {
        self.returns[usize::from(address)]
    }

    /// Tables by function and by line. Code that was inlined counts for the function that it came from.
    pub fn report(&self, session: &Session, debug_info: Option<DebugInfo>) -> String {
        let mut functions: BTreeMap<String, Cost> = BTreeMap::new();
        let mut lines: BTreeMap<String, Cost> = BTreeMap::new();
        let counts = (0..).zip(&self.counts).chain((0..).zip(&self.returns));
        for (address, &(runs, cycles)) in counts.filter(|(_, count)| count.0 > 0) {
            let word = debug_info.and_then(|debug_info| debug_info.map.word(address));
            let cost = Cost {
                cycles,
                cells: if word.is_some_and(|word| word.takes_cell) { runs } else { 0 },
            };
            let (Some(debug_info), Some(word)) = (debug_info, word) else {
                functions.entry(part_of_core(session, address).into()).or_default().add(cost);
                continue;
            };
            let expressions = debug_info.map.expressions(word);
            let routine = &debug_info.map.routines()[word.routine];
            let (name, origin) = expressions
                .first()
                .map_or((&routine.name, routine.origin), |each| (&each.function, each.origin));
            let name = match origin {
                Origin::User => name.to_string(),
                Origin::Item => "(top level)".to_owned(),
                Origin::Library => format!("{name} (library)"),
            };
            functions.entry(name).or_default().add(cost);
            if let Some(own) = expressions.iter().find(|each| each.origin != Origin::Library) {
                lines.entry(line_of(debug_info, own.span)).or_default().add(cost);
            }
        }
        let total = functions.values().map(|cost| cost.cycles).sum();
        let tables = table("function", functions, total) + &table("line", lines, total);
        tables + &debug_info.map(slow_paths).unwrap_or_default()
    }
}

impl Cost {
    fn add(&mut self, other: Cost) {
        self.cycles += other.cycles;
        self.cells += other.cells;
    }
}

/// What to call code that was not compiled.
pub fn part_of_core(session: &Session, address: u16) -> &'static str {
    let map = session.map();
    match address {
        // Until the cells run out, all that this code does is to link the next few into a list.
        _ if map.collector.contains(&address) && session.statistics().collections == 0 => {
            "(chaining free cells)"
        }
        _ if map.collector.contains(&address) => "(collector)",
        _ if map.runtime.contains(&address) => "(rest of the runtime)",
        _ => "(routines in SAP)",
    }
}

fn slow_paths(debug_info: DebugInfo) -> String {
    let mut text = String::new();
    for path in debug_info.map.slow_paths() {
        let _ = writeln!(text, "  {}\n    {}", line_of(debug_info, path.span), path.message);
    }
    if text.is_empty() { text } else { format!("\nWhat forces a slow path:\n{text}") }
}

fn line_of(debug_info: DebugInfo, span: lisp704_compiler::Span) -> String {
    let (sources, file, number) =
        (debug_info.sources, span.file as usize, span.line(debug_info.sources));
    let range = sources.line_range(file, number - 1).unwrap_or_default();
    let text = sources.source(file).unwrap_or_default()[range].trim();
    let excerpt: String = text.chars().take(EXCERPT_WIDTH).collect();
    format!("{}:{number}  {excerpt}", sources.name(file).unwrap_or_default())
}

fn table(heading: &str, costs: BTreeMap<String, Cost>, total: u64) -> String {
    if costs.is_empty() {
        return String::new();
    }
    let mut rows: Vec<(String, Cost)> = costs.into_iter().collect();
    rows.sort_by_key(|(_, cost)| std::cmp::Reverse(cost.cycles));
    if rows.len() > ROWS {
        let mut rest = Cost::default();
        let name = format!("({} others)", rows.len() + 1 - ROWS);
        rows.drain(ROWS - 1..).for_each(|(_, cost)| rest.add(cost));
        rows.push((name, rest));
    }
    let mut text = format!("\n{:>14} {:>6} {:>12}  {heading}\n", "cycles", "share", "cells");
    for (name, Cost { cycles, cells }) in rows {
        let share = 100.0 * cycles as f64 / total as f64;
        let _ = writeln!(
            text,
            "{:>14} {share:>5.1}% {:>12}  {name}",
            with_separators(cycles),
            with_separators(cells)
        );
    }
    text
}
