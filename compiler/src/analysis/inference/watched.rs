//! A type that may grow, and who must be told when it does.

use crate::analysis::types::Type;

#[derive(Clone)]
pub struct Watched {
    pub known: Type,
    /// The ranks of the instances that have relied on it.
    readers: Vec<usize>,
}

impl Watched {
    pub const NEVER: Self = Self { known: Type::NEVER, readers: Vec::new() };

    pub fn read(&mut self, rank: Option<usize>) -> Type {
        self.readers.extend(rank.filter(|rank| self.readers.last() != Some(rank)));
        self.known
    }

    /// Yields the readers that must look again.
    pub fn include(&mut self, other: Type) -> Vec<usize> {
        if self.known.grow(other.widened()) {
            std::mem::take(&mut self.readers)
        } else {
            Vec::new()
        }
    }

    /// Takes over another's type and readers. Yields whether any reader of either was misled.
    pub fn absorb(&mut self, mut other: Self) -> bool {
        let both = self.known.join(other.known);
        let is_misled = |one: &Self| one.known != both && !one.readers.is_empty();
        let any_misled = is_misled(self) || is_misled(&other);
        self.known = both;
        self.readers.append(&mut other.readers);
        any_misled
    }
}
