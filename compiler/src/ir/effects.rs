//! What each operation does besides yielding its result. A new operation needs a row here.

use super::instruction::Op;
use crate::forms::GlobalId;

#[derive(Clone, Copy, Debug)]
pub struct Effects {
    pub repetition: Repetition,
    pub reads: Memory,
    pub writes: Memory,
    /// It may start a collection. For a call, the callee decides.
    pub allocates: bool,
    /// About how many words its code takes, besides one for each argument or capture.
    pub words: usize,
}

/// Whether an operation must be done each time that it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    /// An earlier result will serve, and it may be dropped if nothing uses its result.
    Pure,
    /// An earlier result will serve, but it must be done once, since it may fail.
    MayFail,
    /// Each result is a new object. It may be dropped if nothing uses that.
    Fresh,
    /// It is always done.
    Always,
}

/// A part of core that the program can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    Nothing,
    Cars,
    Cdrs,
    Global(GlobalId),
    /// The end of the list that a loop is building, which nothing else can reach yet.
    NewList,
    Everything,
}

impl Memory {
    pub fn overlaps(self, other: Self) -> bool {
        match (self, other) {
            (Self::Nothing, _) | (_, Self::Nothing) => false,
            (Self::Everything, _) | (_, Self::Everything) => true,
            _ => self == other,
        }
    }
}

impl Op {
    /// A `CONS` is always done, so that a program which is written to exhaust free storage does.
    #[rustfmt::skip]
    pub fn effects(self) -> Effects {
        use Memory::{Cars, Cdrs, Everything, Global, NewList, Nothing};
        use Repetition::{Always, Fresh, MayFail, Pure};
        let fails_if = |fails| if fails { MayFail } else { Pure };
        let (repetition, reads, writes, allocates, words) = match self {
            Self::Copy                => (Pure,    Nothing,    Nothing,    false,  1),
            Self::Check { .. }        => (MayFail, Nothing,    Nothing,    false,  2),
            Self::AsCell              => (Pure,    Nothing,    Nothing,    false,  2),
            Self::Car                 => (Pure,    Cars,       Nothing,    false,  1),
            Self::Cdr                 => (Pure,    Cdrs,       Nothing,    false,  1),
            Self::SetCar              => (Always,  Nothing,    Cars,       false,  2),
            Self::SetCdr              => (Always,  Nothing,    Cdrs,       false,  2),
            Self::Cons                => (Always,  Nothing,    Nothing,    true,   8),
            Self::Load(id)            => (Pure,    Global(id), Nothing,    false,  1),
            Self::Store(id)           => (Always,  Nothing,    Global(id), false,  2),
            Self::Closure(_)          => (Fresh,   Nothing,    Nothing,    true,   8),
            Self::Arithmetic(_)       => (MayFail, Nothing,    Nothing,    true,   3),
            Self::Integer(_, hazards) => (fails_if(hazards.fails), Nothing, Nothing, false, 2),
            Self::Float(_)            => (MayFail, Nothing,    Nothing,    false,  2),
            Self::ToFloat             => (Pure,    Nothing,    Nothing,    false,  2),
            Self::BoxFloat            => (Pure,    Nothing,    Nothing,    true,   2),
            Self::Box { small, .. }   => (Pure,    Nothing,    Nothing,    !small, 2),
            Self::Unbox               => (Pure,    Nothing,    Nothing,    false,  2),
            Self::Quick(_)            => (Always,  Everything, Nothing,    true,   2),
            Self::Call(_)             => (Always,  Everything, Everything, true,   4),
            Self::StartList(_)        => (Always,  Nothing,    NewList,    false,  2),
            Self::AppendToList(_)     => (Always,  Nothing,    NewList,    true,   2),
            Self::FinishList(_)       => (Always,  NewList,    NewList,    false,  2),
            Self::NextCell(_)         => (Always,  NewList,    NewList,    true,   2),
            Self::Save | Self::Unsave => (Always,  Nothing,    Nothing,    false,  2),
        };
        Effects { repetition, reads, writes, allocates, words }
    }

    /// Whether it may be dropped when nothing uses its result.
    pub fn is_removable(self) -> bool {
        matches!(self.effects().repetition, Repetition::Pure | Repetition::Fresh)
    }
}
