//! The run-time system of lisp704, in IBM 704 SAP assembly.
//!
//! The system itself is the files in `sap/`. This crate describes its routines and
//! [errors](Fault) to the compiler, and links those that a program needs into one deck. A
//! [`Session`] plays the operator of the emulated 704 that runs it.

mod fault;
mod host;
mod link;
mod routines;
#[doc(hidden)]
pub mod spelling;
mod target;

pub use fault::Fault;
pub use host::{
    BadCharacter, Core, Damage, Event, Kind, MemoryMap, Object, RunError, Session, Statistics,
    Unwind,
};
#[doc(hidden)]
pub use host::{Handover, Image};
pub use link::Deck;
pub use target::{Model, Target};

// How the compiler speaks to the linker. It is public only because they are two crates.
#[doc(hidden)]
pub use host::punch_input;
#[doc(hidden)]
pub use link::{
    FirstLines, Interface, LinkError, Manifest, Notation, Sections, Settings, Sizes, TooLarge,
    interface, link, link_with,
};
#[doc(hidden)]
pub use routines::{Convention, Routine, routine};
