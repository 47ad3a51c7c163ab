//! Copies the cells of each value out of core as it is about to be printed.

use std::collections::{BTreeMap, VecDeque};

use emu704::word::{self, complement};
use emu704::{Assembly, Machine, bcd};
use lisp704_compiler::{Origin, demangle};
use lisp704_runtime::{Core, Kind, MemoryMap};

use super::data::{Atom, Figure, Results, Value};
use super::text::shortened;
use crate::running::debug_info::DebugInfo;

/// Values that functions print have a limit of their own, so that they leave room for the results.
const MOST_RESULTS: usize = 100;
const MOST_PRINTED_BY_FUNCTIONS: usize = 8;

/// The cells of one value, and of one property list.
const MOST_CELLS: usize = 120;
const MOST_CELLS_OF_SYMBOL: usize = 40;

/// The cells and atoms of one figure with its property lists, and of all the figures.
const MOST_NODES: usize = 800;
const MOST_NODES_IN_ALL: usize = 6000;

const TEXT_WIDTH: usize = 240;

pub struct Figures<'a> {
    debug_info: DebugInfo<'a>,
    /// The entry of `PRINT`, and that of the check with which the library's printer starts.
    print: [Option<u16>; 2],
    /// The latest instruction that serves the program's own text.
    caller: u16,
    /// Which of the instructions that have been met do so.
    is_own: BTreeMap<u16, bool>,
    figures: Vec<Figure>,
    results: usize,
    printed_by_functions: usize,
    nodes: usize,
}

/// The part of the core that one figure shows, by value.
struct Sketch<'a> {
    core: Core<'a>,
    machine: &'a Machine,
    nodes: BTreeMap<u16, Value>,
    /// The property lists that are still to be copied.
    lists: VecDeque<u16>,
}

impl<'a> Figures<'a> {
    pub fn new(debug_info: DebugInfo<'a>, assembly: &Assembly) -> Self {
        Self {
            debug_info,
            print: ["(PRNT)", "(VET)"].map(|symbol| assembly.symbol(symbol)),
            caller: 0,
            is_own: BTreeMap::new(),
            figures: Vec::new(),
            results: 0,
            printed_by_functions: 0,
            nodes: 0,
        }
    }

    pub fn watch(&mut self, machine: &Machine, memory: &MemoryMap) {
        let location = machine.location();
        if location < memory.program.end {
            let map = self.debug_info.map;
            let is_own = *self.is_own.entry(location).or_insert_with(|| {
                let expressions = map.word(location).map(|word| map.expressions(word));
                expressions.iter().flatten().any(|each| each.origin != Origin::Library)
            });
            self.caller = if is_own { location } else { self.caller };
        } else if self.print.contains(&Some(location)) {
            self.draw(machine, memory);
        }
    }

    pub fn finish(self) -> Results {
        let omitted = self.results + self.printed_by_functions - self.figures.len();
        Results { figures: self.figures, omitted }
    }

    fn draw(&mut self, machine: &Machine, memory: &MemoryMap) {
        let DebugInfo { sources, map } = self.debug_info;
        let expressions = map.word(self.caller).map(|word| map.expressions(word));
        let expression = expressions.iter().flatten().find(|each| each.origin != Origin::Library);
        let (count, most) = match expression.map(|each| each.origin) {
            Some(Origin::Item) => (&mut self.results, MOST_RESULTS),
            _ => (&mut self.printed_by_functions, MOST_PRINTED_BY_FUNCTIONS),
        };
        *count += 1;
        if *count > most || self.nodes > MOST_NODES_IN_ALL {
            return;
        }
        let words = expression.map_or("PRINT", |each| each.span.text(sources)).split_whitespace();
        let core = Core::new(machine, memory);
        let value = word::decrement(machine.word(memory.base_registers.start));
        let nodes = Sketch::of(core, machine, value);
        self.nodes += nodes.len();
        self.figures.push(Figure {
            expression: shortened(&words.collect::<Vec<_>>().join(" "), TEXT_WIDTH),
            text: demangle(&core.show(value, TEXT_WIDTH)),
            root: value,
            nodes,
        });
    }
}

impl<'a> Sketch<'a> {
    fn of(core: Core<'a>, machine: &'a Machine, value: u16) -> BTreeMap<u16, Value> {
        let mut sketch = Self { core, machine, nodes: BTreeMap::new(), lists: VecDeque::new() };
        sketch.copy(value, MOST_CELLS);
        while let Some(list) = sketch.lists.pop_front().filter(|_| sketch.nodes.len() < MOST_NODES)
        {
            sketch.copy_print_name(list);
            sketch.copy(list, MOST_CELLS_OF_SYMBOL);
        }
        sketch.nodes
    }

    /// Breadth first, so that what is cut off is what lies deepest.
    fn copy(&mut self, value: u16, mut cells: usize) {
        let mut pending = VecDeque::from([value]);
        while let Some(value) = pending.pop_front() {
            if self.nodes.contains_key(&value) {
                continue;
            }
            let node = match self.core.halves(value) {
                Some(_) if cells == 0 => continue,
                Some((car, cdr)) => {
                    cells -= 1;
                    pending.extend([cdr, car]);
                    Value::Cell(car, cdr)
                }
                None => self.atom(value),
            };
            self.nodes.insert(value, node);
        }
    }

    fn atom(&mut self, value: u16) -> Value {
        let name = demangle(&self.core.show(value, TEXT_WIDTH));
        let list = self.core.association_list(value);
        self.lists.extend(list);
        Value::Atom(Atom { name, list, bcd: None })
    }

    /// Only their place after `PNAME` tells the words of a print name from integers.
    fn copy_print_name(&mut self, list: u16) {
        let mut properties = elements(self.core, list);
        properties.find(|&each| self.core.name(each).is_some_and(|name| name == "PNAME"));
        for value in properties.next().into_iter().flat_map(|words| elements(self.core, words)) {
            if let Kind::Integer(_) = self.core.kind(value) {
                let word = self.machine.word(complement(value));
                let characters = bcd::unpack(word).map(|code| bcd::decode(code).unwrap_or('?'));
                let (name, bcd) = (String::from_iter(characters), Some(format!("{word:012o}")));
                self.nodes.insert(value, Value::Atom(Atom { name, list: None, bcd }));
            }
        }
    }
}

fn elements(core: Core<'_>, list: u16) -> impl Iterator<Item = u16> {
    std::iter::successors(core.halves(list), move |&(_, cdr)| core.halves(cdr))
        .map(|(car, _)| car)
        .take(MOST_CELLS_OF_SYMBOL)
}
