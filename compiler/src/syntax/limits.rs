//! How large and how deep a text may be.

/// The most levels of brackets, quotes and infix operators in one item.
pub const MAX_NESTING: usize = 1000;

/// The most bytes in one source file.
pub const MAX_SOURCE_BYTES: usize = 1 << 20;

/// The most atoms, lists and operators in one source file: two for every word of core.
#[doc(hidden)]
pub const MAX_TOKENS: usize = 1 << 16;

/// Runs `work` with stack enough for `levels` of nesting, even in a debug build. pest cannot grow
/// its stack as it goes, so all of it is set aside first.
pub(super) fn with_stack_for<T>(levels: usize, work: impl FnOnce() -> T) -> T {
    let needed = (levels + 8) * (32 << 10);
    stacker::maybe_grow(needed, needed.max(2 << 20), work)
}
