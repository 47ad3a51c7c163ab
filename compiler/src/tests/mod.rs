//! Tests of what the front end decides and reports. What programs yield is tested end to end.

mod diagnostics;
mod limits;
mod linking;
mod needs;
mod prompt;

use crate::Options;
use crate::forms::Program;
use crate::front_end::core_forms;
use crate::needs::HandWrittenNames;
use crate::{Sources, syntax};

/// The core forms of a program that draws no error.
#[track_caller]
fn expanded_with(text: &str, hand_written: &HandWrittenNames, options: &Options) -> Program {
    let mut sources = Sources::new();
    let file = sources.add("test".to_owned(), text.to_owned());
    let unit = syntax::read(&sources, file, None);
    assert_eq!(unit.diagnostics, []);
    let (program, diagnostics) =
        core_forms(&mut sources, &[unit], hand_written, options, crate::expander_image);
    program.unwrap_or_else(|| panic!("{diagnostics:?}"))
}

#[track_caller]
fn expanded(text: &str) -> Program {
    expanded_with(text, &Default::default(), &Options::default())
}
