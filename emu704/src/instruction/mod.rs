//! The instruction set: one table, read by the assembler, the disassembler and the processor.

mod decode;
mod disassemble;
mod table;

use std::fmt;

pub(crate) use decode::{CODES, code};
pub use disassemble::disassemble;
use table::Row;
pub use table::{Demands, Op};

impl Op {
    /// The operation that SAP spells this way, in capitals.
    ///
    /// ```
    /// use emu704::Op;
    ///
    /// assert_eq!(Op::from_mnemonic("LXD").map(Op::word), Some(0o4534_0000_0000));
    /// assert_eq!(Op::from_mnemonic("AXT"), None);
    /// ```
    pub fn from_mnemonic(mnemonic: &str) -> Option<Op> {
        let &[first, second, third] = mnemonic.as_bytes() else { return None };
        let place =
            BY_MNEMONIC.binary_search_by_key(&key(&[first, second, third]), |&(key, _)| key);
        place.ok().map(|place| BY_MNEMONIC[place].1)
    }

    /// The three letters that SAP knows it by.
    pub const fn mnemonic(self) -> &'static str {
        self.row().mnemonic
    }

    /// The word that an instruction's address, tag and decrement are ORed into.
    pub const fn word(self) -> u64 {
        self.row().word
    }

    /// The fields that SAP expects.
    pub const fn demands(self) -> Demands {
        self.row().demands
    }

    /// The usual time, in cycles of 12 µs. Long shifts and some floating additions take more, and
    /// a multiplication by zero less.
    pub const fn cycles(self) -> u32 {
        self.row().cycles
    }

    /// What it does, for a reader who has never seen a 704. `{address}`, `{tag}` and `{decrement}`
    /// stand for the fields; [`Op::describe`] fills them in.
    pub const fn description(self) -> &'static str {
        self.row().description
    }

    /// The description of one instruction, given its fields as they should be shown.
    ///
    /// ```
    /// assert_eq!(
    ///     emu704::Op::Txh.describe("LOOP", "1", "0"),
    ///     "Go to LOOP if index register 1 is higher than 0."
    /// );
    /// ```
    pub fn describe(self, address: &str, tag: &str, decrement: &str) -> String {
        self.description()
            .replace("{address}", address)
            .replace("{tag}", tag)
            .replace("{decrement}", decrement)
    }

    /// Whether the tag names registers to subtract from the address. It does not in the
    /// operations that load, store or test those registers.
    pub const fn is_indexable(self) -> bool {
        !self.demands().tag
    }

    const fn row(self) -> &'static Row {
        &table::ROWS[self as usize]
    }
}

impl fmt::Display for Op {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.mnemonic())
    }
}

static BY_MNEMONIC: std::sync::LazyLock<Vec<(u32, Op)>> = std::sync::LazyLock::new(|| {
    let mut keyed: Vec<_> = Op::ALL.iter().map(|&op| (key(op.mnemonic().as_bytes()), op)).collect();
    keyed.sort_unstable();
    keyed
});

fn key(mnemonic: &[u8]) -> u32 {
    mnemonic.iter().fold(0, |key, &letter| key << 8 | u32::from(letter))
}
