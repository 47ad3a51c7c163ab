//! From the files on a command line to a compiled program: what every command that compiles shares.

use std::path::PathBuf;

use emu704::CoreSize;
use lisp704::failure::Outcome;
use lisp704::program::Program;
use lisp704_compiler::{Dialect, Level, Options};
use lisp704_runtime::Model;

use crate::files;

#[derive(clap::Args)]
pub struct ProgramArgs {
    /// Files of LISP, and any of routines in SAP; or one file of SAP alone
    #[arg(value_name = "FILE", required_unless_present = "expressions")]
    pub files: Vec<PathBuf>,

    /// Evaluate this after the files
    #[arg(short = 'e', value_name = "EXPR", allow_hyphen_values = true)]
    expressions: Vec<String>,
}

impl ProgramArgs {
    pub fn read(&self) -> Outcome<Program> {
        read_program(&self.files, &self.expressions)
    }
}

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Compiling")]
pub struct CompileOptions {
    /// 0 compiles plainly, as McCarthy's paper describes; 1, the default, optimises
    #[arg(short = 'O', value_name = "LEVEL", overrides_with = "level")]
    level: Option<LevelName>,

    /// Read the program as this dialect, whatever it looks like
    #[arg(long, value_name = "NAME", ignore_case = true)]
    dialect: Option<DialectName>,

    /// Make faulty forms warnings, and let LISP 1.5 programs take CAR and CDR of atoms [default for a job]
    #[arg(long, overrides_with = "strict")]
    lenient: bool,

    /// Refuse a faulty program, even a job
    #[arg(long, overrides_with = "lenient")]
    strict: bool,

    /// Leave out the run-time checks for wrong types and for overflow
    #[arg(long)]
    unchecked: bool,

    /// The machine that the deck is for: 704, or 7090 for the 709, 7090 and 7094 [default: 704]
    #[arg(long, value_name = "MODEL")]
    machine: Option<Model>,

    /// How much core that machine has: 4k, 8k or 32k [default: 32k]
    #[arg(long, value_name = "SIZE")]
    core: Option<CoreSize>,

    /// The size of the heap (free storage), in cells [default: all that are left]
    #[arg(long, value_name = "N", value_parser = words_of_core())]
    free: Option<u32>,

    /// The size of the stack (push-down list), in words [default: about 8000]
    #[arg(long, value_name = "N", value_parser = words_of_core())]
    pdl: Option<u32>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum LevelName {
    #[value(name = "0")]
    Zero,
    #[value(name = "1")]
    One,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum DialectName {
    Paper,
    Lisp15,
    Roots,
}

impl CompileOptions {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.level = if let Some(LevelName::Zero) = self.level { Level::O0 } else { Level::O1 };
        options.dialect = self.dialect.map(|name| match name {
            DialectName::Paper => Dialect::Paper,
            DialectName::Lisp15 => Dialect::Lisp15,
            DialectName::Roots => Dialect::Roots,
        });
        options.lenient = (self.lenient || self.strict).then_some(self.lenient);
        options.machine = self.machine.unwrap_or_default();
        options.core = self.core.unwrap_or_default();
        options.unchecked = self.unchecked;
        options.free = self.free.map(|cells| cells as usize);
        options.pdl = self.pdl.map(|words| words as usize);
        options
    }
}

/// Reads the files, of LISP and of SAP. The expressions are those of `-e`.
pub fn read_program(paths: &[PathBuf], expressions: &[String]) -> Outcome<Program> {
    let mut program = Program::default();
    for path in paths {
        program.add_file(files::read_text(path)?);
    }
    for expression in expressions {
        program.add_expression(expression);
    }
    Ok(program)
}

fn words_of_core() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..emu704::word::CORE_WORDS as i64)
}
