//! Sorts the program's values into classes, so that two of different classes are never one cell.
//!
//! Values are of one class if either may be passed to the other, and then so are their `CAR`s and
//! their `CDR`s. That is Steensgaard's method. Inference follows values forwards; the classes tell
//! it what may reach a value in another way, as by `RPLACA` or a call of an unknown closure.

use super::classes::{Cells, Class, Classes, Half, Marks};
use crate::analysis::calls::CallGraph;
use crate::analysis::types::Type;
use crate::ir::{
    Callee, Constant, Entry, Exit, FunctionId, Instruction, Kinds, Op, Operand, Program, RoutineId,
    Storage,
};

pub struct Aliases {
    pub classes: Classes,
    /// What property lists hold, and what machine language sees.
    pub outside: Class,
    /// By function: the class of its result, which those of its values follow.
    functions: Vec<Class>,
    globals: Class,
    /// By constant list: the class of its first cell, which those of the others follow.
    lists: Vec<Class>,
}

impl Aliases {
    pub fn new(program: &Program) -> Self {
        let mut classes = Classes::default();
        let functions = program.functions.iter().map(|function| {
            classes.add(if function.blocks.is_empty() { 1 } else { 1 + function.value_count() })
        });
        let functions = functions.collect();
        let lists = program.constants.lists().iter().map(|list| classes.add(list.elements.len()));
        let mut aliases = Self {
            functions,
            lists: lists.collect(),
            globals: classes.add(program.globals.len()),
            outside: classes.add(1),
            classes,
        };
        aliases.classes.collapse(aliases.outside);
        aliases.constants(program);
        for id in CallGraph::constant_closures(program) {
            if let Some(closure) = aliases.closure(program, id) {
                aliases.classes.fill(closure, Half::Cdr, Type::of(Kinds::NIL));
            }
        }
        for id in program.function_ids() {
            aliases.entry(program, id);
            aliases.code(program, id);
        }
        aliases
    }

    /// The class of an operand in that function. A constant atom has none.
    pub fn of(&self, program: &Program, id: FunctionId, operand: Operand) -> Option<Class> {
        match operand {
            Operand::Value(value) => Some(self.result(id).after(1 + value.index())),
            Operand::Shared(global) => Some(self.globals.after(global.0 as usize)),
            Operand::Constant(constant) => self.of_constant(program, constant),
        }
    }

    pub fn result(&self, id: FunctionId) -> Class {
        self.functions[id.0 as usize]
    }

    /// The class whose contents are the arguments (`Car`) and the results (`Cdr`) of the calls of
    /// the closures of a class.
    pub fn calls_of(&mut self, closure: Class) -> Class {
        self.classes.halves(closure)[0]
    }

    fn of_constant(&self, program: &Program, constant: Constant) -> Option<Class> {
        match constant {
            Constant::List(list) => Some(self.lists[list.index()]),
            Constant::Closure(id) => self.closure(program, id),
            Constant::Symbol(_) | Constant::Integer(_) | Constant::Float(_) => None,
            Constant::Code(_) | Constant::Address(_) => None,
        }
    }

    /// The class of the closures of a function, which takes one as its last parameter.
    pub fn closure(&self, program: &Program, id: FunctionId) -> Option<Class> {
        self.of(program, id, (*program[id].parameters().last()?).into())
    }

    fn unite(&mut self, one: Option<Class>, other: Option<Class>) {
        if let Some((one, other)) = one.zip(other) {
            self.classes.unite(one, other);
        }
    }

    fn constants(&mut self, program: &Program) {
        for (index, list) in program.constants.lists().iter().enumerate() {
            for (place, &element) in list.elements.iter().enumerate() {
                let cell = self.lists[index].after(place);
                let (rest, rest_type) = match place + 1 == list.elements.len() {
                    true => (self.of_constant(program, list.tail), Type::constant(list.tail)),
                    false => (Some(cell.after(1)), Type::of(Kinds::CELL)),
                };
                self.classes.mark(cell, Marks::of(Cells::Any));
                self.classes.fill(cell, Half::Car, Type::constant(element));
                self.classes.fill(cell, Half::Cdr, rest_type);
                self.holds(Some(cell), [self.of_constant(program, element), rest]);
            }
        }
        for value in program.constants.held_by_symbols() {
            self.unite(Some(self.outside), self.of_constant(program, value));
        }
        for (index, global) in program.globals.iter().enumerate() {
            if let Storage::Permanent(initial) = global.storage {
                self.unite(Some(self.globals.after(index)), self.of_constant(program, initial));
            }
        }
    }

    fn entry(&mut self, program: &Program, id: FunctionId) {
        let parameters = program[id].parameters().iter();
        let classes = parameters.filter_map(|&value| self.of(program, id, value.into()));
        let mut parameters: Vec<Class> = classes.collect();
        match program[id].entry {
            Entry::Direct | Entry::Item => {}
            Entry::Unused => parameters.into_iter().for_each(|class| self.classes.collapse(class)),
            Entry::Export(_) => {
                for class in parameters.into_iter().chain([self.result(id)]) {
                    self.classes.unite(class, self.outside);
                }
            }
            Entry::Closure => {
                let Some(closure) = parameters.pop() else { return };
                self.classes.mark(closure, Marks::of(Cells::Closures(parameters.len())));
                self.classes.fill(closure, Half::Car, Type::of(Kinds::CODE));
                parameters.push(self.result(id));
                self.exchange(closure, parameters);
            }
        }
    }

    /// Code has no halves of its own. So the `CAR` of its class stands for the arguments and the
    /// results of its calls, and the `CDR` for the closures by which it is called.
    fn exchange(&mut self, closure: Class, values: Vec<Class>) {
        let [code, _] = self.classes.halves(closure);
        let [exchanged, closures] = self.classes.halves(code);
        self.classes.unite(closures, closure);
        values.into_iter().for_each(|class| self.classes.unite(exchanged, class));
    }

    fn code(&mut self, program: &Program, id: FunctionId) {
        let function = &program[id];
        for block in &function.blocks {
            for instruction in &block.instructions {
                self.instruction(program, id, instruction);
            }
            let operands = self.all(program, id, &block.terminator.operands);
            let result = Some(self.result(id));
            match block.terminator.exit {
                Exit::Jump(target) => {
                    for (&parameter, argument) in function[target].parameters.iter().zip(operands) {
                        self.unite(self.of(program, id, parameter.into()), argument);
                    }
                }
                Exit::Return => self.unite(result, operands[0]),
                Exit::TailCall(callee) => self.call(program, callee, operands, result),
                Exit::Branch(..) | Exit::Fail(_) | Exit::Unreachable => {}
            }
        }
    }

    fn all(&self, program: &Program, id: FunctionId, operands: &[Operand]) -> Vec<Option<Class>> {
        operands.iter().map(|&operand| self.of(program, id, operand)).collect()
    }

    fn instruction(&mut self, program: &Program, id: FunctionId, instruction: &Instruction) {
        let operands = self.all(program, id, &instruction.operands);
        let result = instruction.result.and_then(|value| self.of(program, id, value.into()));
        match instruction.op {
            Op::Copy => self.unite(result, operands[0]),
            Op::AsCell => operands.into_iter().for_each(|operand| self.unite(result, operand)),
            Op::Car => self.holds(operands[0], [result, None]),
            Op::Cdr => self.holds(operands[0], [None, result]),
            Op::SetCar => {
                self.holds(operands[0], [operands[1], None]);
                self.mark(operands[0], Marks { is_altered: true, ..Marks::default() });
            }
            Op::SetCdr => self.holds(operands[0], [None, operands[1]]),
            Op::Cons => {
                self.holds(result, [operands[0], operands[1]]);
                match instruction.operands[0] {
                    Operand::Constant(Constant::Code(code)) => {
                        self.unite(result, self.closure(program, code));
                    }
                    _ => self.mark(result, Marks::of(Cells::Any)),
                }
            }
            Op::Load(global) => self.unite(result, Some(self.globals.after(global.0 as usize))),
            Op::Store(global) => {
                self.unite(operands[0], Some(self.globals.after(global.0 as usize)));
            }
            Op::StartList(_) => {
                self.holds(result, [None, result]);
                self.mark(result, Marks::of(Cells::Any));
            }
            Op::AppendToList(_) => {
                self.unite(result, operands[0]);
                self.holds(result, [operands[1], None]);
            }
            Op::FinishList(_) | Op::NextCell(_) => {
                operands.into_iter().for_each(|operand| self.unite(result, operand));
            }
            Op::Quick(routine) => self.routine(program, routine, operands, result),
            Op::Call(callee) => self.call(program, callee, operands, result),
            Op::Closure(_) => unreachable!("closures have been built"),
            Op::Check { .. } | Op::Arithmetic(_) | Op::Integer(..) | Op::Float(_) => {}
            Op::ToFloat | Op::Box { .. } | Op::BoxFloat | Op::Unbox | Op::Save | Op::Unsave => {}
        }
    }

    fn holds(&mut self, cell: Option<Class>, contents: [Option<Class>; 2]) {
        // A constant atom that is used as a cell is a symbol, with its property list.
        let halves = self.classes.halves(cell.unwrap_or(self.outside));
        for (half, content) in halves.into_iter().zip(contents) {
            self.unite(Some(half), content);
        }
    }

    fn mark(&mut self, class: Option<Class>, marks: Marks) {
        if let Some(class) = class {
            self.classes.mark(class, marks);
        }
    }

    fn call(
        &mut self,
        program: &Program,
        callee: Callee,
        mut arguments: Vec<Option<Class>>,
        result: Option<Class>,
    ) {
        match callee {
            Callee::Function(id) => {
                for (&parameter, argument) in program[id].parameters().iter().zip(arguments) {
                    self.unite(self.of(program, id, parameter.into()), argument);
                }
                self.unite(result, Some(self.result(id)));
            }
            Callee::Closure => {
                if let Some(closure) = arguments.pop().flatten() {
                    self.exchange(
                        closure,
                        arguments.into_iter().chain([result]).flatten().collect(),
                    );
                }
            }
            Callee::Routine(routine) => self.routine(program, routine, arguments, result),
        }
    }

    fn routine(
        &mut self,
        program: &Program,
        id: RoutineId,
        arguments: Vec<Option<Class>>,
        result: Option<Class>,
    ) {
        let routine = &program[id];
        let Some(result) = result.filter(|_| routine.keeps_arguments || routine.yields_cells())
        else {
            return;
        };
        self.classes.collapse(result);
        arguments.into_iter().for_each(|argument| self.unite(Some(result), argument));
        if routine.keeps_arguments {
            self.classes.unite(result, self.outside);
        }
        if routine.is_foreign {
            self.classes.mark(result, Marks { is_altered: true, ..Marks::default() });
        }
    }
}
