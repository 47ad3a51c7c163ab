//! Keeps copies of the machine, and runs one again to see what the interpreter was doing.

use std::ops::ControlFlow;

use emu704::{Machine, Op, word};
use lisp704_compiler::syntax::Sexpr;
use lisp704_compiler::{Held, Map, Origin, Registers, SourceForm};
use lisp704_runtime::{Event, Session};

use super::code::{Code, Spot};

/// A copy is made so often, and the last two are kept. Calls that began before the older one are
/// known only if their frames hold some of their code.
const CYCLES_BETWEEN_COPIES: u64 = 8_000_000;

pub struct History {
    forms: Vec<SourceForm>,
    older: Session,
    newer: Option<Session>,
}

/// A form that the interpreter has begun, and not finished.
pub struct InterpretedCall {
    pub spot: Spot,
    /// IR1 where it is being evaluated.
    pub push_down_pointer: u16,
}

/// What has been fetched at one depth of the push-down list.
struct Level<'a> {
    push_down_pointer: u16,
    /// The last cell of the function that came to this depth, if a tail call has left it.
    caller: Option<&'a Spot>,
    last: &'a Spot,
}

impl History {
    /// `forms` are those of the program's files that are interpreted.
    pub fn new(session: &Session, forms: &[SourceForm]) -> Self {
        Self { forms: forms.to_vec(), older: session.clone(), newer: None }
    }

    /// Hears of what has been typed at the prompt.
    pub fn add(&mut self, forms: Vec<SourceForm>) {
        self.forms.extend(forms);
    }

    /// To be called whenever the host has touched the machine, or is done with what came before.
    pub fn begin_again(&mut self, session: &Session) {
        (self.older, self.newer) = (session.clone(), None);
    }

    /// To be called between slices of the run.
    pub fn keep_up(&mut self, session: &Session) {
        let last = self.newer.as_ref().unwrap_or(&self.older).machine().cycles();
        if session.machine().cycles() >= last + CYCLES_BETWEEN_COPIES
            && let Some(older) = self.newer.replace(session.clone())
        {
            self.older = older;
        }
    }

    /// The interpreted calls that are active in the session, innermost first.
    pub fn calls(&self, session: &Session, map: &Map) -> Vec<InterpretedCall> {
        let item = self.item(session, map);
        let code = Code::find(session, &self.forms, item);
        let levels = if code.is_empty() {
            Vec::new()
        } else {
            self.replay(&code, map, session.machine().cycles())
        };
        let mut calls = Vec::new();
        for Level { push_down_pointer, caller, last } in levels.into_iter().rev() {
            let call = |spot: &Spot| InterpretedCall { spot: spot.clone(), push_down_pointer };
            calls.extend([last].into_iter().chain(caller).map(call));
        }
        // The item is active even if none of its cells could be told.
        let whole = item.map(|item| Spot { function: None, list: Some(item.span), element: None });
        calls.extend(
            whole
                .map(|spot| InterpretedCall { spot, push_down_pointer: session.map().empty_ir1() }),
        );
        calls
    }

    /// The item that is running, if it is interpreted. The prompt's loop stands for its last entry.
    fn item(&self, session: &Session, map: &Map) -> Option<&Sexpr> {
        let routines = map.routines().iter().enumerate();
        let mut items = routines.filter(|(index, routine)| {
            routine.origin == Origin::Item && map.opening(*index).is_item
        });
        let span = items.nth(session.core().item()?)?.1.span;
        let (of_files, entries) = self.forms.split_at(map.interpreted().len());
        let of_file = of_files.iter().find(|each| each.form.span == span);
        Some(&entries.last().or(of_file).filter(|each| each.defines.is_none())?.form)
    }

    /// Outermost first.
    fn replay<'a>(&self, code: &'a Code, map: &Map, last_cycle: u64) -> Vec<Level<'a>> {
        let mut copy = self.older.clone();
        let program = copy.map().program.clone();
        let mut levels: Option<Vec<Level>> = None;
        let mut watch = |machine: &Machine| {
            // The runtime puts IR1 to other uses.
            if program.contains(&machine.location()) {
                note_fetch(
                    levels.get_or_insert_with(|| levels_in_frames(machine, code, map)),
                    machine,
                    code,
                    map,
                );
            }
            ControlFlow::Continue(())
        };
        while matches!(
            copy.run_observed_until(last_cycle, &mut watch),
            Event::Output(_) | Event::Diagnostic(_) | Event::Error(_) | Event::ErrorMessage(_)
        ) {}
        levels.unwrap_or_default()
    }
}

fn note_fetch<'a>(levels: &mut Vec<Level<'a>>, machine: &Machine, code: &'a Code, map: &Map) {
    let (push_down_pointer, instruction) = (machine.index(1), machine.word(machine.location()));
    while levels.pop_if(|level| level.push_down_pointer < push_down_pointer).is_some() {}
    let tag = word::tag(instruction);
    let is_fetch = word::address(instruction) == 0
        && matches!(tag, 2 | 4)
        && matches!(Op::decode(instruction), Some(Op::Cla | Op::Cal));
    let Some(spot) = is_fetch.then(|| code.spot(machine.index(tag))).flatten() else { return };
    // The program's own compiled code may look at a definition as data.
    let routine = map.word(machine.location()).map(|word| &map.routines()[word.routine]);
    if routine.is_none_or(|routine| routine.origin != Origin::Library) {
        return;
    }
    match levels.last_mut().filter(|level| level.push_down_pointer == push_down_pointer) {
        Some(level) => {
            let left = std::mem::replace(&mut level.last, spot);
            level.caller =
                level.caller.or(Some(left)).filter(|caller| caller.function != spot.function);
        }
        None => levels.push(Level { push_down_pointer, caller: None, last: spot }),
    }
}

/// What the frames tell of the calls that were active when the copy was made.
fn levels_in_frames<'a>(machine: &Machine, code: &'a Code, map: &Map) -> Vec<Level<'a>> {
    let registers = Registers {
        place: machine.location(),
        accumulator: Some(machine.ac().word()),
        push_down_pointer: machine.index(1),
        indices: [2, 4].map(|tag| Some(machine.index(tag))),
    };
    let activations = map.backtrace(registers, |address| machine.word(address));
    let levels = activations.into_iter().rev().filter_map(|activation| {
        let last = activation.variables.iter().find_map(|(_, held)| match held {
            Held::Pointer(cell) => code.spot(*cell),
            _ => None,
        })?;
        Some(Level { push_down_pointer: activation.push_down_pointer, caller: None, last })
    });
    levels.collect()
}
