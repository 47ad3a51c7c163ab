//! `lisp704 compile`.

use std::path::PathBuf;

use lisp704::failure::{Failure, Outcome, Status};
use lisp704_compiler::{Options, core_forms, intermediate, s_expressions};

use crate::assembly;
use crate::build::{CompileOptions, read_program};
use crate::files::{self, Destination};
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  lisp704 compile ff.mx                          write ff.sap, a deck that runs alone
  lisp704 compile ff.mx --no-runtime -o -        print only the program's own cards
  lisp704 compile ff.mx --emit ir -O0            print the IR, with SAVE and UNSAVE
  lisp704 compile ff.mx --emit deck -o ff.cbn    punch cards that load themselves";

/// Compile LISP to SAP
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program: files of LISP, and any of routines in SAP
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write to this file; - is standard output [default for SAP: the first FILE, with .sap]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// What to make of it
    #[arg(long, value_name = "FORMAT", default_value = "sap")]
    emit: Format,

    /// Write only the program's own routines and constants, for reading
    #[arg(long)]
    no_runtime: bool,

    /// With --emit ir: show the IR as this pass leaves it
    #[arg(long, value_name = "PASS")]
    after: Option<String>,

    #[command(flatten)]
    compiling: CompileOptions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// One self-contained deck of SAP
    Sap,
    /// The core forms, with the part of the library that they reach
    Forms,
    /// The intermediate representation
    Ir,
    /// The program as S-expressions, by the paper's rules
    Sexpr,
    /// The assembler's listing
    Listing,
    /// Each address and its word, in octal
    Words,
    /// Column-binary cards (.cbn) that load and start themselves
    Deck,
    /// A command file for SIMH that deposits and starts the program
    Simh,
}

pub fn run(args: Args) -> Outcome {
    let options = args.compiling.options();
    args.check(&options)?;
    let host = &mut Terminal::default();
    let mut program = read_program(&args.files, &[])?;
    let first = program.inputs.files.first().map(|&index| &args.files[index]);
    let beside =
        first.filter(|first| args.emit == Format::Sap && !files::is_standard_stream(first));
    let path = args.output.clone().or(beside.map(|first| first.with_extension("sap")));
    let destination = Destination::new(path.as_deref(), &args.files)?;

    let assembled = match args.emit {
        Format::Ir | Format::Forms | Format::Sexpr => {
            let text = program.reporting(host, |sources, inputs, diagnostics| match args.emit {
                Format::Ir => {
                    intermediate(sources, inputs, &options, args.after.as_deref(), diagnostics)
                }
                Format::Forms => core_forms(sources, inputs, &options, diagnostics),
                _ => s_expressions(sources, inputs, &options, diagnostics),
            });
            return destination.write(text?);
        }
        Format::Sap if args.no_runtime => {
            return destination.write(program.compile(&options, host)?.own_cards);
        }
        Format::Sap => return destination.write(program.compile(&options, host)?.deck.text),
        Format::Listing => assembly::Format::Listing,
        Format::Words => assembly::Format::Words,
        Format::Deck => assembly::Format::Deck,
        Format::Simh => assembly::Format::Simh,
    };
    assembly::emit(&program.compile(&options, host)?.deck.assembly, assembled, &destination)
}

impl Args {
    fn check(&self, options: &Options) -> Outcome {
        if self.no_runtime
            && !matches!(self.emit, Format::Sap | Format::Forms | Format::Ir | Format::Sexpr)
        {
            let failure =
                Failure::new(Status::Usage, "a program cannot be assembled without its runtime");
            return Err(failure.help("`--no-runtime` goes with `--emit sap`"));
        }
        let passes: Vec<&str> = lisp704_compiler::pass_names(options.level).collect();
        match self.after.as_deref() {
            Some(_) if self.emit != Format::Ir => {
                Err(Failure::new(Status::Usage, "`--after` goes with `--emit ir`"))
            }
            Some(pass) if !passes.contains(&pass) => {
                let failure =
                    Failure::new(Status::Usage, format!("there is no pass `{pass}` at this level"));
                Err(failure.help(format!("the passes are {}", passes.join(", "))))
            }
            _ => Ok(()),
        }
    }
}
