//! The text form of the IR.

use std::collections::HashMap;
use std::fmt::{self, Write};

use super::constant::Constant;
use super::function::{Block, Entry, Function, Representation};
use super::ids::{SiteId, Value};
use super::instruction::{Callee, Exit, Instruction, Op, Operand, Terminator, Test};
use super::kinds::Kinds;
use super::program::Program;
use crate::forms::{FunctionId, Origin};

/// How many characters of a constant list are shown.
const CONSTANT_WIDTH: usize = 48;

/// A line of text, and the site that it serves.
type Line = (String, Option<SiteId>);

impl Program {
    /// The functions in the order of the output: the user's first, each with its helpers.
    pub fn output_order(&self) -> Vec<FunctionId> {
        let mut ids = self.function_ids();
        ids.sort_by_key(|&id| {
            let family = &self[self[id].family];
            // The library is sorted by name, since an edit may change the order of first use.
            let library_name = (family.origin == Origin::Library).then_some(&family.name);
            (library_name, self[id].family, id)
        });
        ids
    }

    /// A name for each function that no other has: helpers are numbered within their family.
    pub fn function_titles(&self) -> HashMap<FunctionId, String> {
        let mut counts: HashMap<String, usize> = HashMap::new();
        let titles = self.output_order().into_iter().map(|id| {
            let function = &self[id];
            let mut title = function.name.to_string();
            if function.origin == Origin::Item {
                title.insert_str(0, "item.");
            }
            if let Some(role) = &function.role {
                title = format!("{title}.{role}");
            }
            (id, numbered(title, &mut counts))
        });
        titles.collect()
    }

    /// The lines of each function, with the site that each line serves.
    pub fn lines(&self) -> Vec<(FunctionId, Vec<Line>)> {
        let titles = self.function_titles();
        let lines = |id| (id, Printer::new(self, &titles, id).function());
        self.output_order().into_iter().map(lines).collect()
    }

    /// A constant as an S-expression, cut short if it is long.
    pub fn constant_text(&self, constant: Constant) -> String {
        let mut text = String::new();
        self.write_constant(&mut text, constant);
        if text.len() > CONSTANT_WIDTH {
            text = text.chars().take(CONSTANT_WIDTH).chain("...".chars()).collect();
        }
        text
    }

    fn write_constant(&self, text: &mut String, constant: Constant) {
        match constant {
            _ if text.len() > CONSTANT_WIDTH => {}
            Constant::Symbol(symbol) => text.push_str(self.constants.name(symbol)),
            Constant::Integer(integer) => text.push_str(&integer.to_string()),
            Constant::Float(word) => text.push_str(&crate::syntax::print_float(word)),
            Constant::Closure(id) => text.push_str(&format!("(FUNCTION {})", self[id].name)),
            Constant::Code(id) => text.push_str(&format!("(CODE {})", self[id].name)),
            Constant::Address(id) => text.push_str(&format!("(LOCATION {})", self[id].name)),
            Constant::List(id) => {
                let list = self.constants.list(id);
                for (index, &element) in list.elements.iter().take(CONSTANT_WIDTH).enumerate() {
                    text.push(if index == 0 { '(' } else { ' ' });
                    self.write_constant(text, element);
                }
                if list.tail != Constant::NIL {
                    text.push_str(" . ");
                    self.write_constant(text, list.tail);
                }
                text.push(')');
            }
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (_, lines)) in self.lines().iter().enumerate() {
            if index > 0 {
                formatter.write_char('\n')?;
            }
            lines.iter().try_for_each(|(line, _)| writeln!(formatter, "{line}"))?;
        }
        Ok(())
    }
}

/// The name itself the first time, and `name.2`, `name.3`… after that.
fn numbered(name: String, counts: &mut HashMap<String, usize>) -> String {
    let count = counts.entry(name.clone()).or_default();
    *count += 1;
    if *count == 1 { name } else { format!("{name}.{count}") }
}

struct Printer<'a> {
    program: &'a Program,
    titles: &'a HashMap<FunctionId, String>,
    id: FunctionId,
    names: HashMap<Value, String>,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, titles: &'a HashMap<FunctionId, String>, id: FunctionId) -> Self {
        let function = &program[id];
        let mut counts = HashMap::new();
        let mut temporaries = 0..;
        let names = function.blocks.iter().flat_map(Block::definitions).map(|value| {
            let name = match function.name_of(value) {
                Some(name) => name.to_lowercase(),
                None => format!("t{}", temporaries.next().unwrap_or(0)),
            };
            let mark = match function.representation(value) {
                Representation::Pointer => "",
                Representation::Raw => "#",
                Representation::RawFloat => "~",
            };
            (value, format!("{mark}{}", numbered(name, &mut counts)))
        });
        Self { program, titles, id, names: names.collect() }
    }

    fn function(&self) -> Vec<Line> {
        let function: &Function = &self.program[self.id];
        let mut lines = Vec::new();
        for (index, block) in function.blocks.iter().enumerate() {
            let parameters: Vec<Operand> = block.parameters.iter().map(|&p| p.into()).collect();
            let parameters = self.operands(&parameters);
            let heading = match index {
                0 => format!("{} {}({parameters}):", keyword(function), self.title(self.id)),
                _ if parameters.is_empty() => format!("  b{index}:"),
                _ => format!("  b{index}({parameters}):"),
            };
            lines.push((heading, None));
            let instructions = block.instructions.iter();
            let texts = instructions.map(|each| (self.instruction(each), each.site));
            let last = (self.terminator(&block.terminator), block.terminator.site);
            for (text, site) in texts.chain([last]) {
                lines.push((format!("    {}", text.trim_end()), Some(site)));
            }
        }
        lines
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let operands = self.operands(&instruction.operands);
        let global = |id| self.operand(Operand::Shared(id));
        let text = match instruction.op {
            Op::Copy => operands,
            Op::Check { allowed, fault, .. } => {
                format!("check {operands} is {allowed} else {fault:?}")
            }
            Op::AsCell => format!("as-cell {operands}"),
            Op::Car => format!("car {operands}"),
            Op::Cdr => format!("cdr {operands}"),
            Op::SetCar => format!("set-car {operands}"),
            Op::SetCdr => format!("set-cdr {operands}"),
            Op::Cons => format!("cons {operands}"),
            Op::Load(id) => format!("load {}", global(id)),
            Op::Store(id) => format!("store {}, {operands}", global(id)),
            Op::Closure(id) => format!("closure {}({operands})", self.title(id)),
            Op::Arithmetic(operator) => format!("{} {operands}", operator.name().to_lowercase()),
            Op::Integer(operator, hazards) => {
                let check = if hazards.fails { " checked" } else { "" };
                format!("#{} {operands}{check}", operator.name().to_lowercase())
            }
            Op::Box { small: true, .. } => format!("box {operands} small"),
            Op::Box { signed, .. } => {
                format!("box {operands}{}", if signed { " signed" } else { "" })
            }
            Op::Float(operator) => format!("~{} {operands}", operator.name().to_lowercase()),
            Op::ToFloat => format!("to-float {operands}"),
            Op::BoxFloat => format!("box-float {operands}"),
            Op::Unbox => format!("unbox {operands}"),
            Op::Quick(id) => format!("quick {} {operands}", self.program[id].symbol),
            Op::Call(callee) => format!("call {}", self.call(callee, &instruction.operands)),
            Op::StartList(id) => format!("start-list {}", global(id)),
            Op::AppendToList(id) => format!("append-to-list {}, {operands}", global(id)),
            Op::FinishList(id) => format!("finish-list {}, {operands}", global(id)),
            Op::NextCell(id) => format!("next-cell {}, {operands}", global(id)),
            Op::Save => format!("SAVE {operands}"),
            Op::Unsave => format!("UNSAVE {operands}"),
        };
        match instruction.result {
            Some(result) => format!("{} = {text}", self.operand(result.into())),
            None => text,
        }
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        let operands = self.operands(&terminator.operands);
        match terminator.exit {
            Exit::Jump(target) if operands.is_empty() => format!("jump b{}", target.0),
            Exit::Jump(target) => format!("jump b{}({operands})", target.0),
            Exit::Branch(test, [yes, no]) => {
                format!("if {} then b{} else b{}", self.test(test, &operands), yes.0, no.0)
            }
            Exit::Return => format!("return {operands}"),
            Exit::TailCall(callee) => {
                format!("tail-call {}", self.call(callee, &terminator.operands))
            }
            Exit::Unreachable => "unreachable".to_owned(),
            Exit::Fail(fault) => format!("fail {fault:?} {operands}"),
        }
    }

    fn test(&self, test: Test, operands: &str) -> String {
        let symbol = |id| self.operand(Constant::Symbol(id).into());
        match test {
            Test::Is { kinds, .. }
                if kinds.overlaps(Kinds::CELL) && !kinds.is_within(Kinds::CELL | Kinds::NIL) =>
            {
                format!("{operands} is not {}", Kinds::ANY - kinds)
            }
            Test::Is { kinds, .. } => format!("{operands} is {kinds}"),
            Test::Takes(count) => format!("{operands} takes {count}"),
            Test::AtMost(id) => format!("{operands} at-most {}", symbol(id)),
            Test::AtLeast(id) => format!("{operands} at-least {}", symbol(id)),
            Test::Eq => format!("eq {operands}"),
            Test::Eql => format!("eql {operands}"),
            Test::Same => format!("same {operands}"),
            Test::NumberEqual => format!("equal {operands}"),
            Test::Less => format!("less {operands}"),
            Test::Greater => format!("greater {operands}"),
            Test::IntegerEqual => format!("#equal {operands}"),
            Test::IntegerLess => format!("#less {operands}"),
            Test::FloatEqual => format!("~equal {operands}"),
            Test::FloatLess => format!("~less {operands}"),
        }
    }

    fn call(&self, callee: Callee, operands: &[Operand]) -> String {
        let (name, arguments) = match (callee, operands) {
            (Callee::Function(id), _) => (self.title(id).to_owned(), operands),
            (Callee::Routine(id), _) => (self.program[id].symbol.to_string(), operands),
            (Callee::Closure, [arguments @ .., closure]) => (self.operand(*closure), arguments),
            (Callee::Closure, []) => ("?".to_owned(), operands),
        };
        format!("{name}({})", self.operands(arguments))
    }

    fn title(&self, id: FunctionId) -> &str {
        self.titles.get(&id).map_or("?", String::as_str)
    }

    fn operands(&self, operands: &[Operand]) -> String {
        operands.iter().map(|&operand| self.operand(operand)).collect::<Vec<_>>().join(", ")
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Value(value) => self.names.get(&value).cloned().unwrap_or("?".into()),
            Operand::Shared(id) => format!("@{}", self.program[id].name.to_lowercase()),
            Operand::Constant(Constant::Code(id)) => format!("&{}", self.title(id)),
            Operand::Constant(Constant::Closure(id)) => format!("#'{}", self.title(id)),
            Operand::Constant(Constant::Address(id)) => {
                format!("&{}", self.operand(Operand::Shared(id)))
            }
            Operand::Constant(constant @ (Constant::Integer(_) | Constant::Float(_))) => {
                self.program.constant_text(constant)
            }
            Operand::Constant(constant) => format!("'{}", self.program.constant_text(constant)),
        }
    }
}

fn keyword(function: &Function) -> &'static str {
    match function.entry {
        Entry::Direct | Entry::Unused | Entry::Item => "function",
        Entry::Closure => "closure",
        Entry::Export(_) => "export",
    }
}
