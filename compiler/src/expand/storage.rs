//! The variables and globals that the core forms refer to by number.

use std::collections::HashMap;

use crate::forms::{Datum, Global, GlobalId, Variable, VariableId};
use crate::names::{self, Name};

#[derive(Default)]
pub struct Storage {
    pub variables: Vec<Variable>,
    pub globals: Vec<Global>,
    /// By whether the global is the library's, and its name.
    global_ids: HashMap<(bool, Name), GlobalId>,
}

impl Storage {
    pub fn variable(&mut self, name: &str) -> VariableId {
        self.variables.push(Variable { name: name.into() });
        VariableId(self.variables.len() as u32 - 1)
    }

    /// A variable that the program did not write, named for its purpose.
    pub fn temporary(&mut self, purpose: &str) -> VariableId {
        self.variable(&names::private(purpose))
    }

    pub fn user_global(&mut self, name: &str) -> GlobalId {
        self.global(false, name, unbound())
    }

    /// `initial` is the symbol that it holds at the start.
    pub fn library_global(&mut self, name: &str, initial: &str) -> GlobalId {
        self.global(true, name, Datum::symbol(initial))
    }

    fn global(&mut self, is_library: bool, name: &str, initial: Datum) -> GlobalId {
        *self.global_ids.entry((is_library, name.into())).or_insert_with(|| {
            self.globals.push(Global { name: name.into(), initial });
            GlobalId(self.globals.len() as u32 - 1)
        })
    }
}

/// What a global variable of the program's holds until it is set.
pub fn unbound() -> Datum {
    Datum::symbol(&names::unbound())
}
