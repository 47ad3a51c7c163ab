//! Puts an instruction's remark into words, naming each value by the LISP that makes it.

use std::collections::{HashMap, HashSet};

use crate::backend::instruction::Remark;
use crate::ir::{
    Callee, Constant, Entry, Exit, Function, FunctionId, Instruction, Op, Operand, Program, Role,
    Value,
};
use crate::names::is_private;

/// A longer description has dots for its arguments.
const LONGEST: usize = 24;

/// How many calls deep a description goes.
const DEPTH: u32 = 3;

/// A variable's name. One that the compiler or the library made up says what it holds, so
/// `%LAST-CELL` is `THE LAST CELL`.
pub fn in_words(name: &str) -> String {
    name.strip_prefix('%')
        .map_or(name.to_owned(), |words| format!("THE {}", words.replace('-', " ")))
}

pub struct Remarks<'a> {
    program: &'a Program,
    function: &'a Function,
    definitions: Vec<Option<&'a Instruction>>,
    /// For each parameter with which a loop goes down a list, that list.
    lists: HashMap<Value, Operand>,
}

impl<'a> Remarks<'a> {
    pub fn new(program: &'a Program, function: &'a Function) -> Self {
        let mut definitions = function.definitions();
        // Where a call meets the base case that was copied from it, the value is still the call's.
        for block in &function.blocks {
            let Exit::Jump(target) = block.terminator.exit else { continue };
            for (parameter, argument) in
                function[target].parameters.iter().zip(&block.terminator.operands)
            {
                let made = argument.as_value().and_then(|value| definitions[value.index()]);
                let is_body = |id: FunctionId| matches!(program[id].role, Some(Role::Body(_)));
                if made.is_some_and(
                    |made| matches!(made.op, Op::Call(Callee::Function(id)) if is_body(id)),
                ) {
                    definitions[parameter.index()] = made;
                }
            }
        }
        Self { program, function, lists: walked_lists(function, &definitions), definitions }
    }

    pub fn text(&self, remark: Remark) -> String {
        let mut pieces = remark.text.split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (piece, operand) in pieces.zip(remark.operands.into_iter().flatten()) {
            let (placeholder, after) = piece.split_once('}').unwrap_or_default();
            text += &self.describe(operand, DEPTH);
            if placeholder == "=" {
                text.extend(self.origin(operand).map(|origin| format!(" = {origin}")));
            }
            text += after;
        }
        text
    }

    /// How a variable of the program gets this value: `CDR(X)`.
    fn origin(&self, operand: Operand) -> Option<String> {
        let value = operand.as_value()?;
        let definition = (*self.definitions.get(value.index())?)?;
        let is_own = self.function.name_of(value).is_some_and(|name| !is_private(name));
        let origin = is_own.then(|| self.describe_result(definition, DEPTH))?;
        (origin != self.describe(operand, DEPTH)).then_some(origin)
    }

    fn describe(&self, operand: Operand, depth: u32) -> String {
        let value = match operand {
            Operand::Value(value) => value,
            Operand::Shared(global) => return in_words(&self.program[global].name),
            Operand::Constant(Constant::Address(_)) => {
                return "THE WORD THE NEW LIST HANGS FROM".into();
            }
            Operand::Constant(constant @ (Constant::Symbol(_) | Constant::List(_)))
                if constant != Constant::NIL =>
            {
                return format!("'{}", self.program.constant_text(constant));
            }
            Operand::Constant(Constant::Code(_)) => return "THE CODE OF A CLOSURE".into(),
            Operand::Constant(constant) => return self.program.constant_text(constant),
        };
        let Some(&definition) = self.definitions.get(value.index()) else {
            return "THE WAY BACK".into();
        };
        if let Some(name) = self.function.name_of(value) {
            return in_words(name);
        }
        let is_closure = self.function.entry == Entry::Closure
            && self.function.parameters().last() == Some(&value);
        match (definition, self.lists.get(&value)) {
            (Some(definition), _) => self.describe_result(definition, depth),
            (None, Some(_)) if depth == 0 => "THE REST".into(),
            (None, Some(&list)) => format!("THE REST OF {}", self.describe(list, 1.min(depth - 1))),
            (None, None) if is_closure => "THE CLOSURE".into(),
            (None, None) => "THE VALUE".into(),
        }
    }

    fn describe_result(&self, definition: &Instruction, depth: u32) -> String {
        let head: &str = match definition.op {
            Op::Copy | Op::AsCell | Op::Box { .. } | Op::BoxFloat | Op::Unbox => {
                return self.describe(definition.operands[0], depth);
            }
            Op::Load(global) => return in_words(&self.program[global].name),
            Op::ToFloat => "FLOAT",
            Op::Car => "CAR",
            Op::Cdr => "CDR",
            Op::Cons if matches!(definition.operands[0], Operand::Constant(Constant::Code(_))) => {
                return "THE NEW CLOSURE".into();
            }
            Op::Cons => "CONS",
            Op::Arithmetic(operator) | Op::Integer(operator, _) | Op::Float(operator) => {
                operator.name()
            }
            Op::Call(Callee::Function(id)) => &self.program[id].name,
            Op::Call(Callee::Routine(id)) | Op::Quick(id) => lisp_name(&self.program[id].symbol),
            _ => "APPLY",
        };
        let arguments = definition.operands.iter().take(LONGEST).filter(|_| depth > 0);
        let arguments: Vec<String> =
            arguments.map(|&each| self.describe(each, depth - 1)).collect();
        match format!("{head}({})", arguments.join(",")) {
            text if depth > 0 && text.len() <= LONGEST => text,
            _ => format!("{head}(...)"),
        }
    }
}

/// A parameter goes down a list if one edge gives it its own `CDR`. Another gives it the list.
fn walked_lists(
    function: &Function,
    definitions: &[Option<&Instruction>],
) -> HashMap<Value, Operand> {
    let operand_of = |result: Operand, op: Op| -> Option<Operand> {
        let made = definitions[result.as_value()?.index()]?;
        (made.op == op).then(|| made.operands[0])
    };
    let (mut walkers, mut lists) = (HashSet::new(), HashMap::new());
    for block in &function.blocks {
        let Exit::Jump(target) = block.terminator.exit else { continue };
        for (&parameter, &argument) in
            function[target].parameters.iter().zip(&block.terminator.operands)
        {
            let cell = operand_of(argument, Op::Cdr);
            let cell = cell.map(|cell| operand_of(cell, Op::AsCell).unwrap_or(cell));
            if cell == Some(Operand::from(parameter)) {
                walkers.insert(parameter);
            } else {
                lists.entry(parameter).or_insert(argument);
            }
        }
    }
    lists.retain(|parameter, _| walkers.contains(parameter));
    lists
}

/// What LISP calls a routine of the runtime.
fn lisp_name(symbol: &str) -> &str {
    match symbol.trim_matches(['(', ')']) {
        "PRNT" => "PRINT",
        "PRN1" => "PRIN1",
        "TERP" => "TERPRI",
        "GENS" => "GENSYM",
        "RCLM" => "RECLAIM",
        "CTCH" => "CATCH",
        "FLT" => "FLOAT",
        "SHFT" => "LEFTSHIFT",
        name => name,
    }
}
