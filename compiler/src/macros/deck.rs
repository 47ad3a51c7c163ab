//! The deck of the 704 that expands macros: an interpreter that waits at its prompt.
//!
//! It is the same for every program of a dialect, so it is compiled at most once in a process.

use std::sync::OnceLock;

use lisp704_runtime::Image;

use crate::Dialect;

/// Compiles the deck.
pub type Build = fn(Dialect) -> Image;

static READY_MADE: OnceLock<&[u8]> = OnceLock::new();

/// Saves the compiler from compiling the deck that expands the macros of `roots`. `bytes` must be
/// those of the [`expander_image`](crate::expander_image) of this very build.
#[doc(hidden)]
pub fn offer_expander_image(bytes: &'static [u8]) {
    READY_MADE.get_or_init(|| bytes);
}

pub fn image(dialect: Dialect, build: Build) -> &'static Image {
    static IMAGES: [OnceLock<Image>; Dialect::ALL.len()] = [const { OnceLock::new() }; _];
    let ready_made = || Image::from_bytes(READY_MADE.get().filter(|_| dialect == Dialect::Roots)?);
    IMAGES[dialect as usize].get_or_init(|| ready_made().unwrap_or_else(|| build(dialect)))
}
