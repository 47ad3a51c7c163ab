//! What inference has learnt of the whole program, and who must be told when that grows.

use std::collections::BTreeSet;

use super::aliases::Aliases;
use super::classes::{Cells, Class, Half, Marks};
use super::watched::Watched;
use crate::analysis::types::Type;
use crate::ir::{BlockId, Constant, Entry, FunctionId, GlobalId, Kinds, Program, Storage, Value};

/// A function, as some of its calls see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instance {
    pub function: FunctionId,
    /// The calls may give it floats, and are being told apart from the others.
    pub has_floats: bool,
}

/// The types of one function. They are empty if nothing calls it.
#[derive(Clone)]
pub struct Facts {
    /// Each value's type where it is defined.
    pub values: Vec<Type>,
    /// By block, and by instruction with the terminator last: the types of the first two
    /// operands there. A block's list ends where control cannot come.
    pub operands: Vec<Vec<[Type; 2]>>,
    pub result: Type,
    /// The block and index of each direct call that can be reached, and what it calls.
    pub calls: Vec<(BlockId, usize, Instance)>,
}

impl Facts {
    /// The type of a value where it is an operand, at that position, of that instruction.
    pub fn operand(
        &self,
        block: BlockId,
        index: usize,
        position: usize,
        value: Value,
    ) -> Option<Type> {
        let defined = self.values.get(value.index())?;
        let here = self.operands[block.index()].get(index);
        Some(*here.and_then(|types| types.get(position)).unwrap_or(defined))
    }
}

pub struct Knowledge<'a> {
    pub program: &'a Program,
    pub aliases: Aliases,
    parts_floats: bool,
    instances: Vec<[Progress; 2]>,
    globals: Vec<Watched>,
    /// For each constant list, whether it leads to a float.
    list_holds_floats: Vec<bool>,
    /// The instances that have been called, in that order, and which of them to look at again.
    called: Vec<Instance>,
    pending: BTreeSet<usize>,
}

#[derive(Clone)]
struct Progress {
    facts: Facts,
    parameters: Vec<Type>,
    result: Watched,
    /// Its place in `called`.
    rank: Option<usize>,
    walks: usize,
}

impl<'a> Knowledge<'a> {
    pub fn new(program: &'a Program, parts_floats: bool) -> Self {
        let facts = Facts { values: vec![], operands: vec![], result: Type::NEVER, calls: vec![] };
        let blank =
            Progress { facts, parameters: vec![], result: Watched::NEVER, rank: None, walks: 0 };
        let mut knowledge = Self {
            program,
            aliases: Aliases::new(program),
            parts_floats,
            instances: vec![[blank.clone(), blank]; program.functions.len()],
            globals: vec![Watched::NEVER; program.globals.len()],
            list_holds_floats: Vec::new(),
            called: Vec::new(),
            pending: BTreeSet::new(),
        };
        // A list comes after the lists within it.
        for list in program.constants.lists() {
            let mut held = list.elements.iter().chain([&list.tail]);
            let holds_floats = held.any(|&each| knowledge.constant(each).leads_to_floats());
            knowledge.list_holds_floats.push(holds_floats);
        }
        for value in program.constants.held_by_symbols() {
            knowledge.escape(Some(knowledge.aliases.outside), knowledge.constant(value));
        }
        for (index, global) in program.globals.iter().enumerate() {
            knowledge.globals[index].known = match global.storage {
                Storage::Permanent(initial) => knowledge.constant(initial).widened(),
                Storage::Counter => Type::of(Kinds::INTEGER),
                Storage::Temporary(..) | Storage::FreeList => Type::NEVER,
            };
        }
        knowledge
    }

    /// Calls the entries, and has everything looked at, as is needed when the classes change.
    pub fn start_round(&mut self) {
        self.aliases.classes.have_changed = false;
        self.pending.extend(0..self.called.len());
        let program = self.program;
        for function in program.function_ids() {
            if program[function].entry != Entry::Direct {
                let parameters = program[function]
                    .parameters()
                    .iter()
                    .map(|&value| self.unknown(self.aliases.of(program, function, value.into())));
                let parameters: Vec<Type> = parameters.collect();
                self.pass(Instance { function, has_floats: false }, &parameters);
            }
        }
    }

    /// A closure that nothing calls keeps its code, to be read, as if it could be given anything.
    /// Yields whether there was one.
    pub fn call_idle_closures(&mut self) -> bool {
        for function in self.program.function_ids() {
            if let Some(calls) = self.calls_of(function)
                && self.aliases.classes.contents(calls, Half::Car).known.is_never()
            {
                self.put(calls, Half::Car, Type::any(true));
            }
        }
        !self.pending.is_empty()
    }

    pub fn next_pending(&mut self) -> Option<Instance> {
        self.pending.first().map(|&rank| self.called[rank])
    }

    pub fn into_facts(self) -> Vec<[Facts; 2]> {
        let facts = |each: Progress| Facts { result: each.result.known, ..each.facts };
        self.instances.into_iter().map(|pair| pair.map(facts)).collect()
    }

    /// Notes a direct call, and yields the instance that serves it.
    pub fn call(&mut self, function: FunctionId, arguments: &[Type]) -> Instance {
        let has_floats = self.parts_floats && arguments.iter().any(|each| each.leads_to_floats());
        let instance = Instance { function, has_floats };
        self.pass(instance, arguments);
        instance
    }

    pub fn walks(&mut self, instance: Instance) -> usize {
        self.progress(instance).walks
    }

    /// Yields the types of its parameters.
    pub fn start_walk(&mut self, instance: Instance) -> Vec<Type> {
        if let Some(rank) = self.progress(instance).rank {
            self.pending.remove(&rank);
        }
        let progress = self.progress(instance);
        progress.walks += 1;
        let mut parameters = progress.parameters.clone();
        if let Some(calls) = self.calls_of(instance.function)
            && let Some((closure, arguments)) = parameters.split_last_mut()
        {
            let given = self.fetch(calls, Half::Car, instance);
            arguments.iter_mut().for_each(|argument| *argument = argument.meet(given));
            *closure = closure.only(Kinds::CELL);
        }
        parameters
    }

    /// If closures call the function, the class that stands for those calls.
    fn calls_of(&mut self, function: FunctionId) -> Option<Class> {
        let closure = self.aliases.closure(self.program, function);
        let closure = closure.filter(|_| self.program[function].entry == Entry::Closure)?;
        Some(self.aliases.calls_of(closure))
    }

    pub fn finish_walk(&mut self, instance: Instance, facts: Facts) {
        let Instance { function, has_floats } = instance;
        if matches!(self.program[function].entry, Entry::Closure | Entry::Export(_)) {
            self.escape(Some(self.aliases.result(function)), facts.result);
        }
        if let Some(calls) = self.calls_of(function) {
            self.put(calls, Half::Cdr, facts.result);
        }
        let progress = &mut self.instances[function.0 as usize][usize::from(has_floats)];
        self.pending.extend(progress.result.include(facts.result));
        progress.facts = facts;
    }

    /// What the callee is known to return so far.
    pub fn result(&mut self, callee: Instance, reader: Instance) -> Type {
        let rank = self.progress(reader).rank;
        self.progress(callee).result.read(rank)
    }

    pub fn load(&mut self, global: GlobalId, reader: Instance) -> Type {
        let rank = self.progress(reader).rank;
        self.globals[global.0 as usize].read(rank)
    }

    pub fn store(&mut self, global: GlobalId, value: Type) {
        self.pending.extend(self.globals[global.0 as usize].include(value));
    }

    /// What that half of a cell of the class is known to hold so far.
    pub fn fetch(&mut self, class: Class, half: Half, reader: Instance) -> Type {
        let rank = self.progress(reader).rank;
        self.aliases.classes.contents(class, half).read(rank)
    }

    /// Notes what is put in that half of a cell of the class.
    pub fn put(&mut self, class: Class, half: Half, value: Type) {
        let plain = Type::of(Kinds::ANY).meet(value);
        self.pending.extend(self.aliases.classes.contents(class, half).include(plain));
    }

    /// Notes that a value of the class goes where it is not followed.
    pub fn escape(&mut self, class: Option<Class>, value: Type) {
        if let Some(class) = class.filter(|_| value.leads_to_floats()) {
            self.aliases.classes.mark(class, Marks { has_floats: true, ..Marks::default() });
        }
    }

    /// The type of a value of the class that has come by a way that is not followed.
    pub fn unknown(&mut self, class: Option<Class>) -> Type {
        Type::any(class.is_some_and(|class| self.aliases.classes.marks(class).has_floats))
    }

    /// The type, with what the class says of closures. One whose `CAR` may change has no arity.
    pub fn within(&mut self, class: Option<Class>, known: Type) -> Type {
        let Some(class) = class.filter(|_| known.kinds.overlaps(Kinds::CELL)) else { return known };
        match self.aliases.classes.marks(class) {
            Marks { is_altered: true, .. } => Type { takes: None, ..known },
            Marks { cells: Cells::Closures(arity), .. } => {
                Type { takes: Type::closure(arity).takes, ..known }
            }
            _ => known,
        }
    }

    pub fn constant(&self, constant: Constant) -> Type {
        match constant {
            Constant::Closure(id) => Type::closure(self.program[id].parameters().len() - 1),
            Constant::List(id) => Type::cell(self.list_holds_floats[id.index()]),
            _ => Type::constant(constant),
        }
    }

    fn pass(&mut self, instance: Instance, arguments: &[Type]) {
        let next_rank = self.called.len();
        let progress = self.progress(instance);
        let rank = *progress.rank.get_or_insert(next_rank);
        progress.parameters.resize(arguments.len(), Type::NEVER);
        let mut has_grown = false;
        for (parameter, argument) in progress.parameters.iter_mut().zip(arguments) {
            has_grown |= parameter.grow(argument.widened());
        }
        if rank == next_rank {
            self.called.push(instance);
        }
        if has_grown || rank == next_rank {
            self.pending.insert(rank);
        }
    }

    fn progress(&mut self, instance: Instance) -> &mut Progress {
        &mut self.instances[instance.function.0 as usize][usize::from(instance.has_floats)]
    }
}
