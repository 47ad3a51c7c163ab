//! Infers the types within one function, from what is known so far of the rest.

use super::classes::{Class, Half};
use super::knowledge::{Facts, Instance, Knowledge};
use crate::analysis::flow::{Dominators, predecessors};
use crate::analysis::types::Type;
use crate::ir::{
    BlockId, Callee, Constant, Exit, Function, Instruction, Kinds, Op, Operand, RoutineId, SiteId,
    Value,
};
use crate::stack::with_stack;

/// A loop's ranges get this many rounds to settle before they are widened.
const EXACT_ROUNDS: usize = 1;

/// A type may pass down a long chain of variables, by one link each time that the function is gone
/// through. After so many times, and so many instructions, the rest is taken to be of any type.
const PATIENT_TIMES: usize = 16;
const PATIENT_INSTRUCTIONS: usize = 10_000;

pub fn infer(whole: &mut Knowledge, instance: Instance) {
    let function = &whole.program[instance.function];
    let predecessors = predecessors(function);
    let dominators = Dominators::new(function, &predecessors);
    let patience = PATIENT_TIMES + PATIENT_INSTRUCTIONS / function.size();
    let mut values = vec![Type::NEVER; function.value_count()];
    for (parameter, known) in function.parameters().iter().zip(whole.start_walk(instance)) {
        values[parameter.index()] = known;
    }
    let operands = vec![Vec::new(); function.blocks.len()];
    let mut walk = Walk {
        is_weary: whole.walks(instance) > patience,
        whole,
        instance,
        function,
        current: values.clone(),
        facts: Facts { values, operands, result: Type::NEVER, calls: Vec::new() },
        narrowings: Vec::new(),
        reached: vec![false; function.blocks.len()],
        round: 0,
        again: true,
    };
    walk.reached[0] = true;
    while std::mem::take(&mut walk.again) {
        walk.round += 1;
        walk.is_weary |= walk.round > patience;
        walk.all_blocks(&dominators, &predecessors);
    }
    walk.whole.finish_walk(instance, walk.facts);
}

struct Walk<'a, 'program> {
    whole: &'a mut Knowledge<'program>,
    instance: Instance,
    function: &'program Function,
    facts: Facts,
    /// Each value's type at the point that the walk has reached.
    current: Vec<Type>,
    /// To undo: the block that narrowed a value, the value, and its type before.
    narrowings: Vec<(BlockId, Value, Type)>,
    reached: Vec<bool>,
    round: usize,
    again: bool,
    is_weary: bool,
}

impl Walk<'_, '_> {
    fn all_blocks(&mut self, tree: &Dominators, sources: &[Vec<BlockId>]) {
        self.narrowings.clear();
        self.facts.calls.clear();
        for &block in &tree.preorder {
            while let Some((_, value, before)) =
                self.narrowings.pop_if(|(source, ..)| !tree.dominates(*source, block))
            {
                self.current[value.index()] = before;
            }
            if !self.reached[block.index()] {
                continue;
            }
            for parameter in &self.function[block].parameters {
                self.current[parameter.index()] = self.facts.values[parameter.index()];
            }
            if let [source] = sources[block.index()][..] {
                self.learn_from_branch(source, block);
            }
            self.block(block);
        }
    }

    fn learn_from_branch(&mut self, source: BlockId, block: BlockId) {
        let terminator = &self.function[source].terminator;
        if let Exit::Branch(test, [yes, _]) = terminator.exit {
            let refined = Type::refine(test, block == yes, self.first_two(&terminator.operands));
            self.narrow(block, &terminator.operands, refined);
        }
    }

    fn narrow(&mut self, block: BlockId, operands: &[Operand], types: [Type; 2]) {
        for (operand, narrowed) in operands.iter().zip(types) {
            if let Some(value) = operand.as_value() {
                let before = std::mem::replace(&mut self.current[value.index()], narrowed);
                self.narrowings.push((block, value, before));
            }
        }
    }

    fn block(&mut self, id: BlockId) {
        let block = &self.function[id];
        self.facts.operands[id.index()].clear();
        for instruction in &block.instructions {
            let operands = self.first_two(&instruction.operands);
            self.facts.operands[id.index()].push(operands);
            let yielded = self.instruction(id, instruction, operands);
            if let Some(result) = instruction.result {
                self.facts.values[result.index()] = yielded;
                self.current[result.index()] = yielded;
            }
            if yielded.is_never() {
                return;
            }
        }
        let terminator = &block.terminator;
        let operands = self.first_two(&terminator.operands);
        self.facts.operands[id.index()].push(operands);
        match terminator.exit {
            Exit::Jump(target) => self.edge(id, target, &terminator.operands),
            Exit::Branch(test, targets) => {
                for (target, holds) in targets.into_iter().zip([true, false]) {
                    if !Type::refine(test, holds, operands).into_iter().any(Type::is_never) {
                        self.edge(id, target, &[]);
                    }
                }
            }
            Exit::Return => drop(self.facts.result.grow(operands[0])),
            Exit::TailCall(callee) => {
                let class = Some(self.whole.aliases.result(self.instance.function));
                let yielded = self.call(id, callee, &terminator.operands, class);
                self.facts.result.grow(yielded);
            }
            Exit::Fail(_) | Exit::Unreachable => {}
        }
    }

    fn edge(&mut self, source: BlockId, target: BlockId, arguments: &[Operand]) {
        let goes_back = target <= source;
        let mut changed = !std::mem::replace(&mut self.reached[target.index()], true);
        for (parameter, &argument) in self.function[target].parameters.iter().zip(arguments) {
            let argument = self.type_of(argument);
            let argument = if goes_back { self.unless_weary(argument) } else { argument };
            let known = &mut self.facts.values[parameter.index()];
            if known.grow(argument) {
                changed = true;
                if goes_back && self.round > EXACT_ROUNDS {
                    *known = known.widened();
                }
            }
        }
        self.again |= changed && goes_back;
    }

    /// The type of the result, which is `NEVER` only if control cannot go on.
    fn instruction(
        &mut self,
        block: BlockId,
        instruction: &Instruction,
        [x, y]: [Type; 2],
    ) -> Type {
        let operands = &instruction.operands;
        let class = instruction.result.and_then(|result| self.class(result.into()));
        match instruction.op {
            Op::Copy | Op::Box { .. } | Op::BoxFloat | Op::Unbox | Op::NextCell(_) => x,
            Op::Float(_) | Op::ToFloat => Type::of(Kinds::FLOAT),
            Op::Check { allowed, .. } => {
                self.narrow(block, operands, [x.only(allowed), y]);
                x.only(allowed)
            }
            Op::AsCell if x.kinds.is_within(Kinds::CELL) => x,
            Op::AsCell => x.only(Kinds::CELL | (Kinds::SYMBOL - Kinds::NIL)).join(y),
            Op::Car | Op::Cdr => {
                // A fetch that serves no expression is of what a closure has captured.
                if instruction.site != SiteId::NOWHERE {
                    self.reach_properties(x, class);
                }
                let half = if instruction.op == Op::Car { Half::Car } else { Half::Cdr };
                let held = self.fetch(self.class(operands[0]), x, half);
                self.whole.unknown(class).join(Type::any(x.holds_floats)).meet(held)
            }
            Op::SetCar | Op::SetCdr => {
                let cell = self.class(operands[0]).unwrap_or(self.whole.aliases.outside);
                let half = if instruction.op == Op::SetCar { Half::Car } else { Half::Cdr };
                self.whole.put(cell, half, y);
                let half = Some(self.whole.aliases.classes.halves(cell)[half as usize]);
                self.reach_properties(x, half);
                self.whole.escape(half, y);
                x
            }
            Op::Cons => {
                self.fill(class, [x, y]);
                let cell = match operands[0] {
                    Operand::Constant(Constant::Code(id)) => {
                        self.whole.constant(Constant::Closure(id))
                    }
                    _ => Type::of(Kinds::CELL),
                };
                Type { holds_floats: x.leads_to_floats() || y.leads_to_floats(), ..cell }
            }
            // The end of a list stands for all of it so far.
            Op::StartList(_) => Type::cell(false),
            Op::AppendToList(_) => {
                self.fill(class, [y, Type::cell(false)]);
                Type::cell(x.holds_floats || y.leads_to_floats())
            }
            Op::FinishList(_) => {
                self.fill(class, [Type::NEVER, y]);
                y.join(Type::cell(x.holds_floats || y.leads_to_floats()))
            }
            Op::Load(global) => {
                let known = self.whole.load(global, self.instance);
                self.unless_weary(known)
            }
            Op::Store(global) => {
                self.whole.store(global, x);
                x
            }
            Op::Arithmetic(operator) | Op::Integer(operator, _) => {
                let is_open = matches!(instruction.op, Op::Integer(..));
                let kinds = if is_open { Kinds::INTEGER } else { Kinds::NUMBER };
                self.narrow(block, operands, [x.only(kinds), y.only(kinds)]);
                Type::arithmetic(operator, x.only(kinds), y.only(kinds))
            }
            Op::Quick(routine) => self.routine(routine, operands, class),
            Op::Call(callee) => self.call(block, callee, operands, class),
            Op::Closure(_) | Op::Save | Op::Unsave => unreachable!("types are not inferred then"),
        }
    }

    /// What that half of `cell`, which is of the class, may hold. The halves of `NIL` are `NIL`.
    fn fetch(&mut self, class: Option<Class>, cell: Type, half: Half) -> Type {
        let is_list = cell.kinds.is_within(Kinds::CELL | Kinds::NIL);
        match class.filter(|_| is_list && !self.is_weary) {
            Some(class) => self.whole.fetch(class, half, self.instance).join(cell.only(Kinds::NIL)),
            None => Type::any(true),
        }
    }

    fn fill(&mut self, class: Option<Class>, [car, cdr]: [Type; 2]) {
        if let Some(class) = class {
            self.whole.put(class, Half::Car, car);
            self.whole.put(class, Half::Cdr, cdr);
        }
    }

    /// The half of a symbol that is fetched or replaced is its property list.
    fn reach_properties(&mut self, cell: Type, half: Option<Class>) {
        let aliases = &mut self.whole.aliases;
        if let Some(half) = half.filter(|_| cell.kinds.overlaps(Kinds::SYMBOL - Kinds::NIL)) {
            aliases.classes.unite(half, aliases.outside);
        }
    }

    /// `class` is that of the result.
    fn call(
        &mut self,
        block: BlockId,
        callee: Callee,
        arguments: &[Operand],
        class: Option<Class>,
    ) -> Type {
        match callee {
            Callee::Function(id) => {
                let types: Vec<Type> = arguments.iter().map(|&each| self.type_of(each)).collect();
                let callee = self.whole.call(id, &types);
                self.facts.calls.push((
                    block,
                    self.facts.operands[block.index()].len() - 1,
                    callee,
                ));
                // Going in at once spares this function a walk for each of its callees.
                if self.whole.walks(callee) == 0 {
                    with_stack(|| infer(self.whole, callee));
                }
                let known = self.whole.result(callee, self.instance);
                self.unless_weary(known)
            }
            Callee::Closure => {
                let closure = arguments.last().and_then(|&closure| self.class(closure));
                let calls = closure.map(|closure| self.whole.aliases.calls_of(closure));
                for (index, &argument) in arguments.iter().enumerate() {
                    let known = self.type_of(argument);
                    if index + 1 == arguments.len() {
                        self.whole.escape(closure, known);
                    } else {
                        self.whole.escape(class, known);
                        self.fill(calls, [known, Type::NEVER]);
                    }
                }
                let yielded = self.fetch(calls, Type::cell(false), Half::Cdr);
                self.whole.unknown(class).meet(yielded)
            }
            Callee::Routine(id) => self.routine(id, arguments, class),
        }
    }

    fn routine(&mut self, id: RoutineId, arguments: &[Operand], class: Option<Class>) -> Type {
        let routine = &self.whole.program[id];
        let is_given_floats = arguments.iter().any(|&each| self.type_of(each).leads_to_floats());
        let mut yielded = Type::any(routine.makes_floats || is_given_floats);
        if routine.keeps_arguments {
            self.whole.escape(class, yielded);
        }
        if routine.keeps_arguments || routine.yields_cells() {
            yielded = yielded.join(self.whole.unknown(class));
        }
        yielded.only(routine.yields)
    }

    fn unless_weary(&self, known: Type) -> Type {
        if self.is_weary { Type::any(true) } else { known }
    }

    fn first_two(&mut self, operands: &[Operand]) -> [Type; 2] {
        [0, 1].map(|index| operands.get(index).map_or(Type::any(true), |&each| self.type_of(each)))
    }

    fn type_of(&mut self, operand: Operand) -> Type {
        let known = match operand {
            Operand::Value(value) => self.current[value.index()],
            Operand::Constant(constant) => self.whole.constant(constant),
            Operand::Shared(_) => Type::any(true),
        };
        self.whole.within(self.class(operand), known)
    }

    fn class(&self, operand: Operand) -> Option<Class> {
        self.whole.aliases.of(self.whole.program, self.instance.function, operand)
    }
}
