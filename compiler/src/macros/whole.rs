//! Expands the macros of a whole program.

use super::deck::Build;
use super::mentions::names;
use super::run_time;
use super::stage::{Stage, note_functions};
use crate::expansions::Expansions;
use crate::names::{Name, Names};
use crate::toplevel::{Script, Step};
use crate::{Diagnostic, library};

/// What the stage is told besides the program.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub deck: Build,
    /// The names of the hand-written routines.
    pub routines: &'a [Name],
    /// Whether a prompt will follow, at which any of the program's names may be used.
    pub has_prompt: bool,
}

/// A program that calls no macro, and a record of the calls that it had.
pub struct Expanded {
    pub script: Script,
    pub expansions: Expansions,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn expand(mut script: Script, setting: Setting) -> Expanded {
    let forms: Vec<_> = script.steps.iter().filter_map(Step::code).collect();
    let mentioned: Names = forms.iter().flat_map(|form| names(form, |_| true)).collect();
    let dialect = script.dialect;
    let needs_stage =
        |name: &Name| matches!(&**name, "BACKQUOTE" | "MACRO") || library::is_macro(dialect, name);
    if !mentioned.iter().any(needs_stage) {
        return Expanded { script, expansions: Expansions::default(), diagnostics: Vec::new() };
    }

    let mut own_functions: Names = setting.routines.iter().cloned().collect();
    own_functions.extend(script.definitions().map(|(_, definition)| definition.name.clone()));
    forms.iter().for_each(|form| note_functions(form, &mut own_functions));
    let mut stage = Stage::new(dialect, setting.deck, own_functions, mentioned);
    stage.walker.is_lenient = script.is_lenient;
    script.forms().rev().for_each(|(_, form)| stage.foresee(form));
    // For each step as written, and for the end, the index of the first step that it comes to.
    let mut starts = Vec::new();
    for step in std::mem::take(&mut script.steps) {
        starts.push(stage.steps.len());
        stage.step(step);
    }
    starts.push(stage.steps.len());

    let Stage { walker, steps, macros, optional, .. } = stage;
    let program = run_time::Program { dialect, steps, macros, optional };
    let groups = program.finish(&walker.own_functions, setting.has_prompt);
    for packet in &mut script.packets {
        *packet = groups[..starts[*packet]].iter().map(Vec::len).sum();
    }
    script.steps = groups.into_iter().flatten().collect();
    Expanded { script, expansions: walker.expansions, diagnostics: walker.diagnostics }
}
