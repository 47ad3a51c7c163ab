//! Finds where each definition of the library stands, without reading it.
//!
//! Reading the whole library would take longer than compiling a small program. So a file is only
//! cut at the lines that start with a parenthesis. A test has the reader confirm every cut.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::Dialect;

/// The path and the text of each file of `library/`.
pub const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library_files.rs"));

/// The folder of Common Lisp's functions.
pub const COMMON_LISP: &str = "library/roots/";

/// The folder of the macros. They are never compiled, and have an index of their own.
pub const MACROS: &str = "library/roots/macros/";

/// A name may have definitions for fixed numbers of arguments beside one for any number.
pub type Index = BTreeMap<&'static str, Vec<Entry>>;

/// A definition that has not been read.
pub struct Entry {
    pub name: &'static str,
    pub path: &'static str,
    pub lines_above: usize,
    pub text: &'static str,
}

/// The definitions that `dialect` has.
pub fn index(dialect: Dialect) -> &'static Index {
    static INDEXES: [OnceLock<Index>; Dialect::ALL.len()] = [const { OnceLock::new() }; _];
    INDEXES[dialect as usize].get_or_init(|| {
        let mut index = Index::new();
        let files =
            FILES.iter().filter(|(path, _)| dialect_of(path).is_none_or(|it| it == dialect));
        let files = files.filter(|(path, _)| !path.starts_with(MACROS));
        for entry in files.flat_map(|(path, text)| entries(path, text)) {
            index.entry(entry.name).or_default().push(entry);
        }
        index
    })
}

/// Whether `text` stands anywhere in the library.
pub fn mentions(text: &str) -> bool {
    FILES.iter().any(|(_, file)| file.contains(text))
}

/// A file or folder whose name starts with a dialect's belongs to that dialect alone.
fn dialect_of(path: &str) -> Option<Dialect> {
    let name = path.strip_prefix("library/")?;
    Dialect::ALL.into_iter().find(|dialect| name.starts_with(dialect.name()))
}

/// A definition runs on to the next line that starts with a parenthesis or a semicolon.
pub fn entries(path: &'static str, text: &'static str) -> impl Iterator<Item = Entry> {
    let mut rest = text;
    text.split_inclusive('\n').enumerate().filter_map(move |(lines_above, line)| {
        let from_here = rest;
        rest = &rest[line.len()..];
        let name = line.strip_prefix('(')?.split_whitespace().nth(1)?;
        let more = rest.split_inclusive('\n').take_while(|line| !line.starts_with(['(', ';']));
        let text = &from_here[..line.len() + more.map(str::len).sum::<usize>()];
        Some(Entry { name, path, lines_above, text })
    })
}
