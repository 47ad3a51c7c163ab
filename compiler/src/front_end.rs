//! From S-expressions to core forms, stage by stage.

use crate::forms::{self, Global, GlobalId, Program};
use crate::library::{Helper, Library, Register};
use crate::needs::{self, HandWrittenNames, Setting};
use crate::syntax::Unit;
use crate::toplevel::{self, Definitions};
use crate::{Diagnostic, Options, Sources, advice, expand, macros};

/// The core forms of `units`, as one program in the dialect of the first, unless there is an error.
///
/// The units' own diagnostics are not repeated; if they have errors, only the faulty names in their
/// other items are added. The library's definitions join `sources` as they are needed.
pub fn core_forms(
    sources: &mut Sources,
    units: &[Unit],
    hand_written: &HandWrittenNames,
    options: &Options,
    deck: macros::Build,
) -> (Option<Program>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let script = toplevel::sort(units, options, &mut diagnostics);
    let (routines, has_prompt) = (&hand_written.routines[..], options.repl);
    let mut expanded = macros::expand(script, macros::Setting { deck, routines, has_prompt });
    let is_read = !units.iter().any(Unit::has_errors);
    let is_expanded = !expanded.diagnostics.iter().any(advice::is_error);
    diagnostics.extend(expanded.diagnostics.drain(..).filter(|_| is_read));
    if !is_expanded {
        // What a failed macro would have defined or set cannot be known.
        advice::arrange(&mut diagnostics);
        return (None, diagnostics);
    }
    let script = &expanded.script;
    let library = Library::new(std::mem::take(sources), script.dialect);
    let definitions = &Definitions::of(script, &hand_written.imports, options.repl);
    let setting = Setting { script, definitions, library: &library, hand_written, options };

    let (needs, mut trial) = needs::of_text(setting, expand::expand);
    let report = std::mem::take(&mut trial.report);
    let mut diagnostics = report.finish(diagnostics, &script.intended, units);
    diagnostics.dedup();
    diagnostics.iter_mut().for_each(|diagnostic| expanded.expansions.annotate(diagnostic));
    let is_faulty = diagnostics.iter().any(advice::is_error) || !is_read;
    let mut ignored = if is_faulty { Vec::new() } else { advice::ignored_settings(script) };
    ignored.retain(|it| diagnostics.iter().all(|other| other.message != it.message));
    diagnostics.append(&mut ignored);
    let program =
        (!is_faulty).then(|| polish(needs::of_run(setting, (needs, trial), expand::expand)));
    *sources = library.into_sources();
    (program.map(|program| Program { expansions: expanded.expansions, ..program }), diagnostics)
}

/// The rewritings that must see the whole program's core forms.
fn polish(mut program: Program) -> Program {
    forms::drop_truth_conversions(&mut program);
    let is_register = |global: &Global| *global.name == *Register::MoreValues.name();
    if let Some(register) = program.globals.iter().position(is_register) {
        let is_read = program.functions.iter().any(|it| *it.name == *Helper::AllValues.name());
        forms::confine_values(&mut program, GlobalId(register as u32), is_read);
    }
    program
}
