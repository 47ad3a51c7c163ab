//! Grows one function's blocks, and keeps track of which value each variable has.
//!
//! A variable that is assigned is at first one value with many definitions, its *holder*, which
//! copies write and read. [`Builder::finish`] turns holders into parameters of blocks.

use std::collections::HashMap;

use super::context::Context;
use crate::Span;
use crate::edit::restore_single_assignment;
use crate::forms::{LabelId, VariableId};
use crate::ir::{
    Block, BlockId, Constant, Exit, Function, FunctionId, Instruction, Op, Operand, Site, SiteId,
    Terminator, Test, Value,
};

pub struct Builder<'a, 'source> {
    pub context: &'a mut Context<'source>,
    pub id: FunctionId,
    /// The expression that is being lowered.
    pub span: Span,
    pub labels: HashMap<LabelId, BlockId>,
    /// Where each enclosing `PROG` sends its value.
    pub progs: Vec<(LabelId, Destination)>,
    /// The closures made here, and their captures, so that calls of them can be direct.
    pub closures: HashMap<Value, (FunctionId, Vec<Operand>)>,
    block: BlockId,
    bindings: HashMap<VariableId, Operand>,
}

/// What becomes of an expression's value.
#[derive(Clone, Copy)]
pub enum Destination {
    Return,
    /// It is passed to the block.
    Pass(BlockId),
    /// It is dropped on the way to the block.
    Drop(BlockId),
    /// It chooses the first block or, if false, the second.
    Choose([BlockId; 2]),
}

impl<'a, 'source> Builder<'a, 'source> {
    /// Starts on a function that has no blocks yet.
    pub fn new(context: &'a mut Context<'source>, id: FunctionId, span: Span) -> Self {
        let mut builder = Self {
            context,
            id,
            span,
            labels: HashMap::new(),
            progs: Vec::new(),
            closures: HashMap::new(),
            block: BlockId::ENTRY,
            bindings: HashMap::new(),
        };
        builder.new_block();
        builder
    }

    /// A capture that is boxed arrives in its cell.
    pub fn bind_parameters(&mut self, captures: &[VariableId], own: &[VariableId]) {
        for &variable in captures.iter().chain(own) {
            let value = self.named_value(variable);
            self.function()[BlockId::ENTRY].parameters.push(value);
            self.bindings.insert(variable, value.into());
        }
        for &variable in own {
            self.enter_scope(variable, self.binding(variable));
        }
    }

    /// Gives each assignment a value of its own, and takes out the copies that stood for variables.
    pub fn finish(mut self) {
        let function = self.function();
        restore_single_assignment(function);
        let mut replacements = HashMap::new();
        for block in &mut function.blocks {
            let stands_for_variable = |each: &mut Instruction| each.site == SiteId::NOWHERE;
            for copy in block.instructions.extract_if(.., stands_for_variable) {
                replacements.extend(copy.result.map(|result| (result, copy.operands[0])));
            }
        }
        function.substitute(&replacements);
    }

    pub fn function(&mut self) -> &mut Function {
        &mut self.context.program[self.id]
    }

    pub fn bind(&mut self, variable: VariableId, operand: Operand) {
        let named = self.name(variable, operand);
        self.enter_scope(variable, named);
    }

    /// As `bind`, but the operand keeps whatever name it has.
    pub fn enter_scope(&mut self, variable: VariableId, mut operand: Operand) {
        if self.context.variables.is_boxed(variable) {
            operand = self.compute(Op::Cons, vec![operand, Operand::NIL]);
        } else if self.context.variables.varies(variable) {
            let holder = self.named_value(variable);
            self.copy(Some(holder), operand);
            operand = holder.into();
        }
        self.bindings.insert(variable, operand);
    }

    pub fn read(&mut self, variable: VariableId) -> Operand {
        let Some(&binding) = self.bindings.get(&variable) else {
            let (id, captures) = self.context.local_functions[&variable].clone();
            return self.closure(id, &captures);
        };
        if self.context.variables.is_boxed(variable) {
            self.compute(Op::Car, vec![binding])
        } else if self.context.variables.varies(variable) {
            // It has a name, so that no other variable takes it for its own.
            let variable = &self.context.source.variables[variable.0 as usize];
            let name = variable.name_in_ir().unwrap_or_else(|| variable.name.clone());
            let value = self.function().add_named_pointer(Some(name));
            self.copy(Some(value), binding);
            value.into()
        } else {
            binding
        }
    }

    pub fn assign(&mut self, variable: VariableId, operand: Operand) -> Operand {
        if self.context.variables.is_boxed(variable) {
            self.perform(Op::SetCar, vec![self.binding(variable), operand]);
            return operand;
        }
        let named = self.name(variable, operand);
        self.copy(self.binding(variable).as_value(), named);
        named
    }

    pub fn closure(&mut self, id: FunctionId, captures: &[VariableId]) -> Operand {
        if captures.is_empty() {
            return Constant::Closure(id).into();
        }
        let captures: Vec<Operand> = captures.iter().map(|&each| self.binding(each)).collect();
        let closure = self.compute(Op::Closure(id), captures.clone());
        self.closures.extend(closure.as_value().map(|value| (value, (id, captures))));
        closure
    }

    pub fn compute(&mut self, op: Op, operands: Vec<Operand>) -> Operand {
        let result = self.function().add_pointer();
        let site = self.site(false);
        self.push(Instruction::new(Some(result), op, operands, site));
        result.into()
    }

    pub fn perform(&mut self, op: Op, operands: Vec<Operand>) {
        let site = self.site(false);
        self.push(Instruction::new(None, op, operands, site));
    }

    /// Ends the block. What is lowered next is out of reach, until another block is entered.
    pub fn end(&mut self, exit: Exit, operands: Vec<Operand>) {
        let site = self.site(matches!(exit, Exit::TailCall(_)));
        let block = self.block;
        self.function()[block].terminator = Terminator::new(exit, operands, site);
        self.block = self.new_block();
    }

    pub fn new_block(&mut self) -> BlockId {
        let unfinished = Terminator::new(Exit::Unreachable, Vec::new(), SiteId::NOWHERE);
        self.function().add_block(Block::ending(unfinished))
    }

    /// A block that takes a value, and that value.
    pub fn new_block_with_value(&mut self) -> (BlockId, Operand) {
        let block = self.new_block();
        let value = self.function().add_pointer();
        self.function()[block].parameters.push(value);
        (block, value.into())
    }

    pub fn jump(&mut self, target: BlockId, value: Option<Operand>) {
        self.end(Exit::Jump(target), value.into_iter().collect());
    }

    pub fn branch(&mut self, test: Test, operands: Vec<Operand>, targets: [BlockId; 2]) {
        self.end(Exit::Branch(test, targets), operands);
    }

    /// Goes on in that block.
    pub fn enter(&mut self, block: BlockId) {
        self.block = block;
    }

    /// The variable's value, its cell if it is boxed, or its holder if it varies.
    fn binding(&self, variable: VariableId) -> Operand {
        self.bindings[&variable]
    }

    /// Writes or reads the holder of a variable. The copy has no site, and `finish` removes it.
    fn copy(&mut self, to: Option<Value>, from: Operand) {
        self.push(Instruction::new(to, Op::Copy, vec![from], SiteId::NOWHERE));
    }

    /// The operand as a value that bears the variable's name.
    fn name(&mut self, variable: VariableId, operand: Operand) -> Operand {
        let Some(name) = self.context.source.variables[variable.0 as usize].name_in_ir() else {
            return operand;
        };
        let unnamed = operand.as_value().filter(|&value| self.function().name_of(value).is_none());
        let named = unnamed.map_or_else(|| self.compute(Op::Copy, vec![operand]), Operand::from);
        if let Some(value) = named.as_value() {
            self.function().set_name(value, Some(name));
        }
        named
    }

    fn named_value(&mut self, variable: VariableId) -> Value {
        let name = self.context.source.variables[variable.0 as usize].name_in_ir();
        self.function().add_named_pointer(name)
    }

    fn push(&mut self, instruction: Instruction) {
        let block = self.block;
        self.function()[block].instructions.push(instruction);
    }

    fn site(&mut self, is_tail_call: bool) -> SiteId {
        let function = self.function().family;
        let site = Site { span: self.span, function, is_tail_call, inlined_at: None };
        self.context.program.add_site(site)
    }
}
