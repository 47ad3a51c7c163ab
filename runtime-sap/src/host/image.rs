//! A linked deck, cut down to what it takes to run it. This can be stored, and needs no assembling.

use std::cell::RefCell;
use std::collections::BTreeMap;

use emu704::Assembly;
use emu704::word::{self, CORE_WORDS};

use super::MemoryMap;

const BYTES_TO_A_WORD: usize = 5;

/// The core as a deck loads it, and the symbols by which the host finds its way there.
#[doc(hidden)]
pub struct Image {
    core: Vec<u64>,
    symbols: BTreeMap<String, u16>,
}

impl Image {
    /// `None` if the linker did not make the deck.
    pub fn of(assembly: &Assembly) -> Option<Image> {
        let symbols = RefCell::new(BTreeMap::new());
        let noting = |name: &str| {
            let value = assembly.symbol(name)?;
            symbols.borrow_mut().insert(name.to_owned(), value);
            Some(value)
        };
        MemoryMap::of_symbols(noting)?;
        let mut core = vec![0; CORE_WORDS];
        assembly.words().iter().for_each(|&(address, word)| core[usize::from(address)] = word);
        Some(Image { core, symbols: symbols.into_inner() })
    }

    /// Every word of core, and then a line for each symbol.
    pub fn to_bytes(&self) -> Vec<u8> {
        let words =
            self.core.iter().flat_map(|it| it.to_le_bytes().into_iter().take(BYTES_TO_A_WORD));
        let lines = self.symbols.iter().map(|(name, value)| format!("{name} {value}\n"));
        words.chain(String::from_iter(lines).into_bytes()).collect()
    }

    /// Undoes [`Self::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Option<Image> {
        let (words, lines) = bytes.split_at_checked(CORE_WORDS * BYTES_TO_A_WORD)?;
        let word = |bytes: &[u8]| bytes.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
        let symbol = |line: &str| {
            let (name, value) = line.split_once(' ')?;
            Some((name.to_owned(), value.parse().ok()?))
        };
        Some(Image {
            core: words.chunks(BYTES_TO_A_WORD).map(word).collect(),
            symbols: str::from_utf8(lines).ok()?.lines().map(symbol).collect::<Option<_>>()?,
        })
    }

    pub(super) fn map(&self) -> Option<MemoryMap> {
        MemoryMap::of_symbols(|name| self.symbols.get(name).copied())
    }

    pub(super) fn words(&self) -> impl Iterator<Item = (u16, u64)> {
        (0..=word::ADDRESS as u16).zip(self.core.iter().copied())
    }
}
