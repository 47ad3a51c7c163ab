//! Classes of values that can be united, each with a class for its `CAR`s and one for its `CDR`s.

use super::watched::Watched;
use crate::analysis::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    Car,
    Cdr,
}

/// What is known of every value of a class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub cells: Cells,
    /// The `CAR` of one of its cells may be replaced.
    pub is_altered: bool,
    /// A float, or a cell that leads to one, has joined it by a way that inference does not follow.
    pub has_floats: bool,
}

/// Which cells a class holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cells {
    #[default]
    None,
    /// Only closures of so many parameters.
    Closures(usize),
    Any,
}

#[derive(Default)]
pub struct Classes {
    /// Each class leads to the one that stands for all those that it has been united with.
    parents: Vec<Class>,
    halves: Vec<Option<[Class; 2]>>,
    marks: Vec<Marks>,
    /// The types of all that is put in the two halves of its cells.
    contents: Vec<[Watched; 2]>,
    /// Whether marks have changed, or classes that differ been united, since this was last cleared.
    pub have_changed: bool,
}

impl Class {
    /// One of a run of classes that were added together.
    pub fn after(self, count: usize) -> Self {
        Self(self.0 + count)
    }
}

impl Marks {
    pub fn of(cells: Cells) -> Self {
        Self { cells, ..Self::default() }
    }

    fn join(self, other: Self) -> Self {
        let cells = match (self.cells, other.cells) {
            (Cells::None, cells) | (cells, Cells::None) => cells,
            (one, other) if one == other => one,
            _ => Cells::Any,
        };
        let is_altered = self.is_altered || other.is_altered;
        Self { cells, is_altered, has_floats: self.has_floats || other.has_floats }
    }
}

impl Classes {
    /// Adds a run of classes, and yields the first.
    pub fn add(&mut self, count: usize) -> Class {
        let (first, end) = (self.parents.len(), self.parents.len() + count);
        self.parents.extend((first..end).map(Class));
        self.halves.resize(end, None);
        self.marks.resize(end, Marks::default());
        self.contents.resize(end, [Watched::NEVER; 2]);
        Class(first)
    }

    pub fn contents(&mut self, class: Class, half: Half) -> &mut Watched {
        let root = self.root(class);
        &mut self.contents[root][half as usize]
    }

    /// Notes what a half holds from the start, before anything has relied on it.
    pub fn fill(&mut self, class: Class, half: Half, content: Type) {
        self.contents(class, half).include(content);
    }

    pub fn marks(&mut self, class: Class) -> Marks {
        let root = self.root(class);
        self.marks[root]
    }

    pub fn mark(&mut self, class: Class, marks: Marks) {
        let root = self.root(class);
        let joined = self.marks[root].join(marks);
        self.have_changed |= joined != self.marks[root];
        self.marks[root] = joined;
    }

    /// The classes of its `CAR`s and of its `CDR`s.
    pub fn halves(&mut self, class: Class) -> [Class; 2] {
        let root = self.root(class);
        let halves = self.halves[root].unwrap_or_else(|| {
            let car = self.add(2);
            [car, car.after(1)]
        });
        self.halves[root] = Some(halves);
        halves
    }

    /// Gives up on a class: it holds any cells, and all that they lead to.
    pub fn collapse(&mut self, class: Class) {
        self.mark(class, Marks::of(Cells::Any));
        self.fill(class, Half::Car, Type::any(true));
        self.fill(class, Half::Cdr, Type::any(true));
        for half in self.halves(class) {
            self.unite(class, half);
        }
    }

    pub fn unite(&mut self, one: Class, other: Class) {
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.root(one), self.root(other));
            if one == other {
                continue;
            }
            let (kept, lost) = (one.min(other), one.max(other));
            self.parents[lost] = Class(kept);
            self.have_changed |= self.marks[kept] != self.marks[lost];
            self.marks[kept] = self.marks[kept].join(self.marks[lost]);
            let theirs = std::mem::replace(&mut self.contents[lost], [Watched::NEVER; 2]);
            for (ours, theirs) in self.contents[kept].iter_mut().zip(theirs) {
                self.have_changed |= ours.absorb(theirs);
            }
            match (self.halves[kept], self.halves[lost]) {
                (Some(ours), Some(theirs)) => pending.extend(ours.into_iter().zip(theirs)),
                (ours, theirs) => self.halves[kept] = ours.or(theirs),
            }
        }
    }

    fn root(&mut self, class: Class) -> usize {
        let mut index = class.0;
        while self.parents[index].0 != index {
            self.parents[index] = self.parents[self.parents[index].0];
            index = self.parents[index].0;
        }
        index
    }
}
