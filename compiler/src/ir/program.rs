//! A whole program: its functions, and the tables to which they refer.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use lisp704_runtime::Convention;

use super::constant::{Constant, Constants};
use super::function::{Block, Function, Representation};
use super::ids::{RoutineId, SiteId};
use super::instruction::{Callee, Exit, Op, Operand, Test};
use super::kinds::Kinds;
use crate::forms::{FunctionId, GlobalId};
use crate::{Dialect, Span};

/// A whole program.
#[derive(Clone, Debug)]
pub struct Program {
    pub dialect: Dialect,
    /// A function that has been removed keeps its place, with no blocks.
    pub functions: Vec<Function>,
    pub items: Vec<FunctionId>,
    pub globals: Vec<Global>,
    pub constants: Constants,
    pub routines: Vec<Routine>,
    pub sites: Vec<Site>,
    /// Whether operations test the types of their operands, and for overflow.
    pub checked: bool,
    /// Whether the program may change a cell that was assembled with it.
    pub mutable: bool,
    pub stage: Stage,
}

/// How far the passes have come, and so which invariants hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Every value is a pointer, even where an operation works on raw integers.
    Abstract,
    /// Every operand has the representation that its use requires.
    Represented,
    /// A recursive function has a frame, and every value's cell is a base register.
    FunctionsFramed,
    /// Each function has its linkage, and a call that may recur or collect has a frame.
    CallsFramed,
}

/// A fixed cell, shared by all functions.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Rc<str>,
    pub storage: Storage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Storage {
    /// A base register that lasts from item to item, and its first value.
    Permanent(Constant),
    /// A word that lasts likewise, but holds a raw integer. It starts at zero.
    Counter,
    /// A cell that a pass made for the use of one function and those that it calls.
    Temporary(FunctionId, Representation),
    /// The runtime's `FREE`.
    FreeList,
}

/// A routine in machine language.
#[derive(Clone, Debug)]
pub struct Routine {
    pub symbol: Rc<str>,
    /// It takes its operands in registers.
    pub is_quick: bool,
    /// Written by the user, so nothing is known of what it does.
    pub is_foreign: bool,
    /// It may call the functions that are exported.
    pub calls_back: bool,
    pub collects: bool,
    /// What it is given may turn up later, from a symbol or in a call of LISP.
    pub keeps_arguments: bool,
    /// What it may yield, of which floats only if it is given one or `makes_floats`.
    pub yields: Kinds,
    pub makes_floats: bool,
    /// It is `(SKIP)`, and the optimiser has made it open code, which takes its second operand raw.
    pub is_open_skip: bool,
}

/// The expression that an instruction serves. Inlining keeps the calls that led there, so that
/// an error reads the same at every level.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub span: Span,
    /// The top-level function in whose text the expression stands.
    pub function: FunctionId,
    /// The expression is a call in tail position, which leaves no trace in a backtrace.
    pub is_tail_call: bool,
    /// The call that was replaced by the code which holds this expression.
    pub inlined_at: Option<SiteId>,
}

impl Routine {
    pub fn yields_cells(&self) -> bool {
        self.yields.overlaps(Kinds::CELL)
    }

    fn named(symbol: &str) -> Self {
        let known = lisp704_runtime::routine(symbol);
        let is_quick = known.is_some_and(|known| known.convention == Convention::Quick);
        let makes_floats = known.is_none_or(|known| known.makes_floats);
        Self {
            symbol: symbol.into(),
            is_quick,
            is_foreign: known.is_none(),
            is_open_skip: false,
            calls_back: known.is_none_or(|known| known.calls_lisp),
            keeps_arguments: known.is_none_or(|known| known.calls_lisp) || symbol == "(OBJ)",
            collects: known.is_none_or(|known| known.collects),
            yields: match known {
                Some(known) if is_quick && known.yields_cells => Kinds::CELL | Kinds::NIL,
                _ if is_quick && makes_floats => Kinds::FLOAT,
                _ if is_quick => Kinds::INTEGER,
                Some(known) if !known.yields_cells => Kinds::ATOM,
                _ => Kinds::ANY,
            },
            makes_floats,
        }
    }
}

impl Site {
    /// The site of that id, then each inlined call that led to it.
    pub fn chain(sites: &[Self], id: SiteId) -> impl Iterator<Item = Self> {
        let ids = std::iter::successors(Some(id), |id| sites[id.0 as usize].inlined_at);
        ids.filter(|&id| id != SiteId::NOWHERE).map(|id| sites[id.0 as usize])
    }
}

impl Program {
    /// A program with nothing in it.
    pub fn new(dialect: Dialect, checked: bool) -> Self {
        let span = Span::default();
        let nowhere = Site { span, function: FunctionId(0), is_tail_call: true, inlined_at: None };
        Self {
            dialect,
            functions: Vec::new(),
            items: Vec::new(),
            globals: Vec::new(),
            constants: Constants::default(),
            routines: Vec::new(),
            sites: vec![nowhere],
            checked,
            mutable: false,
            stage: Stage::Abstract,
        }
    }

    /// The functions that have not been removed.
    pub fn function_ids(&self) -> Vec<FunctionId> {
        let ids = (0..self.functions.len() as u32).map(FunctionId);
        ids.filter(|&id| !self[id].blocks.is_empty()).collect()
    }

    /// Applies a change to each function that has not been removed.
    pub fn for_each_function(&mut self, change: impl FnMut(&mut Function)) {
        self.functions.iter_mut().filter(|function| !function.blocks.is_empty()).for_each(change);
    }

    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn add_global(&mut self, name: Rc<str>, storage: Storage) -> GlobalId {
        self.globals.push(Global { name, storage });
        GlobalId(self.globals.len() as u32 - 1)
    }

    pub fn add_site(&mut self, site: Site) -> SiteId {
        self.sites.push(site);
        SiteId(self.sites.len() as u32 - 1)
    }

    /// What the permanent globals hold at the start.
    pub fn initial_values(&self) -> impl Iterator<Item = Constant> {
        self.globals.iter().filter_map(|global| match global.storage {
            Storage::Permanent(initial) => Some(initial),
            Storage::Counter | Storage::Temporary(..) | Storage::FreeList => None,
        })
    }

    /// Every constant that its code, its lists, its properties or its globals hold.
    pub fn constants_in_use(&self) -> impl Iterator<Item = Constant> {
        let blocks = self.functions.iter().flat_map(|function| &function.blocks);
        let in_code = blocks.flat_map(Block::operands).filter_map(|operand| match operand {
            Operand::Constant(constant) => Some(constant),
            _ => None,
        });
        in_code.chain(self.constants.held()).chain(self.initial_values())
    }

    pub fn holds_floats(&self) -> bool {
        self.constants_in_use().any(|constant| matches!(constant, Constant::Float(_)))
    }

    /// How a global holds its value.
    pub fn global_representation(&self, global: GlobalId) -> Representation {
        match self[global].storage {
            Storage::Temporary(_, representation) => representation,
            Storage::Counter => Representation::Raw,
            Storage::Permanent(_) | Storage::FreeList => Representation::Pointer,
        }
    }

    /// The representation that an operation requires of an operand. A frame takes either.
    pub fn operand_representation(&self, op: Op, index: usize) -> Option<Representation> {
        match op {
            Op::Save | Op::Unsave => None,
            Op::Integer(..) | Op::ToFloat | Op::Box { .. } => Some(Representation::Raw),
            Op::Quick(routine) if self[routine].is_open_skip && index == 1 => {
                Some(Representation::Raw)
            }
            Op::Float(_) | Op::BoxFloat => Some(Representation::RawFloat),
            Op::Store(global) => Some(self.global_representation(global)),
            Op::Call(Callee::Function(callee)) => {
                let callee = &self[callee];
                callee.parameters().get(index).map(|&each| callee.representation(each))
            }
            _ => Some(Representation::Pointer),
        }
    }

    /// The same for an operand of one of the function's terminators.
    pub fn exit_representation(
        &self,
        function: &Function,
        exit: Exit,
        index: usize,
    ) -> Option<Representation> {
        match exit {
            Exit::Jump(target) => {
                function[target].parameters.get(index).map(|&each| function.representation(each))
            }
            Exit::Branch(Test::IntegerEqual | Test::IntegerLess, _) => Some(Representation::Raw),
            Exit::Branch(Test::FloatEqual | Test::FloatLess, _) => Some(Representation::RawFloat),
            Exit::Return => Some(function.result),
            Exit::TailCall(callee) => self.operand_representation(Op::Call(callee), index),
            _ => Some(Representation::Pointer),
        }
    }

    pub fn result_representation(&self, callee: Callee) -> Representation {
        if let Callee::Function(id) = callee { self[id].result } else { Representation::Pointer }
    }

    /// The routine of that symbol, which is either the runtime's or the user's.
    pub fn routine(&mut self, symbol: &str) -> RoutineId {
        let known = self.routines.iter().position(|routine| *routine.symbol == *symbol);
        RoutineId(known.unwrap_or_else(|| {
            self.routines.push(Routine::named(symbol));
            self.routines.len() - 1
        }) as u32)
    }

    /// Whether the operation itself may start a collection. Calls of LISP are not considered.
    pub fn allocates(&self, op: Op) -> bool {
        match op {
            Op::Quick(routine) | Op::Call(Callee::Routine(routine)) => self[routine].collects,
            Op::Call(_) => false,
            _ => op.effects().allocates,
        }
    }
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $element:ty),*) => {$(
        impl Index<$id> for Program {
            type Output = $element;

            fn index(&self, id: $id) -> &$element {
                &self.$field[id.0 as usize]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $element {
                &mut self.$field[id.0 as usize]
            }
        }
    )*};
}

index_by!(
    FunctionId => functions: Function,
    GlobalId => globals: Global,
    RoutineId => routines: Routine,
    SiteId => sites: Site
);
