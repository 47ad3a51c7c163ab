//! Running a deck on the emulator, and reading its core. Nothing here is needed by the deck.

mod cards;
mod checker;
mod core;
mod event;
mod handover;
mod image;
mod map;
mod objects;
mod printout;
mod session;
mod show;

pub use cards::{BadCharacter, punch_input};
pub use checker::Damage;
pub use core::{Core, Kind};
pub use event::{Event, RunError};
pub use handover::Handover;
pub use image::Image;
pub use map::MemoryMap;
pub use objects::Object;
pub use session::{Session, Statistics, Unwind};
