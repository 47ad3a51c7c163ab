//! The printer's paper: shown as it comes, or kept for a file that is written at the end.

use std::io::{self, IsTerminal};

use emu704::devices::{Paper, PrintedLine};
use lisp704::failure::{Failure, Outcome, Status};

use super::mounts::Output;
use crate::terminal;

const MOST_MEBIBYTES: usize = 256;

pub struct Printout {
    paper: Paper,
    file: Option<Output>,
    kept: String,
    most_mebibytes: usize,
}

impl Printout {
    pub fn new(file: Option<Output>) -> Printout {
        let file = file.filter(|file| !file.is_standard_output());
        Printout {
            paper: Paper::default(),
            file,
            kept: String::new(),
            most_mebibytes: MOST_MEBIBYTES,
        }
    }

    /// Takes the lines of one slice of the run, and gives the text for standard output.
    pub fn add(&mut self, lines: &[PrintedLine]) -> Outcome<String> {
        let text: String = lines.iter().map(|line| self.paper.print(line)).collect();
        if self.file.is_none() {
            // An idle printer's last line is closed, to make room for the progress line.
            let is_idle = lines.is_empty() && io::stdout().is_terminal();
            return Ok(if is_idle { self.paper.finish().to_owned() } else { text });
        }
        self.kept += &text;
        if self.kept.len() > self.most_mebibytes << 20 {
            let message = format!("the program has printed more than {} MiB", self.most_mebibytes);
            return Err(Failure::new(Status::Limit, message)
                .help("there is no limit on standard output: leave out `--printer`"));
        }
        Ok(String::new())
    }

    pub fn finish(mut self) -> Outcome {
        match self.file {
            Some(file) => file.keep(self.kept + self.paper.finish()),
            None => terminal::print(self.paper.finish()),
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::{Args as _, FromArgMatches as _};
    use emu704::devices::Devices;

    use super::super::{Args, Mounts};
    use super::{Outcome, PrintedLine, Printout};

    /// Prints two mebibytes, with the limit at one. Yields how much came to standard output.
    fn print(options: &[&str]) -> Outcome<usize> {
        let command = Args::augment_args(clap::Command::new("boot").no_binary_name(true));
        let args = Args::from_arg_matches(&command.get_matches_from(options)).unwrap();
        let (_, file) = Mounts::new(&args, &mut Devices::default())?;
        let mut printout = Printout { most_mebibytes: 1, ..Printout::new(file) };
        let lines = vec![PrintedLine { text: "A".repeat(63), hubs: Vec::new() }; 1024];
        (0..32).map(|_| Ok(printout.add(&lines)?.len())).sum()
    }

    #[test]
    fn what_is_too_much_for_a_file_goes_to_standard_output() {
        let folder = tempfile::tempdir().unwrap();
        let refusal = print(&["--printer", folder.path().join("paper").to_str().unwrap()]);
        let told = refusal.unwrap_err().message().unwrap().to_string();
        assert!(told.contains("more than 1 MiB") && told.contains("leave out `--printer`"));
        // The last line is still open.
        assert_eq!(print(&[]).ok(), Some((2 << 20) - 1));
    }
}
