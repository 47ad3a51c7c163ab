//! The Load buttons.

use crate::devices::Unit;

/// The three Load buttons of the console.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadFrom {
    /// The card reader.
    Cards,
    /// Tape 1, in binary.
    Tape,
    /// Drum 1.
    Drum,
}

impl LoadFrom {
    /// The unit that the button reads.
    pub fn unit(self) -> Unit {
        match self {
            LoadFrom::Cards => Unit::Reader,
            LoadFrom::Tape => Unit::Tape(1),
            LoadFrom::Drum => Unit::Drum(1),
        }
    }
}
