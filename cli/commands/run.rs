//! `lisp704 run`.

use std::path::PathBuf;

use emu704::media::{Card, text};
use emu704::{Assembly, Machine, Stop};
use lisp704::failure::{Failure, Outcome, Status};
use lisp704::program::report_assembly;
use lisp704::running::debug_info::DebugInfo;
use lisp704::running::engine::Engine;
use lisp704::running::profile::Profile;
use lisp704::running::{bare, batch};
use lisp704_runtime::Session;

use super::boot;
use crate::build::{CompileOptions, ProgramArgs};
use crate::files::Destination;
use crate::input::InputFile;
use crate::running::{self, RunOptions, Stats};
use crate::terminal::{self, Terminal};

const EXAMPLES: &str = "\
Examples:
  lisp704 run ff.mx                          compile, assemble and run
  lisp704 run ff.mx -e 'ff[((P, Q), R)]'     and then evaluate this
  lisp704 run -e \"(cons 'a '(b))\" --stats    say how long a real 704 would take
  lisp704 run prog.lisp routines.sap         link routines in machine language
  lisp704 run sum.sap --dump 144-150         run SAP, and print those words of core";

/// Run a program of LISP or of SAP on the emulated 704
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,

    /// The text that READ reads, one line to a card; - is standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Keep the cards that PUNCH punches, as text
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,

    /// Run the program's functions by an interpreter on the 704, instead of compiling them
    #[arg(long)]
    interpret: bool,

    /// Show the arguments and values of these functions, on standard error
    #[arg(long, value_name = "F,...", value_delimiter = ',')]
    trace: Vec<String>,

    /// Report cycles and cells by function and by line, on standard error
    #[arg(long)]
    profile: bool,

    /// Collect at every allocation, and check the core after each collection
    #[arg(long)]
    torture: bool,

    #[command(flatten)]
    running: RunOptions,

    #[command(flatten)]
    compiling: CompileOptions,
}

pub fn run(args: Args) -> Outcome {
    let mut program = args.program.read()?;
    if let Some(source) = program.sap_alone() {
        if args.interpret || !args.trace.is_empty() {
            return Err(Failure::new(
                Status::Usage,
                "`--interpret` and `--trace` need the LISP source",
            ));
        }
        let assembled = emu704::assemble(&source.text);
        report_assembly(&assembled, &source, true, &mut Terminal::default())?;
        return run_assembly(&args, &assembled, None);
    }
    let mut options = args.compiling.options();
    options.interpret = args.interpret;
    options.trace.clone_from(&args.trace);
    options.torture = args.torture;
    let compiled = program.compile(&options, &mut Terminal::default())?;
    let debug_info = DebugInfo { sources: &program.sources, map: &compiled.map };
    run_assembly(&args, &compiled.deck.assembly, Some(debug_info))
}

fn run_assembly(args: &Args, assembly: &Assembly, debug_info: Option<DebugInfo>) -> Outcome {
    let (input, host) = (InputFile::named(args.input.as_deref()), &mut Terminal::default());
    let mut session =
        match Engine::load_in(args.compiling.options().core, assembly, input.as_deref(), host)? {
            Engine::Lisp(session) => *session,
            Engine::Bare(bare) => return run_bare(args, bare.into_machine()),
        };
    let sources: Vec<_> = args.program.files.iter().chain(&args.input).collect();
    let punch = args.punch.as_deref().map(|path| Destination::new(Some(path), &sources));
    let punch = punch.transpose()?;
    session.check_collections(args.torture);
    let max_cycles = args.running.max_cycles;
    let outcome = if args.profile {
        let mut profile = Profile::default();
        let advance = |session: &mut Session, limit| profile.advance(session, limit);
        let outcome = batch::run(&mut session, debug_info, max_cycles, host, advance);
        terminal::print_error(profile.report(&session, debug_info));
        outcome
    } else {
        batch::run(&mut session, debug_info, max_cycles, host, Session::run_until)
    };
    let kept = keep_cards(&session.machine_mut().devices_mut().punch.take_cards(), punch);
    args.running.conclude(session.machine(), kept.and(outcome), Stats::of_session(&session))
}

fn keep_cards(cards: &[Card], punch: Option<Destination>) -> Outcome {
    if let Some(punch) = punch {
        return punch.write(text::encode_cards(cards));
    }
    if !cards.is_empty() {
        running::warn_of_lost_cards();
    }
    Ok(())
}

/// Runs a program that is not ours, from its `END` address to a halt.
fn run_bare(args: &Args, mut machine: Machine) -> Outcome {
    if args.profile {
        return Err(Failure::new(Status::Usage, "`--profile` needs a program of LISP"));
    }
    let mut printout = boot::Printout::new(None);
    let collect = |machine: &mut Machine| printout.add(&machine.devices_mut().printer.take_lines());
    let last_cycle = args.running.max_cycles.unwrap_or(u64::MAX);
    let stop = bare::run(&mut machine, last_cycle, &mut Terminal::default(), collect);
    let outcome = printout.finish().and(stop).and_then(|stop| {
        running::outcome_of(stop, &machine).map_err(|failure| match stop {
            Stop::Waiting { .. } | Stop::Fault { .. } => {
                failure.help("`lisp704 boot` has tapes, drums and a punch")
            }
            _ => failure,
        })
    });
    args.running.conclude(&machine, outcome, Stats::of(&machine))
}
