//! Keeps a recursion over a deeply nested program from overflowing the stack.

/// Runs one level of such a recursion.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, work)
}
