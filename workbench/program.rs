//! The texts of one program, and the step from them to words: what every tool that compiles shares.

use codespan_reporting::diagnostic::Severity;
use codespan_reporting::files::{Files, SimpleFile};
use emu704::Assembly;
use lisp704_compiler::{Compiled, Diagnostic, Inputs, Options, Sources};

use crate::encoding;
use crate::failure::{Failure, Outcome, Status};
use crate::host::{Host, report_all};
use crate::source::Source;

/// What build.rs has compiled.
const EXPANDER_IMAGE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/expander.image"));

const GARBLED: &str = "this line seems to have been saved or opened in the wrong encoding; \
                       type its odd characters again, and save the file as UTF-8";

/// The texts of one program.
#[derive(Clone, Default)]
pub struct Program {
    pub sources: Sources,
    pub inputs: Inputs,
}

impl Program {
    /// A program that is one text of LISP, whatever the text looks like.
    pub fn of_lisp(Source { name, text }: Source) -> Program {
        let mut program = Program::default();
        program.inputs.files.push(program.sources.add(name, text));
        program
    }

    /// Adds a file of LISP, or of routines in SAP.
    pub fn add_file(&mut self, source: Source) {
        let list = if source.is_sap() { &mut self.inputs.routines } else { &mut self.inputs.files };
        list.push(self.sources.add(source.name, source.text));
    }

    /// Adds an expression to evaluate after the files.
    pub fn add_expression(&mut self, text: &str) {
        self.inputs.expressions.push(self.sources.add("-e".into(), text.to_owned()));
    }

    /// The program's one file, if that is SAP and there is no LISP to go with it.
    pub fn sap_alone(&self) -> Option<Source> {
        let Inputs { files, expressions, routines } = &self.inputs;
        let (&[file], true) = (&routines[..], files.is_empty() && expressions.is_empty()) else {
            return None;
        };
        let file = self.sources.get(file).ok()?;
        Some(Source { name: file.name().clone(), text: file.source().clone() })
    }

    /// Compiles it, and reports the diagnostics.
    pub fn compile(&mut self, options: &Options, host: &mut dyn Host) -> Outcome<Compiled> {
        self.reporting(host, |sources, inputs, diagnostics| {
            lisp704_compiler::compile(sources, inputs, options, diagnostics)
        })
    }

    /// Runs a stage of the compiler, and reports its diagnostics.
    pub fn reporting<T>(
        &mut self,
        host: &mut dyn Host,
        stage: impl FnOnce(&mut Sources, &Inputs, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Outcome<T> {
        lisp704_compiler::offer_expander_image(EXPANDER_IMAGE);
        if self.inputs.files.is_empty()
            && self.inputs.expressions.is_empty()
            && !self.inputs.routines.is_empty()
        {
            let failure = Failure::new(Status::Usage, "there is SAP here, but no LISP to compile");
            return Err(
                failure.help("`lisp704 asm` assembles a file of SAP, and `lisp704 run` runs one")
            );
        }
        let mut diagnostics = Vec::new();
        let result = stage(&mut self.sources, &self.inputs, &mut diagnostics);
        if let Some(error) = diagnostics.iter_mut().find(|it| self.is_in_garbled_line(it)) {
            error.notes.push(GARBLED.to_owned());
        }
        report_all(host, &self.sources, &diagnostics);
        result.ok_or(Failure::already_reported(Status::Source))
    }

    fn is_in_garbled_line(&self, diagnostic: &Diagnostic) -> bool {
        /// How far along a line to look, in bytes.
        const REACH: usize = 1000;
        let surroundings = diagnostic.labels.first().and_then(|label| {
            let (file, start) = (label.file_id, label.range.start);
            let line = self.sources.line_range(file, self.sources.line_index(file, start).ok()?);
            let line = self.sources.source(file).ok()?.get(line.ok()?)?;
            Some(&line[..line.floor_char_boundary(REACH)])
        });
        diagnostic.severity >= Severity::Error && surroundings.is_some_and(encoding::looks_garbled)
    }
}

/// Reports the assembler's diagnostics for `source`, and fails if any is an error.
pub fn report_assembly(
    assembly: &Assembly,
    source: &Source,
    with_warnings: bool,
    host: &mut dyn Host,
) -> Outcome {
    let mut diagnostics = assembly.diagnostics(());
    diagnostics.retain(|diagnostic| with_warnings || diagnostic.severity >= Severity::Error);
    report_all(host, &SimpleFile::new(&source.name, &source.text), &diagnostics);
    if assembly.has_errors() { Err(Failure::already_reported(Status::Source)) } else { Ok(()) }
}
