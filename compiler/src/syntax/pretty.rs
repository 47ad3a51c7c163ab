//! Lays a program out as indented S-expressions that read back as the same program.

use std::collections::HashSet;

use super::comments::is_word_character;
use super::item::{Item, LIBRARY_PREFIX};
use super::literals::enclosed;
use super::sexpr::{Kind, Sexpr};
use super::{number, print};
use crate::dialect::Dialect;
use crate::stack::with_stack;

/// The items of one file as S-expressions, under a comment that names their dialect.
pub fn pretty(items: &[Item], dialect: Dialect) -> String {
    let text = format!("; dialect: {}\n", dialect.name());
    let mut page = Page { text, dialect, bound: HashSet::new() };
    for item in items {
        if let Item::Form(form) = item {
            note_bound_names(form, &mut page.bound);
        }
    }
    let mut after_long_item = true;
    for item in items {
        let start = page.text.len();
        match item {
            Item::Form(form) => page.write(form, 0),
            Item::Doublet { function, arguments, .. } => {
                page.write(function, 0);
                page.text.push(' ');
                page.write_list(arguments, 0);
            }
        }
        let is_long = page.text[start..].contains('\n');
        if is_long || after_long_item {
            page.text.insert(start, '\n');
        }
        page.text.push('\n');
        after_long_item = is_long;
    }
    if items.iter().any(|item| matches!(item, Item::Doublet { .. })) {
        page.text.push_str("STOP\n");
    }
    page.text
}

/// Columns 73 to 80 of a deck would be taken for a sequence number.
const WIDTH: usize = 72;
/// Deeper lists than this are no longer indented further.
const MAX_INDENT: usize = 48;

struct Page<'a> {
    text: String,
    dialect: Dialect,
    /// The names that the program defines or binds. A `Builtin` of such a name needs its prefix.
    bound: HashSet<&'a str>,
}

impl Page<'_> {
    /// Writes an S-expression after which `closers` characters follow on the same line.
    fn write(&mut self, sexpr: &Sexpr, closers: usize) {
        let room = WIDTH.saturating_sub(self.column() + closers);
        let flat = has_at_most(sexpr, &mut room.clone()).then(|| self.flat(sexpr));
        match (&sexpr.kind, flat.filter(|flat| flat.chars().count() <= room)) {
            (_, Some(flat)) => self.text.push_str(&flat),
            _ if sexpr.literal().is_some() => self.text.push_str(&self.flat(sexpr)),
            (Kind::List(elements, tail), None) => {
                with_stack(|| self.write_broken(elements, tail.as_deref(), closers));
            }
            (_, None) => self.text.push_str(&self.spell(sexpr)),
        }
    }

    /// Writes a list of parameters or arguments, which is `()` when empty.
    fn write_list(&mut self, list: &Sexpr, closers: usize) {
        if list.is_nil() { self.text.push_str("()") } else { self.write(list, closers) }
    }

    fn write_broken(&mut self, elements: &[Sexpr], tail: Option<&Sexpr>, closers: usize) {
        let margin = self.column();
        // How many elements share the first line, and where the others start.
        let (on_first_line, indent) = match elements[0].name() {
            Some("DEFUN") => (3, margin + 2),
            Some("LAMBDA" | "LABEL" | "PROG" | "LET" | "LET*") => (2, margin + 2),
            Some(name) if name.len() <= 8 && margin < MAX_INDENT / 2 => {
                (2, margin + 1 + self.spell(&elements[0]).chars().count() + self.separator().len())
            }
            Some(_) => (1, margin + 2),
            None => (1, margin + 1),
        };
        let is_atom = |element: &Sexpr| !matches!(element.kind, Kind::List(..));
        let only_atoms = elements.iter().all(is_atom);
        self.text.push('(');
        for (index, element) in elements.iter().enumerate() {
            let closers = if index + 1 == elements.len() { closers + 1 } else { 1 };
            if index > 0 {
                let fits = || self.column() + self.flat(element).len() + closers + 2 <= WIDTH;
                if index < on_first_line || only_atoms && fits() {
                    self.text.push_str(self.separator());
                } else {
                    self.text.push_str(self.separator().trim_end());
                    self.text.push('\n');
                    self.text.push_str(&" ".repeat(indent.min(MAX_INDENT)));
                }
            }
            self.write(element, closers);
        }
        if let Some(tail) = tail {
            self.text.push_str(&format!(" . {}", self.flat(tail)));
        }
        self.text.push(')');
    }

    fn flat(&self, sexpr: &Sexpr) -> String {
        let mut text = String::new();
        print::write(sexpr, self.dialect, &mut text, &|atom| self.spell(atom));
        text
    }

    fn spell(&self, atom: &Sexpr) -> String {
        match &atom.kind {
            Kind::Builtin(name) if self.bound.contains(&**name) || is_template_mark(name) => {
                format!("{LIBRARY_PREFIX}{name}")
            }
            Kind::Integer(value) => value.to_string(),
            Kind::Float(word) => exact_float(*word),
            _ => self.spell_name(atom.name().unwrap_or_default()),
        }
    }

    fn spell_name(&self, name: &str) -> String {
        if self.dialect == Dialect::Roots && print::needs_bars(name) {
            return enclosed(name, '|');
        }
        let allowed = |character: char| match (character, self.dialect) {
            (' ', Dialect::Paper) => name.split(' ').all(|word| !word.is_empty()),
            ('.', Dialect::Roots) => name.contains(|other| other != '.'),
            _ => is_word_character(character) && !"|\\".contains(character),
        };
        let is_plain = name.chars().all(allowed)
            && !name.split(' ').any(|word| word.starts_with('#') || word.starts_with("$$"))
            && number::parse(name, self.dialect).is_none();
        match "$/*=+-".chars().chain('A'..='Z').find(|&delimiter| !name.contains(delimiter)) {
            Some(delimiter) if !is_plain => format!("$${delimiter}{name}{delimiter}"),
            _ => name.to_owned(),
        }
    }

    fn separator(&self) -> &'static str {
        print::separator(self.dialect)
    }

    fn column(&self) -> usize {
        self.text.chars().rev().take_while(|&character| character != '\n').take(WIDTH).count()
    }
}

/// The heads of backquote and its commas, which no plain symbol can stand for.
fn is_template_mark(name: &str) -> bool {
    matches!(name, "BACKQUOTE" | "COMMA" | "COMMA-AT")
}

/// The shortest numeral, of seven digits or more, that reads back as the same word.
fn exact_float(word: u64) -> String {
    let reads_back = |text: &String| text.parse().ok().and_then(number::float_word) == Some(word);
    let shortest = (7..10).map(|digits| print::float_text(word, digits)).find(reads_back);
    shortest.unwrap_or_else(|| print::float_text(word, 10))
}

/// Whether the S-expression has no more parts than `budget`, found without visiting more.
fn has_at_most(sexpr: &Sexpr, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else { return false };
    *budget = left;
    match &sexpr.kind {
        Kind::List(elements, _) => elements.iter().all(|element| has_at_most(element, budget)),
        _ => true,
    }
}

fn note_bound_names<'a>(form: &'a Sexpr, bound: &mut HashSet<&'a str>) {
    let mut pending = vec![form];
    while let Some(form) = pending.pop() {
        let Some([head, rest @ ..]) = form.elements() else { continue };
        let binders = match head.name() {
            Some("DEFUN") => 2,
            Some("LAMBDA" | "LABEL" | "PROG" | "SETQ" | "LET" | "LET*") => 1,
            _ => 0,
        };
        for binder in rest.iter().take(binders) {
            let names = binder.elements().unwrap_or(std::slice::from_ref(binder));
            bound.extend(names.iter().filter_map(Sexpr::name));
        }
        pending.push(head);
        pending.extend(rest);
    }
}
