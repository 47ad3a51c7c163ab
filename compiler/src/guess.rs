//! Settles the notation and the dialect of a program that does not state them.
//!
//! The look of the text gives a first guess. If the front end refuses the program so read, each
//! other reading is tried, and the first that it accepts is taken. A doubtful choice is warned of.

use crate::advice::{is_error, warning};
use crate::forms::Program;
use crate::needs::HandWrittenNames;
use crate::syntax::{self, Item, Kind, Notation, Sexpr, Unit};
use crate::{Diagnostic, Dialect, Inputs, Options, Sources, Span, front_end, macros, toplevel};

/// The functions that `roots` and `lisp15` both have, with different meanings.
const FALSE_FRIENDS: [&str; 3] = ["MEMBER", "MAPCAR", "MAPLIST"];

/// A program, read in one way and expanded.
pub struct Reading {
    pub units: Vec<Unit>,
    /// None if any diagnostic is an error.
    pub program: Option<Program>,
    pub diagnostics: Vec<Diagnostic>,
}

/// A way to read a text.
type Way = (Notation, Dialect);

pub fn best_reading(
    sources: &mut Sources,
    inputs: &Inputs,
    hand_written: &HandWrittenNames,
    options: &Options,
    deck: macros::Build,
) -> Reading {
    let mut reader = Reader { sources, inputs, hand_written, deck };
    let units = reader.read(None, options);
    if units.first().is_none_or(|first| !first.packets.is_empty()) {
        return reader.expand(units, options);
    }
    // Leniency would let every reading pass.
    let strict = Options { lenient: options.lenient.map(|_| false), ..options.clone() };
    let mut reading = reader.expand(units, &strict);
    let doubt = if reading.program.is_some() {
        reader.rival(&reading.units, &strict)
    } else {
        reader.try_others(&mut reading, &strict)
    };
    if options.lenient == Some(true) {
        reading = reader.expand(reading.units, options);
    }
    reading.diagnostics.extend(doubt);
    reading
}

struct Reader<'a> {
    sources: &'a mut Sources,
    inputs: &'a Inputs,
    hand_written: &'a HandWrittenNames,
    deck: macros::Build,
}

impl Reader<'_> {
    /// The first text settles the dialect for the rest. It is read in the `way` given, if one is.
    fn read(&self, way: Option<Way>, options: &Options) -> Vec<Unit> {
        let Inputs { files, expressions, .. } = self.inputs;
        let mut units: Vec<Unit> = Vec::new();
        for &file in files.iter().chain(expressions) {
            units.push(match (units.first(), way) {
                (None, Some(way)) => syntax::read_in(self.sources, file, way, options.dialect),
                (None, None) => self.first_guess(file, options),
                (Some(first), _) if expressions.contains(&file) => {
                    syntax::read_entry(self.sources, file, first.dialect, first.notation)
                }
                (Some(first), _) => syntax::read(self.sources, file, Some(first.dialect)),
            });
        }
        units
    }

    /// Where the lists of a file of M-expressions show nothing, those of the later texts decide.
    fn first_guess(&self, file: usize, options: &Options) -> Unit {
        let unit = syntax::read(self.sources, file, options.dialect);
        if !unit.is_guessed || (unit.notation, unit.dialect) != PAPER_M_EXPRESSIONS {
            return unit;
        }
        let texts = self.inputs.files.iter().chain(&self.inputs.expressions);
        let shown: Vec<_> =
            texts.flat_map(|&it| syntax::dialect_of_lists(self.sources, it)).collect();
        if shown.is_empty() || shown.contains(&Dialect::Paper) {
            return unit;
        }
        let mut unit =
            syntax::read_in(self.sources, file, (unit.notation, Dialect::Lisp15), options.dialect);
        unit.is_guessed = true;
        unit
    }

    fn expand(&mut self, mut units: Vec<Unit>, options: &Options) -> Reading {
        if toplevel::is_lenient(&units, options) {
            units.iter_mut().for_each(Unit::excuse_errors);
        }
        let (program, later) =
            front_end::core_forms(self.sources, &units, self.hand_written, options, self.deck);
        let diagnostics = units.iter().flat_map(|unit| unit.diagnostics.clone()).chain(later);
        Reading { diagnostics: diagnostics.collect(), units, program }
    }

    /// The program as it is read in this `way`, if nothing is then wrong with it.
    fn clean(&mut self, way: Way, options: &Options) -> Option<Reading> {
        let units = self.read(Some(way), options);
        let reading = (!units.iter().any(Unit::has_errors)).then(|| self.expand(units, options))?;
        reading.program.is_some().then_some(reading)
    }

    /// Replaces a `refused` reading by one that has no error, and yields a warning if that may
    /// surprise. A dialect that was stated, or is plain to see, is never replaced: the error only
    /// gains a note.
    fn try_others(&mut self, refused: &mut Reading, options: &Options) -> Option<Diagnostic> {
        let Unit { notation, dialect, is_guessed, .. } = refused.units[0];
        let has_comma = self.first_text().contains(',');
        let mut ways = ways_like(notation).to_vec();
        ways.retain(|&way| way != (notation, dialect) && (way != PAPER_FORMS || has_comma));
        ways.sort_by_key(|&(_, other)| other != dialect);
        let reading = ways.into_iter().find_map(|way| self.clean(way, options))?;

        let chosen = reading.units[0].dialect;
        let is_plainly_roots = (notation, dialect) == (Notation::Forms, Dialect::Roots)
            && !refused.units.iter().any(Unit::has_errors)
            && sexprs(&refused.units).any(shows_common_lisp);
        let may_change_dialect =
            is_guessed && !is_plainly_roots && !self.lacks_a_comma(&refused.units);
        let error = refused.diagnostics.iter_mut().find(|it| is_error(it))?;
        if chosen != dialect && !may_change_dialect {
            error.notes.push(format!(
                "this program is read as `{}`; with `--dialect {}` it has no error",
                dialect.name(),
                chosen.name()
            ));
            return None;
        }
        let is_surprise = match (notation, chosen) {
            _ if chosen == dialect => false,
            (_, Dialect::Paper) => sexprs(&reading.units).any(holds_blank),
            (Notation::MExpressions, Dialect::Roots) => true,
            (Notation::Forms, _) => sexprs(&reading.units).any(shows_common_lisp),
            _ => false,
        };
        let surprise = Diagnostic::warning()
            .with_message(format!("this program is read as `{}`", chosen.name()))
            .with_labels(error.labels.iter().take(1).cloned().collect())
            .with_note(format!("it looks like `{}`, but there: {}", dialect.name(), error.message))
            .with_note(how_to_choose(dialect));
        *refused = reading;
        is_surprise.then_some(surprise)
    }

    /// Whether forms have commas nearly everywhere, so that a blank in a name is a slip in `paper`.
    fn lacks_a_comma(&self, units: &[Unit]) -> bool {
        const COMMAS_TO_A_SLIP: usize = 4;
        let slips = sexprs(units).filter(|sexpr| holds_blank(sexpr)).count();
        let most = self.first_text().matches(',').count() / COMMAS_TO_A_SLIP;
        (units[0].notation, units[0].dialect) == PAPER_FORMS && (1..=most).contains(&slips)
    }

    /// Warns if a program that was accepted would be accepted with another meaning too.
    fn rival(&mut self, units: &[Unit], options: &Options) -> Option<Diagnostic> {
        let Unit { notation, dialect, .. } = *units.first().filter(|first| first.is_guessed)?;
        let (span, difference, rival) = match dialect {
            Dialect::Paper => {
                let difference = "one symbol in `paper`, and several in `lisp15`";
                (find(units, holds_blank)?, difference, (notation, Dialect::Lisp15))
            }
            Dialect::Lisp15 if notation == Notation::Deck => {
                let Item::Doublet { function, span, .. } = units[0].items.first()? else {
                    return None;
                };
                let difference = "a doublet in `lisp15`, and two forms in `roots`";
                (function.elements().map(|_| *span)?, difference, (Notation::Forms, Dialect::Roots))
            }
            Dialect::Lisp15 => return None,
            Dialect::Roots => {
                let is_false_friend =
                    |it: &Sexpr| it.head_name().is_some_and(|head| FALSE_FRIENDS.contains(&head));
                let span = find(units, is_false_friend)?;
                let is_modern = sexprs(units).any(shows_common_lisp)
                    || self.text_at(span).contains(char::is_lowercase);
                let difference = "this function is not the same in `roots` and in `lisp15`";
                ((!is_modern).then_some(span)?, difference, (notation, Dialect::Lisp15))
            }
        };
        self.clean(rival, options)?;
        let message = format!(
            "this program is read as `{}`, but would also run as `{}`",
            dialect.name(),
            rival.1.name()
        );
        Some(warning(message, span, difference).with_note(how_to_choose(rival.1)))
    }

    fn first_text(&self) -> &str {
        let first = self.inputs.files.iter().chain(&self.inputs.expressions).next();
        first.and_then(|&file| self.sources.get(file).ok()).map_or("", |file| file.source())
    }

    fn text_at(&self, span: Span) -> &str {
        let file = self.sources.get(span.file as usize).ok();
        file.and_then(|it| it.source().get(span.start as usize..span.end as usize)).unwrap_or("")
    }
}

const PAPER_M_EXPRESSIONS: Way = (Notation::MExpressions, Dialect::Paper);
const PAPER_FORMS: Way = (Notation::Forms, Dialect::Paper);

/// The ways to read a text that looks as if it were in `notation`, the likeliest first.
fn ways_like(notation: Notation) -> &'static [Way] {
    use Dialect::{Lisp15, Roots};
    use Notation::{Deck, Forms, MExpressions};
    match notation {
        MExpressions => &[PAPER_M_EXPRESSIONS, (MExpressions, Lisp15), (MExpressions, Roots)],
        Forms | Deck => &[(Forms, Roots), (Forms, Lisp15), (Deck, Lisp15), PAPER_FORMS],
    }
}

fn how_to_choose(other: Dialect) -> String {
    format!(
        "`--dialect {other}`, or a first-line comment `dialect: {other}`, chooses that; \
         naming either dialect ends this warning",
        other = other.name()
    )
}

fn holds_blank(sexpr: &Sexpr) -> bool {
    matches!(&sexpr.kind, Kind::Symbol(name) if name.trim().contains(' '))
}

fn shows_common_lisp(sexpr: &Sexpr) -> bool {
    sexpr.name() == Some("DEFUN") || sexpr.is_builtin("QUOTE") || sexpr.is_builtin("FUNCTION")
}

/// Every S-expression of the program, in the order of the text.
fn sexprs(units: &[Unit]) -> impl Iterator<Item = &Sexpr> {
    let outermost = units.iter().flat_map(|unit| &unit.items).flat_map(|item| match item {
        Item::Form(form) => vec![form],
        Item::Doublet { function, arguments, .. } => vec![function, arguments],
    });
    outermost.flat_map(Sexpr::descendants)
}

/// Where the first S-expression stands of which `holds` is true.
fn find(units: &[Unit], holds: impl Fn(&Sexpr) -> bool) -> Option<Span> {
    sexprs(units).find(|sexpr| holds(sexpr)).map(|sexpr| sexpr.span)
}
