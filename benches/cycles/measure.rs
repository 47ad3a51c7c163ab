//! Counts the cycles of the benchmark programs. `pages` makes tables of them.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use lisp704::failure::Outcome;
use lisp704::host::Host;
use lisp704::message::Message;
use lisp704::program::Program;
use lisp704::running::batch;
use lisp704::source::Source;
use lisp704_compiler::{Level, Options};
use lisp704_runtime::Session;

/// Far more than any of the programs takes at `-O0`.
const CYCLE_LIMIT: u64 = 2_000_000_000;

/// About as many free cells as the original LISP 1.5 has.
const RIVALS_CELLS: usize = 7_000;

/// One program, at `-O0`, at `-O1`, and at `-O1` with `--unchecked`.
pub struct Row {
    pub name: String,
    pub runs: [Run; 3],
    /// For each of the table's rivals, the cycles that it takes at least.
    pub rivals: Vec<u64>,
    /// The cycles of `-O1` with no more cells than the original has, if that is a rival here.
    pub cramped: Option<u64>,
}

#[derive(Clone, Default)]
pub struct Run {
    pub cycles: u64,
    /// Those spent in refilling the free-storage list, marking and sweeping.
    pub collector_cycles: u64,
    /// The words of the program's own code.
    pub words: usize,
    output: String,
}

pub struct Table {
    pub title: &'static str,
    pub rivals: &'static [&'static str],
    pub rows: Vec<Row>,
}

/// A name, and two counts of cycles to compare.
pub struct Pair {
    pub name: String,
    pub cycles: [u64; 2],
}

/// Whole runs, against the original LISP 1.5. Its instructions take two cycles at least.
pub fn programs(folder: &'static str, rivals: &'static [&'static str]) -> Table {
    let rows = originals(folder).into_iter().map(|(name, fields)| {
        let source = read(&format!("{folder}/{name}.lisp"));
        let runs = three_ways(&source);
        let cramped = run(&source, None, &options(|options| options.free = Some(RIVALS_CELLS)));
        let (value, counts) = fields.split_last().expect("a row ends in its value");
        for run in runs.iter().chain([&cramped]) {
            assert_eq!(run.output, *value, "{name}");
        }
        let rivals = counts.iter().map(|count| 2 * number(count)).collect();
        Row { name, runs, rivals, cramped: Some(cramped.cycles) }
    });
    Table { title: folder, rivals, rows: rows.collect() }
}

/// For each realistic program, the original interpreter and ours.
pub fn interpreted() -> Vec<Pair> {
    let pairs = originals("realistic").into_iter().map(|(name, fields)| {
        let source = read(&format!("realistic/{name}.lisp"));
        let ours = run(&source, None, &options(|options| options.interpret = true));
        assert_eq!(ours.output, fields[1], "{name}");
        Pair { name, cycles: [2 * number(&fields[0]), ours.cycles] }
    });
    pairs.collect()
}

/// Programs that do the same work, with and without one line that might slow the rest.
pub fn cliffs() -> Vec<Pair> {
    let files = std::fs::read_dir(path("cliffs")).expect("the folder is there").flatten();
    let names = files
        .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix("-slow.lisp")?.to_owned()));
    let pairs = names.collect::<BTreeSet<_>>().into_iter().map(|name| {
        let sources = ["slow", "fast"].map(|twin| read(&format!("cliffs/{name}-{twin}.lisp")));
        Pair { name, cycles: sources.map(|source| run(&source, None, &options(|_| ())).cycles) }
    });
    pairs.collect()
}

/// One call, against LISP 1.5's routine in machine code: 110 calls less ten, divided by 100. Free
/// cells are chained in batches, so with fewer calls it would matter where a batch fell.
pub fn handcoded() -> Table {
    let rows = originals("handcoded").into_iter().map(|(name, fields)| {
        let source = read(&format!("handcoded/{name}.lisp"));
        let (ten, mut runs) =
            (three_ways(&source), three_ways(&source.replace("BENCH (10", "BENCH (110")));
        for (many, ten) in runs.iter_mut().zip(ten) {
            assert_eq!(many.output, ten.output, "{name}");
            many.cycles = (many.cycles - ten.cycles) / 100;
            many.collector_cycles = (many.collector_cycles - ten.collector_cycles) / 100;
        }
        Row { name, runs, rivals: vec![2 * number(&fields[0])], cramped: None }
    });
    Table { title: "handcoded", rivals: &["MIT's code"], rows: rows.collect() }
}

/// Against the best SAP that we can write by hand, which must give the same value.
pub fn yardstick() -> Table {
    let rows = ["append", "closures", "properties", "subst", "tak"].map(|name| {
        let source = read(&format!("yardstick/{name}.lisp"));
        let runs = three_ways(&format!("{source}(BENCH)"));
        // The function is renamed, so that the calls in BENCH reach the routine.
        let (definition, bench) = source.split_once("(DEFUN BENCH").expect("there is a BENCH");
        let calling_routine =
            format!("{definition}(DEFUN BENCH{}(BENCH)", bench.replace("(MINE ", "(YARD "));
        let by_hand = run(
            &calling_routine,
            Some(&read(&format!("yardstick/{name}.sap"))),
            &Options::default(),
        );
        runs.iter().for_each(|run| assert_eq!(run.output, by_hand.output, "{name}"));
        Row { name: name.to_owned(), runs, rivals: vec![by_hand.cycles], cramped: None }
    });
    Table { title: "yardstick", rivals: &["by hand"], rows: rows.into() }
}

impl Row {
    /// How many times as fast as a rival `-O1` is.
    pub fn speed_up(&self, rival: usize) -> f64 {
        self.rivals[rival] as f64 / self.runs[1].cycles as f64
    }
}

impl Table {
    /// The geometric mean of the speed-ups over a rival.
    pub fn mean(&self, rival: usize) -> f64 {
        geometric_mean(self.rows.iter().map(|row| row.speed_up(rival)))
    }
}

impl Pair {
    pub fn ratio(&self) -> f64 {
        self.cycles[0] as f64 / self.cycles[1] as f64
    }
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn three_ways(source: &str) -> [Run; 3] {
    [
        run(source, None, &options(|options| options.level = Level::O0)),
        run_watched(source),
        run(source, None, &options(|options| options.unchecked = true)),
    ]
}

/// Watching is slow, so only the run whose collector's share is shown is watched.
fn run_watched(source: &str) -> Run {
    run_as(source, None, &Options::default(), true)
}

fn run(source: &str, routines: Option<&str>, options: &Options) -> Run {
    run_as(source, routines, options, false)
}

fn run_as(source: &str, routines: Option<&str>, options: &Options, is_watched: bool) -> Run {
    let text = |name: &str, text: &str| Source { name: name.into(), text: text.into() };
    let mut program = Program::of_lisp(text("benchmark", source));
    if let Some(routines) = routines {
        program.add_file(text("routines.sap", routines));
    }
    let mut host = LastLine::default();
    let compiled = program.compile(options, &mut host).expect("it compiles");
    let mut session = Session::new(&compiled.deck.assembly).expect("the deck is ours");

    let mut run = Run { words: session.statistics().program_words, ..Run::default() };
    let collector = session.map().collector.clone();
    let mut was_collecting = false;
    let mut watch = |machine: &emu704::Machine| {
        run.collector_cycles += if was_collecting { machine.cycles() - run.cycles } else { 0 };
        (run.cycles, was_collecting) = (machine.cycles(), collector.contains(&machine.location()));
        ControlFlow::Continue(())
    };
    let outcome = batch::run(&mut session, None, Some(CYCLE_LIMIT), &mut host, |session, limit| {
        if is_watched {
            session.run_observed_until(limit, &mut watch)
        } else {
            session.run_until(limit)
        }
    });
    assert!(outcome.is_ok(), "{outcome:?} in\n{source}");
    Run { cycles: session.machine().cycles(), output: host.0, ..run }
}

/// Keeps the last line that a program prints, which is its result.
#[derive(Default)]
struct LastLine(String);

impl Host for LastLine {
    fn print(&mut self, text: &str) -> Outcome {
        if let Some(line) = text.lines().last() {
            self.0 = line.to_owned();
        }
        Ok(())
    }

    fn trace(&mut self, _: &str) -> Outcome {
        Ok(())
    }

    fn report(&mut self, message: Message) {
        assert!(!message.is_error(), "{message}");
    }
}

/// The rows of a folder's `originals.tsv`: a program's name, and the other fields.
fn originals(folder: &str) -> Vec<(String, Vec<String>)> {
    let table = read(&format!("{folder}/originals.tsv"));
    let rows = table.lines().skip(1).filter_map(|line| line.split_once('\t'));
    rows.map(|(name, fields)| (name.to_owned(), fields.split('\t').map(String::from).collect()))
        .collect()
}

fn number(field: &str) -> u64 {
    field.parse().expect("a count is a number")
}

fn read(name: &str) -> String {
    let path = path(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/cycles").join(name)
}
