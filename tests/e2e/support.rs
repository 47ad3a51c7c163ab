//! Runs the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

/// An empty folder in which commands run. It is removed when dropped.
pub struct Scratch {
    folder: tempfile::TempDir,
}

/// A command that has finished.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch { folder: tempfile::tempdir().unwrap() }
    }

    /// A folder that holds one file.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Scratch {
        let scratch = Scratch::new();
        scratch.write(name, contents);
        scratch
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `lisp704` with these arguments, not yet started.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lisp704"));
        command.args(arguments).current_dir(self.folder.path()).env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = std::thread::scope(|scope| {
            // The command is free to finish without reading it all.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Run {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    /// The standard output of a command that must have succeeded with nothing to complain of.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert!(
            self.status == Some(0) && self.stderr.is_empty(),
            "{:?}\n{}",
            self.status,
            self.stderr
        );
        self.stdout
    }

    /// Whether either stream holds this.
    pub fn mentions(&self, text: &str) -> bool {
        self.stdout.contains(text) || self.stderr.contains(text)
    }

    /// Checks the exit status, and that standard error says this among other things.
    #[track_caller]
    pub fn fails(self, status: i32, message: &str) -> Run {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert!(self.stderr.contains(message), "no `{message}` in:\n{}", self.stderr);
        self
    }
}

/// The files of LISP in a folder and in those below it, in order. There must be some.
pub fn programs_in(folder: &Path) -> Vec<PathBuf> {
    let (mut programs, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|ending| ending == "lisp" || ending == "mx") {
            programs.push(path);
        }
    }
    assert!(!programs.is_empty(), "no programs in {}", folder.display());
    programs.sort();
    programs
}

/// Checks the items on all processors, and then fails with the names of all that failed.
/// The results come in no fixed order.
#[track_caller]
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    name: impl Fn(&T) -> String,
    check: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let work = || {
        std::iter::from_fn(|| items.get(next.fetch_add(1, Ordering::Relaxed)))
            .map(|item| (item, catch_unwind(AssertUnwindSafe(|| check(item))).ok()))
            .collect::<Vec<_>>()
    };
    let outcomes: Vec<_> = std::thread::scope(|scope| {
        let processors = std::thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..processors).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    let failed = outcomes.iter().filter(|(_, result)| result.is_none());
    let failed: Vec<String> = failed.map(|(item, _)| name(item)).collect();
    assert!(failed.is_empty(), "failed:\n{}", failed.join("\n"));
    outcomes.into_iter().filter_map(|(_, result)| result).collect()
}
