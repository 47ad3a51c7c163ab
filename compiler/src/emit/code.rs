//! The cards of one routine.

use std::collections::{HashMap, HashSet};

use emu704::Op;

use super::names::Names;
use super::remarks::Remarks;
use super::text::Text;
use crate::backend::instruction::{Field, Instruction, Label, Line, Place, Routine};
use crate::ir::{Entry, Program};

/// `number` is the routine's index.
pub fn routine(
    text: &mut Text,
    program: &Program,
    names: &mut Names,
    number: usize,
    routine: &Routine,
) {
    let function = &program[routine.function];
    if function.entry == Entry::Closure {
        let arity = function.parameters().len() - 1;
        text.code.card("", "PZE", &format!("0,0,{arity}"), "ITS NUMBER OF ARGUMENTS");
    }
    let (card_labels, labels) = name_labels(names, routine);
    let fields = Fields { program, names, labels };
    let remarks = Remarks::new(program, function);
    let instructions = routine.lines.iter().filter_map(|line| match line {
        Line::Instruction(instruction) => Some(instruction),
        Line::Label(_) => None,
    });
    let mut follows_division = false;
    for (instruction, label) in instructions.zip(&card_labels) {
        if std::mem::replace(&mut follows_division, instruction.op == Op::Dvp)
            && matches!(instruction.op, Op::Sto | Op::Stz)
        {
            text.code.card("", "NOP", "", "SAP WOULD FLAG A STORE HERE");
        }
        text.instructions.push((text.code.count, number, *instruction));
        let remark = remarks.text(instruction.remark);
        text.code.card(label, instruction.op.mnemonic(), &fields.of(instruction), &remark);
    }
}

/// The label of each instruction, and the name of each label. Only those in use are numbered.
fn name_labels(names: &mut Names, routine: &Routine) -> (Vec<String>, HashMap<Label, String>) {
    let targets = routine.lines.iter().filter_map(|line| match line {
        Line::Instruction(instruction) => instruction.target(),
        Line::Label(_) => None,
    });
    let used: HashSet<Label> = targets.collect();
    let (mut card_labels, mut labels) = (Vec::new(), HashMap::new());
    let mut current = names.function(routine.function).to_owned();
    for line in &routine.lines {
        match line {
            Line::Instruction(_) => card_labels.push(std::mem::take(&mut current)),
            Line::Label(label) if used.contains(label) => {
                if current.is_empty() {
                    current = names.local(routine.function);
                }
                labels.insert(*label, current.clone());
            }
            Line::Label(_) => {}
        }
    }
    (card_labels, labels)
}

struct Fields<'a> {
    program: &'a Program,
    names: &'a Names,
    labels: HashMap<Label, String>,
}

impl Fields<'_> {
    fn of(&self, instruction: &Instruction) -> String {
        let address = self.field(instruction.address);
        match (instruction.tag, instruction.decrement) {
            (0, Field::Absent) if !instruction.op.demands().tag => address,
            (tag, Field::Absent) => format!("{address},{tag}"),
            (tag, decrement) => format!("{address},{tag},{}", self.field(decrement)),
        }
    }

    fn field(&self, field: Field) -> String {
        let names = self.names;
        match field {
            Field::Absent => String::new(),
            Field::Number(number) => number.to_string(),
            Field::Label(label) => self.labels[&label].clone(),
            Field::Here(0) => "*".into(),
            Field::Here(offset) => format!("*{offset:+}"),
            Field::Function(id) => names.function(id).into(),
            Field::Routine(id) => self.program[id].symbol.to_string(),
            Field::Runtime(symbol) => symbol.into(),
            Field::Complement(symbol) => format!("-{symbol}"),
            Field::Word(word) => names.word(word),
            Field::Pointer(constant, offset) => names.pointer(constant, offset.into()),
            Field::Place(Place::Slot(0)) => "PDL".into(),
            Field::Place(Place::Slot(slot)) => format!("PDL{slot:+}"),
            Field::Place(Place::Argument(number)) => format!("ARG{number}"),
            Field::Place(Place::Under(_)) => "0".into(),
            Field::Place(place) => names.place(place).unwrap_or_default().into(),
        }
    }
}
