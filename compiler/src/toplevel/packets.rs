//! Turns the packets of a job into steps of the script.
//!
//! As on the original system, the core is written on a tape before a packet whose changes may have
//! to be undone, and read back after it. Nothing follows a file's last packet, so it is left as it
//! is, for `-e` and the prompt to use.

use std::ops::Range;

use super::script::{Duty, Step};
use crate::quotation::quoted;
use crate::syntax::{self, Changes, Item, Kind, Packet, Sexpr, Unit};

/// The items from one monitor card to the next, or all those of a file that is no job.
pub struct Part<'a> {
    pub items: &'a [Item],
    packet: Option<&'a Packet>,
    pub follows_packet: bool,
    is_last: bool,
}

pub fn parts(unit: &Unit) -> Vec<Part<'_>> {
    let before = |offset| unit.items.partition_point(|item| item.span().start < offset);
    let part = |(index, extent): (usize, Range<u32>)| Part {
        items: &unit.items[before(extent.start)..before(extent.end)],
        packet: unit.packets.get(index),
        follows_packet: index > 0,
        is_last: extent.end == u32::MAX,
    };
    syntax::extents(&unit.packets).into_iter().enumerate().map(part).collect()
}

impl Part<'_> {
    /// Whether what it defines is always gone when it ends.
    pub fn is_undone(&self) -> bool {
        !self.is_last && self.packet.is_some_and(|packet| packet.changes == Changes::Undone)
    }

    /// The `steps` of its items, with those of the monitor around them.
    pub fn around(&self, mut steps: Vec<Step>, job_has_data: bool) -> Vec<Step> {
        let Some(packet) = self.packet else { return steps };
        let monitor = |duty| Step::Monitor(duty, packet.heading);
        steps.extend(packet.slip.map(|span| Step::Monitor(Duty::Fail, span)));
        let ending = match packet.changes {
            _ if self.is_last => None,
            Changes::Undone => Some(Duty::Restore),
            Changes::UndoneByError if steps.iter().any(may_fail) => Some(Duty::RestoreAfterError),
            Changes::UndoneByError | Changes::Kept => None,
        };
        let save = ending.is_some().then_some(Duty::Save);
        let deal = job_has_data.then(|| Duty::Deal(packet.data.clone()));
        let opening = save.into_iter().chain(deal).map(monitor);
        opening.chain(steps).chain(ending.map(monitor)).collect()
    }
}

/// Whether the step may have an error. A definition cannot, nor a declaration of constants.
fn may_fail(step: &Step) -> bool {
    let is_constant =
        |operand: &Sexpr| !matches!(operand.kind, Kind::List(..)) || quoted(operand).is_some();
    match step {
        Step::Define(_) => false,
        Step::Evaluate { form, prints } => {
            *prints || !form.elements().is_some_and(|elements| elements.iter().all(is_constant))
        }
        Step::Monitor(..) => true,
    }
}
