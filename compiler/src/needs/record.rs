//! The result of this stage.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::setting::Setting;
use super::survey::Owner;
use crate::Options;
use crate::library::{Extent, Feature};
use crate::names::{Name, Names};

/// What a program needs. The rules that fill it in have an example of each need.
#[derive(Clone, Default, PartialEq)]
pub struct Needs {
    pub features: Features,
    pub functions: FunctionNeeds,
    pub variables: VariableNeeds,
    pub objects: ObjectNeeds,
    pub period: PeriodNeeds,
}

/// What a program in `lisp15` needs of the original system's ways.
#[derive(Clone, Default, PartialEq)]
pub struct PeriodNeeds {
    /// Each `CONS` is counted.
    pub counts: bool,
    /// Truth is the symbol `*T*`, and `T` is another.
    pub has_two_truths: bool,
    /// `OBLIST` may be reached through its symbol.
    pub names_oblist: bool,
    /// A function's bare name may stand for it.
    pub names_functions: bool,
    /// `NIL` may be called.
    pub calls_nil: bool,
    /// A closure of the library's may be given extra arguments.
    pub drops_extras: bool,
    /// The library's functions carry the manual's indicators.
    pub shows_marks: bool,
    /// The functions that are nothing but their `EXPR`s or `FEXPR`s.
    pub interpreted: Names,
}

/// What the program needs of strings, arrays and the like, and of the functions that go with them.
#[derive(Clone, Default, PartialEq)]
pub struct ObjectNeeds {
    /// Some atom may be neither a symbol nor a number, or may need the library to print it.
    pub any: bool,
    /// Not all of those are structures, so the printer must deal in characters.
    pub text: bool,
    /// These three say that there may be objects of that kind.
    pub vectors: bool,
    pub structures: bool,
    pub tables: bool,
    /// A structure may have a function that prints it.
    pub printers: bool,
    /// A type may be given by a predicate.
    pub satisfies: bool,
    /// `*STANDARD-OUTPUT*` may be bound.
    pub redirects: bool,
    /// The directives of `FORMAT` that the program's strings hold.
    pub directives: BTreeSet<char>,
    /// A control string may be put together or read, and so hold any directive.
    pub any_directive: bool,
    /// The numbers of arguments with which values are called, and whether `APPLY` may give others.
    pub call_counts: BTreeSet<usize>,
    pub spreads: bool,
    /// The functions whose symbols the program holds as data.
    pub named: Names,
    /// The names and dimensions of the arrays of LISP 1.5 that are declared by constants.
    pub arrays: BTreeSet<(Name, Vec<i64>)>,
    /// Such a name may also be given some other definition.
    pub redefines_arrays: bool,
}

impl ObjectNeeds {
    /// Whether `FORMAT` may meet the directive that has this letter.
    pub fn may_format(&self, letter: &str) -> bool {
        self.any_directive || letter.chars().any(|letter| self.directives.contains(&letter))
    }
}

/// The parts of the system that are linked, or not, for the whole program.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Features {
    /// What is called may be other than a closure of a fixed number of parameters.
    pub calls_others: bool,
    /// What is called may be a symbol.
    pub calls_symbols: bool,
    /// What is called may be a `LAMBDA` expression.
    pub interpreter: bool,
    /// A variable may be reached through its symbol, as by `SET`.
    pub names_variables: bool,
    /// Any name at all may be read and evaluated.
    pub open: bool,
    /// How much of the library is then linked, besides what the program names.
    pub extent: Extent,
    /// The program's own code may call a `LAMBDA` that it has read, or `SET` a name that it has.
    pub reads_variables: bool,
    /// A FEXPR may be defined while an item runs.
    pub defines_fexprs: bool,
    /// An interpreted function may have parameters such as `&OPTIONAL`.
    pub lambda_lists: bool,
    /// Interpreted code may leave a block.
    pub blocks: bool,
    /// Some function may be traced.
    pub tracing: bool,
    /// The program's own functions and items are interpreted.
    pub interpreted: bool,
    /// Every dynamic variable is known, so the interpreter keeps only those for its callees.
    pub marks_dynamic: bool,
    /// The interpreter must be told which globals no binding captures.
    pub marks_lexical: bool,
}

/// What each function needs.
#[derive(Clone, Default, PartialEq)]
pub struct FunctionNeeds {
    /// Those that may be defined while an item runs.
    pub replaced: Names,
    /// Those that may be traced.
    pub traced: Names,
    /// Those whose definitions are on their symbols' property lists.
    pub on_symbols: Names,
    /// Whether the program may look at such a definition, as a `LAMBDA` expression.
    pub shows_lambdas: bool,
    /// Those of the library that a variable of the same name may stand for.
    pub hidden: Names,
    /// The `PROG`s and blocks, by owner and number, that are left from a function inside them.
    pub catchers: BTreeSet<(Owner, u32)>,
    /// Those of the program's whose symbols may be called, and always mean the same.
    pub settled_names: Names,
    /// The positions of the items that run before any function is traced or replaced.
    pub calm: Range<usize>,
    /// The functions that have a second copy for those items, which calls directly.
    pub copied: Names,
    /// The numbers of parameters that closures have, if a list may be spread over them.
    pub arities: BTreeSet<usize>,
}

/// What each variable needs.
#[derive(Clone, Default, PartialEq)]
pub struct VariableNeeds {
    /// The variables used free that may have a value there. Any other free use is an error.
    pub valued: Names,
    /// Those of them that may have a global value.
    pub globals: Names,
    /// Those whose bindings other functions may see.
    pub dynamic: Names,
    /// The dynamic variables that are not simply kept in a global.
    pub homes: BTreeMap<Name, Home>,
    /// Those whose global values are `APVAL` properties, for whatever has their symbols.
    pub named: Names,
    /// Those of `DEFVAR` and `DEFPARAMETER`.
    pub declared: Names,
    /// The globals of `roots` that only `SETQ` made. In Common Lisp no binding would hide them.
    pub undeclared_globals: Names,
    /// Those that only macros such as `SETF` made, though something binds a variable of that name.
    pub lexical_globals: Names,
    /// For each function and item, the dynamic variables that it, or what it calls, may look for.
    pub sought_within: BTreeMap<Owner, Names>,
    /// Those of them that it does not always bind first.
    pub sought_outside: BTreeMap<Owner, Names>,
    /// The dynamic variables that are bound wherever they are used, and so need no test for that.
    pub always_bound: Names,
    /// The dynamic variables that a call of an unknown function may look for.
    pub sought_by_closures: Names,
    /// Those of `DEFVAR` and `DEFPARAMETER`, if their symbols must say so.
    pub marked_special: Names,
    /// The dialect's constants whose symbols must hold their values.
    pub constants: Names,
    /// The functions and items from which the association list may be searched.
    pub searchers: BTreeSet<Owner>,
}

/// Where the bindings of a dynamic variable are kept, from the cheapest way to the most general.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Home {
    /// One global holds the value in force, and a binder keeps the old value until it is done.
    Value,
    /// Each binding is a pair, which can outlive its binder. One global holds the pair in force.
    Pair,
    /// Each binding is a pair on the association list, where it can be found by its name.
    List,
}

impl VariableNeeds {
    /// Where the bindings of `name` are kept, if it is dynamic.
    pub fn home(&self, name: &str) -> Option<Home> {
        self.dynamic.contains(name).then(|| self.homes.get(name).copied().unwrap_or(Home::Value))
    }

    /// Whether `name` may have a global value, which its bindings then hide.
    pub fn may_be_global(&self, name: &str) -> bool {
        self.globals.contains(name) && !self.always_bound.contains(name)
    }

    pub fn kept_in(&self, home: Home) -> impl Iterator<Item = &Name> {
        self.dynamic.iter().filter(move |name| self.home(name) == Some(home))
    }

    /// Notes that `name` needs `home`, or a more general one.
    pub(super) fn require(&mut self, name: &Name, home: Home) {
        let held = self.homes.entry(name.clone()).or_insert(home);
        *held = home.max(*held);
    }
}

impl Needs {
    /// What `options` ask for, whatever the program.
    pub fn initial(options: &Options) -> Self {
        let mut needs = Self::default();
        needs.functions.traced = options.trace.iter().map(|it| it.to_uppercase().into()).collect();
        needs.features.tracing = !options.trace.is_empty();
        needs.features.extent = options.extent;
        needs
    }

    /// What must be kept of these needs for the same program to draw no errors.
    pub(super) fn for_validity(&self, setting: Setting) -> Self {
        let mut needs = Self::initial(setting.options);
        needs.variables.valued.clone_from(&self.variables.valued);
        needs.variables.globals.clone_from(&self.variables.globals);
        needs.objects.arrays.clone_from(&self.objects.arrays);
        let is_undefined = |name: &&Name| setting.definitions.versions(name).is_empty();
        needs
            .functions
            .replaced
            .extend(self.functions.replaced.iter().filter(is_undefined).cloned());
        needs
    }

    /// Turns the settled needs of a compiled program into those of interpreting it.
    pub fn leave_to_interpreter(&mut self) {
        self.features.marks_dynamic = !self.features.names_variables;
        self.features.marks_lexical |=
            self.features.names_variables && !self.variables.lexical_globals.is_empty();
        self.features.interpreted = true;
        for name in self.variables.dynamic.clone() {
            self.variables.require(&name, Home::List);
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        let features = self.features;
        match feature {
            Feature::CallsOthers => features.calls_others,
            Feature::CallsSymbols => features.calls_symbols,
            Feature::Interpreter => features.interpreter,
            Feature::Objects => self.objects.any,
            Feature::Text => self.objects.text,
            Feature::Vectors => self.objects.vectors,
            Feature::Structures => self.objects.structures,
            Feature::Tables => self.objects.tables,
            Feature::Printers => self.objects.printers,
            Feature::Satisfies => self.objects.satisfies,
            Feature::Redirects => self.objects.redirects,
            Feature::Oblist => self.period.names_oblist,
            Feature::NamesFunctions => self.period.names_functions,
            Feature::CallsNil => self.period.calls_nil,
            Feature::DropsExtras => self.period.drops_extras,
            Feature::Open => features.open,
            Feature::LambdaLists => features.lambda_lists,
            Feature::Blocks => features.blocks,
            Feature::Tracing => features.tracing,
            Feature::Bindings => {
                self.variables.kept_in(Home::List).next().is_some()
                    || (features.names_variables && !features.marks_dynamic)
            }
            Feature::MarksDynamic => features.marks_dynamic,
            Feature::MarksLexical => features.marks_lexical,
        }
    }
}
