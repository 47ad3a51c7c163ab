//! What one expansion saw in each function and item.

use std::collections::{BTreeMap, BTreeSet};

use crate::Span;
use crate::advice::Report;
use crate::forms::Program;
use crate::library::{self, Helper};
use crate::names::{Name, Names};

/// The program as it is expanded under some needs, which may prove too few.
pub struct Trial {
    pub program: Program,
    pub report: Report,
    pub survey: Survey,
}

pub type Survey = BTreeMap<Owner, Facts>;

/// What a form belongs to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Owner {
    /// The program's definitions of this name.
    User(Name),
    /// The item at this position.
    Item(usize),
    /// The library's definitions of this name.
    Library(Name),
    /// What the property lists hold at the start.
    #[default]
    Properties,
}

impl Owner {
    /// Whether this is one of the library's functions through which a value is called.
    pub fn calls_a_value(&self) -> bool {
        matches!(self, Self::Library(name) if *library::family_of(name) == *Helper::Call.name())
    }
}

/// The ways of using a name that may cost something.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    Call,
    Datum,
    FreeVariable,
    /// As the function to trace, or to define when the form runs.
    Subject,
}

#[derive(Default)]
pub struct Facts {
    /// The symbols that it holds as data, other than to compare with.
    pub data: Names,
    /// Those of them that stand outside any quoted `LAMBDA` or `PROG` that binds them.
    pub free_in_data: Names,
    /// The variables that it may ask a FEXPR to evaluate.
    pub exposed: Names,
    /// The variables that it uses free, where a caller may have bound them.
    pub free: Names,
    /// The variables that an item itself uses free, where no binding is in force.
    pub free_in_item: Names,
    /// The variables that it binds.
    pub bound: Names,
    /// Those of them that are bound round the whole of its body. `None` before any is expanded.
    pub parameters: Option<Names>,
    /// The variables that it uses inside a `LAMBDA`, and binds outside.
    pub captured: Names,
    /// The variables that it assigns, whether bound or free.
    pub altered: Names,
    /// The variables that it sets where they are free.
    pub assigned: Names,
    /// Those of them that it sets by a macro, such as `SETF`.
    pub assigned_by_macro: Names,
    /// Those of them that it sets by `SETQ`, if it is an item.
    pub assigned_by_item: Names,
    /// The variables whose global values it may set while they are bound.
    pub set_behind: Names,
    /// The variables whose bindings its FUNARGs must keep.
    pub kept: Names,
    /// Whether it makes a function that something else may call.
    pub makes_closures: bool,
    /// Whether such a function may see the bindings of its caller, as a FUNARG does not.
    pub makes_open_closures: bool,
    /// Whether it calls the value of a variable or a form.
    pub calls_values: bool,
    /// The variables that it declares by `DEFVAR` or `DEFPARAMETER`.
    pub declared: Names,
    /// The names that it calls though no definition is in sight.
    pub undefined: Names,
    /// The functions that it calls through their symbols.
    pub indirect: Names,
    /// The functions of the library in whose place it may call a variable.
    pub hidden: Names,
    /// The functions that it defines when it runs.
    pub replaced: Names,
    /// The functions that it traces by name.
    pub traced: Names,
    /// Whether it traces functions whose names are computed.
    pub traces_data: bool,
    /// What it calls, or takes as a value.
    pub callees: BTreeSet<Owner>,
    /// The routines of the runtime that it calls.
    pub routines: BTreeSet<&'static str>,
    /// Whether it uses the association list, or calls what is not known.
    pub searches: bool,
    /// Its `PROG`s and blocks, by number, that are left from a function inside them.
    pub catchers: BTreeSet<u32>,
    /// Where it first uses each name in each way.
    pub places: BTreeMap<(Use, Name), Span>,
    /// The numbers of parameters of the closures that it makes.
    pub arities: BTreeSet<usize>,
    /// Whether it has a constant string, character or vector.
    pub has_literals: bool,
    /// The name and the dimensions of each array that it declares by a constant.
    pub arrays: BTreeSet<(Name, Vec<i64>)>,
    /// Whether it has `*T*` as data, and whether it compares with `(QUOTE T)`.
    pub spells_truth: bool,
    pub compares_with_t: bool,
    /// Whether it uses a function's bare name as a value.
    pub names_function: bool,
    /// Whether it plainly uses `NIL` as a function.
    pub calls_nil: bool,
    /// Whether it is the program's, and has an `RPLACA` or `RPLACD`.
    pub alters: bool,
    /// The numbers of parameters of the library's functions that it takes as values.
    pub system_arities: BTreeSet<usize>,
    /// How many calls of `/` it has.
    pub divisions: usize,
}
