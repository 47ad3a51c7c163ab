//! What the functions of one program share while they are lowered.

use std::collections::HashMap;
use std::rc::Rc;

use super::variables::Variables;
use crate::forms::{self, Datum, VariableId};
use crate::ir::{self, Constant, Function, FunctionId};
use crate::stack::with_stack;

pub struct Context<'a> {
    pub source: &'a forms::Program,
    pub variables: Variables,
    /// For each variable that names a local function: that function, and what it captures.
    pub local_functions: HashMap<VariableId, (FunctionId, Vec<VariableId>)>,
    pub program: ir::Program,
    /// The lists met so far, by identity.
    lists: HashMap<*const forms::List, Constant>,
}

impl<'a> Context<'a> {
    /// The program starts with a function, as yet with no blocks, for each of the source's.
    pub fn new(source: &'a forms::Program, checked: bool) -> Self {
        let mut program = ir::Program::new(source.dialect, checked);
        program.items = source.items.clone();
        for (index, function) in source.functions.iter().enumerate() {
            let (name, id) = (function.name.clone(), FunctionId(index as u32));
            program.add_function(Function::new(name, id, function.origin, function.span));
        }
        Self {
            source,
            variables: Variables::new(source),
            local_functions: HashMap::new(),
            program,
            lists: HashMap::new(),
        }
    }

    pub fn constant(&mut self, datum: &Datum, owner: Option<FunctionId>) -> Constant {
        match datum {
            Datum::Symbol(name) => Constant::Symbol(self.program.constants.intern(name)),
            Datum::Integer(integer) => Constant::Integer(*integer),
            Datum::Float(word) => Constant::Float(*word),
            Datum::Function(id) => Constant::Closure(*id),
            Datum::List(list) => {
                if let Some(&known) = self.lists.get(&Rc::as_ptr(list)) {
                    return known;
                }
                let mut inner = |datum| with_stack(|| self.constant(datum, owner));
                let elements = list.elements.iter().map(&mut inner).collect();
                let lowered = ir::List { elements, tail: inner(&list.tail), owner };
                let constant = Constant::List(self.program.constants.add_list(lowered));
                self.lists.insert(Rc::as_ptr(list), constant);
                constant
            }
        }
    }
}
