//! Decides which values are best kept as raw numbers.
//!
//! A parameter or result is raw if it is always an integer or always a float, and arithmetic feeds
//! it; or if only constants do, and arithmetic uses it. But a number that would then be put in a new
//! box at every turn of a loop or a recursion, though it has not changed, stays in one box.

use std::collections::{HashMap, HashSet};

use super::flow::{predecessors, spread};
use super::inference::Facts;
use super::loops::Loops;
use super::types::Type;
use crate::ir::{
    BlockId, Callee, Entry, Exit, FunctionId, Op, Operand, Program, Representation, Test, Value,
};

/// A value of a function or, with `None`, its result.
pub type Node = (FunctionId, Option<Value>);

pub struct RawNumbers {
    pub raw: HashSet<Node>,
    /// Results of instructions that are to be boxed as soon as they are made.
    pub boxed_at_once: HashSet<Node>,
}

impl RawNumbers {
    pub fn new(program: &Program, facts: &[Facts]) -> Self {
        let mut flow = Flow::default();
        for id in program.function_ids() {
            flow.survey(program, id, &facts[id.0 as usize]);
        }
        let boxed_at_once = flow.forbid_reboxing(program);
        Self { raw: flow.raw_nodes(), boxed_at_once }
    }
}

/// How numbers pass from value to value, through parameters and results.
#[derive(Default)]
struct Flow {
    uses: HashMap<Node, Vec<Use>>,
    sources: HashMap<Node, Vec<Node>>,
    /// Nodes that may be raw, since they hold one kind of number and no unknown caller sees them.
    free: HashSet<Node>,
    computed: HashSet<Node>,
    operands: Vec<Node>,
    /// Parameters of loops that arithmetic gives a new number for the next turn.
    updated: HashSet<Node>,
}

#[derive(Clone, Copy)]
struct Use {
    /// Where the number goes unchanged, or `None` if it is needed as a pointer.
    to: Option<Node>,
    block: BlockId,
    /// A pointer to it may need a box there.
    is_large: bool,
}

impl Flow {
    fn survey(&mut self, program: &Program, id: FunctionId, facts: &Facts) {
        let function = &program[id];
        let is_direct = function.entry == Entry::Direct;
        let is_number = |value: &Value| {
            facts.values.get(value.index()).is_some_and(|&known| has_one_kind(known))
        };
        if is_direct && has_one_kind(facts.result) {
            self.free.insert((id, None));
        }
        for block in &function.blocks[usize::from(!is_direct)..] {
            let parameters = block.parameters.iter().copied().filter(is_number);
            self.free.extend(parameters.map(|value| (id, Some(value))));
        }
        for block in function.block_ids() {
            let at = |index| Point { id, facts, block, index };
            for (index, instruction) in function[block].instructions.iter().enumerate() {
                let (result, operands) = ((id, instruction.result), &instruction.operands);
                match instruction.op {
                    Op::Integer(..) | Op::Float(_) | Op::ToFloat => {
                        self.computed.insert(result);
                        self.operands.extend(nodes(id, operands));
                    }
                    Op::Load(global) if program.global_representation(global).is_raw() => {
                        self.computed.insert(result);
                    }
                    Op::Store(global) if program.global_representation(global).is_raw() => {
                        self.operands.extend(nodes(id, operands));
                    }
                    Op::Quick(routine) if program[routine].is_open_skip => {
                        self.operands.extend(nodes(id, &operands[1..]));
                    }
                    Op::Call(Callee::Function(callee)) => {
                        self.free.extend(instruction.result.filter(is_number).map(|_| result));
                        self.pass(at(index), operands, callee, program[callee].parameters());
                        self.yields(callee, result, block);
                    }
                    op if program.operand_representation(op, 0)
                        == Some(Representation::Pointer) =>
                    {
                        self.note(at(index), operands, |_| None);
                    }
                    _ => {}
                }
            }
            let last = at(function[block].instructions.len());
            let operands = &function[block].terminator.operands;
            match function[block].terminator.exit {
                Exit::Jump(target) => {
                    let parameters = &function[target].parameters;
                    self.pass(last, operands, id, parameters);
                    for (argument, &parameter) in operands.iter().zip(parameters) {
                        if target <= block && self.computed.contains(&(id, argument.as_value())) {
                            self.updated.insert((id, Some(parameter)));
                        }
                    }
                }
                Exit::Return => self.note(last, operands, |_| Some((id, None))),
                Exit::TailCall(Callee::Function(callee)) => {
                    self.pass(last, operands, callee, program[callee].parameters());
                    self.yields(callee, (id, None), block);
                }
                Exit::TailCall(_) => self.note(last, operands, |_| None),
                Exit::Branch(
                    Test::IntegerEqual | Test::IntegerLess | Test::FloatEqual | Test::FloatLess,
                    _,
                ) => self.operands.extend(nodes(id, operands)),
                // A box that only a test or an error sees is garbage at once.
                Exit::Branch(..) | Exit::Fail(_) | Exit::Unreachable => {}
            }
        }
    }

    fn pass(&mut self, at: Point, arguments: &[Operand], to: FunctionId, parameters: &[Value]) {
        self.note(at, arguments, |position| Some((to, Some(parameters[position]))));
    }

    fn note(&mut self, at: Point, operands: &[Operand], target: impl Fn(usize) -> Option<Node>) {
        for (position, operand) in operands.iter().enumerate() {
            if let Some(value) = operand.as_value() {
                let known = at.facts.operand(at.block, at.index, position, value);
                let is_large = known.is_some_and(|known| !known.has_no_boxes());
                let each = Use { to: target(position), block: at.block, is_large };
                self.connect((at.id, Some(value)), each);
            }
        }
    }

    fn yields(&mut self, callee: FunctionId, to: Node, block: BlockId) {
        self.connect((callee, None), Use { to: Some(to), block, is_large: true });
    }

    fn connect(&mut self, from: Node, each: Use) {
        self.uses.entry(from).or_default().push(each);
        if let Some(to) = each.to {
            self.sources.entry(to).or_default().push(from);
        }
    }

    fn uses(&self, node: Node) -> impl Iterator<Item = Use> {
        self.uses.get(&node).into_iter().flatten().copied()
    }

    fn raw_nodes(&self) -> HashSet<Node> {
        let mut raw = self.forwards(self.computed.iter().copied(), |_| true);
        let is_pointer = |node: &Node| !self.free.contains(node) && !raw.contains(node);
        let fed_pointers = self.forwards(self.uses.keys().copied().filter(is_pointer), |_| true);
        let used = self.backwards(self.operands.iter().copied(), |_| true);
        raw.extend(used.intersection(&self.free).filter(|node| !fed_pointers.contains(node)));
        raw
    }

    /// Takes from the free nodes those whose number would be boxed again and again. Yields the
    /// results of instructions of which the same is true.
    fn forbid_reboxing(&mut self, program: &Program) -> HashSet<Node> {
        let is_boxing =
            |each: Use| each.is_large && each.to.is_none_or(|to| !self.free.contains(&to));
        let boxed = || self.uses.keys().copied().filter(|&node| self.uses(node).any(is_boxing));
        // The nodes whose number comes to be boxed; and those of which that is so before it is returned.
        let kept = self.backwards(boxed(), |node| !self.updated.contains(&node));
        let kept_within =
            self.backwards(boxed(), |node| node.1.is_some() && !self.updated.contains(&node));
        let leads_to_box = |each: Use| {
            is_boxing(each)
                || each.to.is_some_and(|to| kept.contains(&to) && !self.updated.contains(&to))
        };

        let (mut pointers, mut boxed_at_once) = (Vec::new(), HashSet::new());
        for id in program.function_ids() {
            let function = &program[id];
            let loops = Loops::new(&predecessors(function));
            for born in function.block_ids() {
                for (position, value) in function[born].definitions().enumerate() {
                    let node = (id, Some(value));
                    if !kept.contains(&node)
                        || !self.free.contains(&node) && !self.computed.contains(&node)
                    {
                        continue;
                    }
                    let is_parameter = position < function[born].parameters.len();
                    let is_in_later_loop = |each: &Use| {
                        loops.around(each.block).is_some_and(|header| !loops.holds(header, born))
                    };
                    let repeated: Vec<Use> = self
                        .uses(node)
                        .filter(is_in_later_loop)
                        .filter(|&each| leads_to_box(each))
                        .collect();
                    pointers.extend(repeated.iter().filter_map(|each| each.to));
                    let by_recursion = || {
                        born == BlockId::ENTRY
                            && kept_within.contains(&node)
                            && self.recurs_unchanged(node)
                    };
                    let by_own_loop = || {
                        loops.is_header(born)
                            && self.is_boxed_each_turn(node, born, &loops, &leads_to_box)
                    };
                    if !is_parameter {
                        boxed_at_once.extend(repeated.first().map(|_| node));
                    } else if !repeated.is_empty() || by_recursion() || by_own_loop() {
                        pointers.push(node);
                    }
                }
            }
        }
        let pointers = self.forwards(pointers.into_iter(), leads_to_box);
        self.free.retain(|node| !pointers.contains(node));
        boxed_at_once
    }

    /// Whether the function may pass this parameter to itself as it is.
    fn recurs_unchanged(&self, parameter: Node) -> bool {
        let is_passed = |each: Use| each.to.is_some_and(|(_, value)| value.is_some());
        let reached = self.forwards([parameter].into_iter(), is_passed);
        reached.into_iter().flat_map(|node| self.uses(node)).any(|each| each.to == Some(parameter))
    }

    /// Whether the loop may carry this parameter round as it is, and box it on the way.
    fn is_boxed_each_turn(
        &self,
        parameter: Node,
        header: BlockId,
        loops: &Loops,
        leads_to_box: &impl Fn(Use) -> bool,
    ) -> bool {
        let is_local = |each: Use| {
            each.to
                .is_some_and(|to| to.0 == parameter.0 && to.1.is_some() && self.free.contains(&to))
        };
        let is_inside = |each: &Use| loops.holds(header, each.block);
        let carriers =
            self.forwards([parameter].into_iter(), |each| is_inside(&each) && is_local(each));
        let uses = || carriers.iter().flat_map(|&node| self.uses(node)).filter(is_inside);
        uses().any(|each| each.to == Some(parameter))
            && uses().any(|each| !is_local(each) && leads_to_box(each))
    }

    /// The starting nodes, and the free ones to which the chosen uses lead from them.
    fn forwards(
        &self,
        start: impl Iterator<Item = Node>,
        is_chosen: impl Fn(Use) -> bool,
    ) -> HashSet<Node> {
        spread(start, |node| {
            let targets =
                self.uses(node).filter(|&each| is_chosen(each)).filter_map(|each| each.to);
            targets.filter(|to| self.free.contains(to)).collect()
        })
    }

    /// The starting nodes, and the sources of each of those that is free and chosen, and so on.
    fn backwards(
        &self,
        start: impl Iterator<Item = Node>,
        is_chosen: impl Fn(Node) -> bool,
    ) -> HashSet<Node> {
        spread(start, |node| match self.sources.get(&node) {
            Some(sources) if self.free.contains(&node) && is_chosen(node) => sources.clone(),
            _ => Vec::new(),
        })
    }
}

/// An instruction or a terminator.
#[derive(Clone, Copy)]
struct Point<'a> {
    id: FunctionId,
    facts: &'a Facts,
    block: BlockId,
    index: usize,
}

fn has_one_kind(known: Type) -> bool {
    known.is_integer() || known.is_float()
}

fn nodes(id: FunctionId, operands: &[Operand]) -> impl Iterator<Item = Node> {
    operands.iter().filter_map(move |operand| Some((id, Some(operand.as_value()?))))
}
