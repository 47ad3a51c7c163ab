//! Cards, tapes and drums, and the files that SIMH keeps them in.
//!
//! Each file format is a module that turns bytes into cards or records and back, and reports a
//! damaged or foreign file as an [`ImageError`]. [`DeckFormat`] and [`TapeFormat`] name them all.

mod aws;
mod card;
pub mod cbn;
mod deck_format;
pub mod drum;
mod error;
mod frame;
mod keypunch;
mod mixed;
pub mod p7b;
mod printable;
mod record;
pub mod tap;
mod tape_format;
pub mod text;
mod tpc;

pub use card::{Card, DeckEntry};
pub use deck_format::DeckFormat;
pub use error::{ImageError, Place};
pub use record::{Record, TapeMode, UNPRINTABLE};
pub use tape_format::TapeFormat;
