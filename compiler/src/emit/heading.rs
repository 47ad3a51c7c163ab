//! The remarks at the head of a routine: what it is, and the LISP that it came from.

use std::collections::{BTreeSet, HashMap};

use super::card::{Cards, REMARK_COLUMNS, push_printable};
use super::contract;
use super::names::Names;
use super::outline::Heading;
use super::owners::Owners;
use super::remarks::in_words;
use crate::backend::instruction::{Place, Routine};
use crate::ir::{Constant, Entry, Function, FunctionId, GlobalId, Operand, Origin, Program, Role};
use crate::{Sources, Span};

/// A longer source is cut short. It is then mostly data.
const MOST_CARDS: usize = 80;

pub struct Headings<'a> {
    program: &'a Program,
    sources: &'a Sources,
    owners: &'a Owners,
    titles: HashMap<FunctionId, String>,
    /// The functions that are to have a heading although they have no routine, the last first.
    copied: Vec<FunctionId>,
    /// The family of the last heading.
    family: Option<FunctionId>,
}

impl<'a> Headings<'a> {
    pub fn new(program: &'a Program, sources: &'a Sources, owners: &'a Owners) -> Self {
        let is_copied = |&id: &FunctionId| {
            let function = &program[id];
            function.origin == Origin::User && function.role.is_none() && function.blocks.is_empty()
        };
        let ids = (0..program.functions.len() as u32).map(FunctionId);
        let copied = ids.filter(is_copied).rev().collect();
        Self { program, sources, owners, titles: titles(program), copied, family: None }
    }

    pub fn of_routine(&mut self, cards: &mut Cards, names: &Names, routine: &Routine) {
        let function = &self.program[routine.function];
        while let Some(id) = self.copied.pop_if(|id| *id <= function.family) {
            self.of_copied(cards, id);
        }
        if let Some(role) = &function.role {
            if self.family != Some(function.family) {
                self.of_copied(cards, function.family);
            }
            cards.heading(Heading::Helper(self.titles[&routine.function].clone()));
            paragraph(cards, &purpose(function, role));
        } else {
            self.family = Some(function.family);
            cards.heading(Heading::Of(self.owners.of(routine.function)));
        }
        if !matches!(function.role, Some(Role::Export | Role::Closure | Role::Body(_))) {
            source(cards, self.sources, function.span);
        }
        for note in notes(self.program, function, names) {
            paragraph(cards, &note);
        }
        if let Some(contract) = &routine.contract {
            paragraph(cards, &contract::describe(function, contract, names));
        }
        if function.entry == Entry::Unused {
            cards.remark("NOTHING IN THIS PROGRAM CALLS IT");
        }
        cards.gap();
    }

    pub fn finish(mut self, cards: &mut Cards) {
        while let Some(id) = self.copied.pop() {
            self.of_copied(cards, id);
        }
    }

    fn of_copied(&mut self, cards: &mut Cards, id: FunctionId) {
        self.family = Some(id);
        cards.heading(Heading::Of(self.owners.of(id)));
        source(cards, self.sources, self.program[id].span);
        cards.remark("IT HAS NO ROUTINE. WHERE IT IS NEEDED, ITS CODE IS COPIED");
    }
}

/// The titles of the IR, but those of items lack the numbers that a new item would change.
fn titles(program: &Program) -> HashMap<FunctionId, String> {
    let mut titles = program.function_titles();
    for (&id, title) in &mut titles {
        if program[program[id].family].origin == Origin::Item
            && let Some((unnumbered, number)) = title.rsplit_once('.')
            && number.parse::<u32>().is_ok()
        {
            title.truncate(unnumbered.len());
        }
    }
    titles
}

fn purpose(helper: &Function, role: &Role) -> String {
    let name = &helper.name;
    match role {
        Role::Lambda => "A LAMBDA IN THE TEXT ABOVE".into(),
        Role::Label(local) => format!("THE LOCAL FUNCTION {local}"),
        Role::Export => format!("THE ENTRY POINT BY WHICH MACHINE LANGUAGE CALLS {name}"),
        Role::Closure => format!("THE ENTRY POINT BY WHICH A CLOSURE CALLS {name}"),
        Role::For(_) => format!("A COPY OF {name} THAT KNOWS WHICH FUNCTION IT WAS GIVEN"),
        Role::Body(_) => format!(
            "THE REST OF {name}, AFTER ITS FIRST TESTS. A RECURSIVE CALL MAKES THOSE TESTS \
             ITSELF, AND COMES HERE ONLY IF IT MUST"
        ),
    }
}

/// What the optimiser has made of a routine's variables.
fn notes(program: &Program, function: &Function, names: &Names) -> Vec<String> {
    let (mut invariants, mut lists) = (BTreeSet::new(), BTreeSet::new());
    for operand in function.blocks.iter().flat_map(|block| block.operands()) {
        match operand {
            Operand::Shared(global) => invariants.insert(global),
            Operand::Constant(Constant::Address(global)) => lists.insert(global),
            _ => continue,
        };
    }
    let labelled = |global: GlobalId| {
        Some((in_words(&program[global].name), names.place(Place::Global(global))?))
    };
    let invariants = invariants
        .into_iter()
        .filter_map(labelled)
        .map(|(name, label)| format!("THE RECURSION NEVER CHANGES {name}, SO IT STAYS IN {label}"));
    let lists = lists.into_iter().filter_map(labelled).map(|(_, label)| {
        format!(
            "A LOOP BUILDS THE NEW LIST FROM THE FRONT, CELL BY CELL. AT FIRST THE LAST CELL IS \
             THE WORD {label}, WHOSE CDR THUS BECOMES THE NEW LIST"
        )
    });
    invariants.chain(lists).collect()
}

fn paragraph(cards: &mut Cards, text: &str) {
    let mut printable = String::new();
    push_printable(&mut printable, text);
    wrap(&printable, 0).iter().for_each(|card| cards.remark(card));
}

/// Comments are left out, so that editing one changes no card.
fn source(cards: &mut Cards, sources: &Sources, span: Span) {
    const DIGRAPHS: [(&str, &str); 8] = [
        ("->", "→"),
        ("=>", "⊃"),
        ("/\\", "∧"),
        ("\\/", "∨"),
        ("!=", "≠"),
        ("<=", "≤"),
        (">=", "≥"),
        (":=", "="),
    ];
    // The 704 has no angle brackets, in which a pattern of the library holds its blanks.
    const BLANKS: [(&str, &str); 3] = [("<N>", "N"), ("<ARGS>", "A1 ... AN"), ("<EACH>", "EACH-N")];
    let text = span.text(sources);
    let is_m_expression = text.find(['[', ';']).is_some_and(|first| text[first..].starts_with('['));
    let limit = cards.count + MOST_CARDS;
    for line in text.lines() {
        let mut line = line
            .split(if is_m_expression { '#' } else { ';' })
            .next()
            .unwrap_or_default()
            .to_owned();
        for (digraph, character) in &DIGRAPHS[if is_m_expression { 0 } else { 4 }..] {
            line = line.replace(digraph, character);
        }
        if text.starts_with("(DEFUN %") {
            line = BLANKS.iter().fold(line, |line, (blank, words)| line.replace(blank, words));
        }
        let mut printable = String::new();
        push_printable(&mut printable, &line);
        let indent = (line.len() - line.trim_start().len()).min(REMARK_COLUMNS / 3);
        for card in wrap(&printable, indent) {
            if cards.count == limit {
                return cards.remark("...");
            }
            cards.remark(&card);
        }
    }
}

/// Fills cards with the words of a line, indenting those after the first a little more.
fn wrap(line: &str, indent: usize) -> Vec<String> {
    let mut cards: Vec<String> = Vec::new();
    let room = REMARK_COLUMNS - indent - 4;
    let pieces = line.split_whitespace().flat_map(|word| word.as_bytes().chunks(room));
    for piece in pieces.map(String::from_utf8_lossy) {
        match cards.last_mut() {
            Some(card) if card.len() + piece.len() < REMARK_COLUMNS => {
                *card = format!("{card} {piece}")
            }
            Some(_) => cards.push(format!("{:indent$}    {piece}", "")),
            None => cards.push(format!("{:indent$}{piece}", "")),
        }
    }
    cards
}
