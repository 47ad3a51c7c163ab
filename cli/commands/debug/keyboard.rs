//! Where commands come from: a terminal, with line editing and completion, or else a pipe.

use std::io::{self, BufRead, IsTerminal, Read};

use lisp704::debug::{Subject, command_names};
use lisp704::failure::{Failure, Outcome, Status};
use rustyline::config::Behavior;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use crate::terminal;

const LONGEST_LINE: u64 = 64 << 10;

pub struct Keyboard {
    /// `None` if standard input is not a terminal.
    editor: Option<Editor<Names, DefaultHistory>>,
}

/// The program's functions, for the Tab key.
struct Names(Vec<String>);

impl Keyboard {
    pub fn open(subject: &Subject) -> Outcome<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self { editor: None });
        }
        let config = Config::builder().behavior(Behavior::PreferTerm).auto_add_history(true);
        let config = config.completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).map_err(unreadable)?;
        editor.set_helper(Some(Names(subject.routine_names())));
        terminal::print_error(
            "The program is loaded. `run` starts it, and `help` lists the commands.\n",
        );
        if subject.is_optimised {
            terminal::print_error(
                "With -O0 it would keep more calls and variables for you to see.\n",
            );
        }
        Ok(Self { editor: Some(editor) })
    }

    pub fn line(&mut self) -> Outcome<Option<String>> {
        let Some(editor) = &mut self.editor else { return line_from_pipe() };
        loop {
            match editor.readline("(704) ") {
                Ok(line) => return Ok(Some(line)),
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(unreadable(error)),
            }
        }
    }
}

impl rustyline::completion::Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..end].rfind(' ').map_or(0, |blank| blank + 1);
        let typed = line[start..end].to_lowercase();
        let mut words: Vec<String> = match line[..start].trim() {
            "" | "help" => command_names().map(String::from).collect(),
            _ => self.0.clone(),
        };
        words.retain(|word| word.to_lowercase().starts_with(&typed));
        Ok((start, words))
    }
}

impl rustyline::Helper for Names {}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::validate::Validator for Names {}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

fn line_from_pipe() -> Outcome<Option<String>> {
    let mut bytes = Vec::new();
    let length = io::stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut bytes);
    if length.map_err(unreadable)? as u64 == LONGEST_LINE {
        let message = format!("a command is over the limit of {} KiB", LONGEST_LINE >> 10);
        return Err(Failure::new(Status::Limit, message));
    }
    let line = String::from_utf8_lossy(&bytes);
    Ok((!line.is_empty()).then(|| line.trim_start_matches('\u{feff}').to_owned()))
}

fn unreadable(error: impl std::fmt::Display) -> Failure {
    Failure::new(Status::Usage, format!("cannot read standard input: {error}"))
}
