//! How each routine is entered, which only a debugger asks.

use std::rc::Rc;

use emu704::{Assembly, word};

use super::frames::{Held, Location, Registers, Variable};
use crate::backend::instruction::{Form, Instruction, Place, Routine};
use crate::emit::Names;
use crate::forms::Origin;
use crate::ir::{
    Callee, Entry, Function, GlobalId, Linkage, Program, Representation, Role, Stage, Storage,
};

/// How a routine is entered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opening {
    /// The address of the first instruction at which its arguments have their names.
    pub start: u16,
    /// The names of those arguments.
    pub parameters: Vec<Rc<str>>,
    /// The function of which each entry is a call. A `LAMBDA` or a `.BODY` has none.
    pub call_of: Option<Rc<str>>,
    /// Whether its code has a loop, written as one or made of calls.
    pub has_loop: bool,
    /// If it was written within another function: its own name, or `LAMBDA`.
    #[doc(hidden)]
    pub inner: Option<Rc<str>>,
    /// Whether the runtime calls it, as an item.
    #[doc(hidden)]
    pub is_item: bool,
    /// The arguments that its recursion never changes, which have fixed cells.
    pub(super) invariants: Vec<Variable>,
    linkage: Linkage,
    result: Representation,
}

impl Opening {
    /// `code` has the routine's instructions, with their addresses.
    pub(super) fn new(
        program: &Program,
        routine: &Routine,
        code: &[(u16, Instruction)],
        invariants: Vec<Variable>,
        has_loop: bool,
    ) -> Self {
        let function = &program[routine.function];
        let named = function.parameters().iter().filter_map(|&value| function.name_of(value));
        let parameters: Vec<Rc<str>> = named.cloned().collect();
        // At `-O0` they are first copied to their cells.
        let is_ready = |(_, instruction): &&(u16, Instruction)| {
            let frame = routine.frames.get(instruction.frame as usize);
            program.stage != Stage::FunctionsFramed
                || parameters.is_empty()
                || frame.is_some_and(|frame| !frame.variables.is_empty())
        };
        let start = code.iter().find(is_ready).or(code.first()).map_or(0, |&(address, _)| address);
        let is_its_function = |(callee, _)| match callee {
            Callee::Function(id) => program[id].name == function.name && program[id].role.is_none(),
            _ => false,
        };
        let call_of = match &function.role {
            None if function.origin == Origin::Item => None,
            None => Some(function.name.clone()),
            Some(Role::For(_)) => Some(function.name.clone()),
            Some(Role::Label(name)) => Some(name.clone()),
            // An entry point into which the function has been copied is the only sign of the call.
            Some(Role::Export | Role::Closure) if !function.calls().any(is_its_function) => {
                Some(function.name.clone())
            }
            Some(Role::Lambda | Role::Export | Role::Closure | Role::Body(_)) => None,
        };
        let Function { linkage, result, .. } = *function;
        let inner = function.role.as_ref().and_then(inner_name);
        Self {
            start,
            parameters,
            call_of,
            has_loop,
            inner,
            is_item: function.entry == Entry::Item,
            invariants,
            linkage,
            result,
        }
    }

    /// The value that the routine has just returned.
    pub(super) fn result(&self, registers: Registers) -> Option<Held> {
        Some(match (self.linkage, self.result) {
            (_, Representation::Raw) => Held::Integer(word::to_integer(registers.accumulator?)),
            (_, Representation::RawFloat) => Held::Float(registers.accumulator?),
            (Linkage::Public, _) => Held::Pointer(word::decrement(registers.accumulator?)),
            _ => Held::Pointer(registers.indices[0]?),
        })
    }
}

fn inner_name(role: &Role) -> Option<Rc<str>> {
    match role {
        Role::Lambda => Some("LAMBDA".into()),
        Role::Label(name) => Some(name.clone()),
        Role::Body(role) => inner_name(role.as_deref()?),
        Role::Export | Role::Closure | Role::For(_) => None,
    }
}

/// The arguments that a routine's recursion never changes.
pub fn invariants(
    program: &Program,
    routine: &Routine,
    names: &Names,
    assembly: &Assembly,
) -> Vec<Variable> {
    let variables = program.globals.iter().zip(0..).filter_map(|(global, number)| {
        let Storage::Temporary(owner, representation) = global.storage else { return None };
        let is_its_own = owner == routine.function && !global.name.starts_with('%');
        let label = names.place(Place::Global(GlobalId(number))).filter(|_| is_its_own);
        Some(Variable {
            name: global.name.clone(),
            location: Location::Fixed(assembly.symbol(label?)?),
            form: Form::standard(representation),
            is_float: representation == Representation::RawFloat,
        })
    });
    variables.collect()
}
