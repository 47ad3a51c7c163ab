//! What the commands that run the machine share: their options, and the end of a run.

use std::ops::RangeInclusive;

use codespan_reporting::diagnostic::Diagnostic;
use codespan_reporting::files::SimpleFile;
use emu704::{Machine, word};
use lisp704::failure::{Failure, Outcome};
pub use lisp704::running::errors::outcome_of;
pub use lisp704::running::statistics::Table as Stats;

use crate::terminal::{self, ReportNow};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum StatsFormat {
    /// A table for people
    Text,
    /// One JSON object, on the last line
    Json,
}

#[derive(clap::Args, Clone, Debug, Default)]
pub struct RunOptions {
    /// Report instructions, cycles and the time on a real 704, on standard error
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "text")]
    pub stats: Option<StatsFormat>,

    /// Stop after this many cycles of 12 microseconds, with status 4
    #[arg(long, value_name = "N")]
    pub max_cycles: Option<u64>,

    /// Print these words of core when the machine stops (octal, inclusive)
    #[arg(long, value_name = "FROM-TO", value_parser = parse_address_range)]
    pub dump: Vec<RangeInclusive<u16>>,
}

impl RunOptions {
    /// Ends a run however it went: prints the dump, then any failure, then the statistics, which
    /// scripts look for on the last line.
    pub fn conclude(&self, machine: &Machine, outcome: Outcome, stats: Stats) -> Outcome {
        let addresses = self.dump.iter().cloned().flatten();
        let dump = emu704::format_words(addresses.map(|address| (address, machine.word(address))));
        let dumped = terminal::print(dump);
        let outcome = outcome.and(dumped).map_err(Failure::report_now);
        match self.stats {
            Some(StatsFormat::Text) => terminal::print_error(stats.text()),
            Some(StatsFormat::Json) => terminal::print_error(stats.json()),
            None => {}
        }
        outcome
    }
}

/// For a program that has punched cards when no file was named for them.
pub fn warn_of_lost_cards() {
    let warning = Diagnostic::warning()
        .with_message("the program punched cards, which were not kept")
        .with_note("help: add `--punch FILE`");
    terminal::report(&SimpleFile::new("", ""), &[warning]);
}

fn parse_address_range(text: &str) -> Result<RangeInclusive<u16>, String> {
    let address = |digits: &str| {
        let value = u16::from_str_radix(digits, 8).ok();
        let in_core = value.filter(|&value| usize::from(value) < word::CORE_WORDS);
        in_core.ok_or_else(|| format!("`{digits}` is not an octal address from 0 to 77777"))
    };
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    let range = address(from)?..=address(to)?;
    if range.is_empty() { Err(format!("{from} comes after {to}")) } else { Ok(range) }
}
