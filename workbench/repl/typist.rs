//! What the prompt needs of whoever sits at it.

use crate::failure::Outcome;

/// The person at the prompt.
pub trait Typist {
    /// A line for a program that has called `READ`. `None` abandons the entry.
    fn card(&mut self) -> Outcome<Option<String>>;

    /// Hears a remark that is no part of the program's output.
    fn hear(&mut self, remark: &str);
}
