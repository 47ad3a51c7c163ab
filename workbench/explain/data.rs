//! All that the page shows. The scripts' types are derived from these, and checked against them.
//!
//! Long lists hold tuples, to keep the page small.

use std::collections::BTreeMap;

use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Page {
    pub dialect: String,
    /// The level that is shown first.
    pub opening: usize,
    pub levels: [Attempt; 2],
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Attempt {
    Compiled(Box<Level>),
    /// Why the program does not compile at that level.
    Refused(String),
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Level {
    pub code: Code,
    pub run: Run,
    pub results: Results,
    pub timeline: Timeline,
    pub steps: Steps,
}

/// Expressions are numbered in the order of the text, each before those within it.
pub type Expression = Option<usize>;

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Code {
    pub source: Vec<Excerpt>,
    /// The expression that encloses each.
    pub parents: Vec<Expression>,
    pub ir: Vec<(String, Expression)>,
    /// Those of the listing, then any others that steps run.
    pub cards: Vec<Card>,
    pub listed: usize,
    pub omitted_cards: usize,
    pub meanings: Vec<String>,
    /// The card of each step.
    pub step_cards: Vec<usize>,
    /// The cycles of all the compiled code, without the runtime's. `None` before a run.
    pub own_cycles: Option<u64>,
    /// What forces something costly on the program: the line, the expression, and why.
    pub slow_paths: Vec<(usize, Expression, String)>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Excerpt {
    pub name: String,
    pub is_library: bool,
    pub is_cut_short: bool,
    pub pieces: Vec<(String, Expression)>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Card {
    Remark((String,)),
    Word(WordCard),
}

/// Its text and expression; its address and word, and whether that has a decrement; the number of
/// its meaning; how often it ran, and for how many cycles.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct WordCard(
    pub String,
    pub Expression,
    pub u16,
    pub u64,
    pub bool,
    pub usize,
    pub u64,
    pub u64,
);

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Run {
    pub ending: Ending,
    pub instructions: u64,
    pub cycles: u64,
    /// On a real 704.
    pub time: String,
    /// Of the program's own code.
    pub words: usize,
    pub printout: Vec<String>,
    /// The first few.
    pub errors: Vec<String>,
    pub error_count: usize,
    /// Routines and parts of the runtime, with their cycles.
    pub shares: Vec<(String, u64)>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Ending {
    Finished,
    Limit,
    Halted,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Results {
    pub figures: Vec<Figure>,
    pub omitted: usize,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Figure {
    pub expression: String,
    pub text: String,
    pub root: u16,
    /// By value. What was cut off is absent.
    pub nodes: BTreeMap<u16, Value>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Value {
    /// Its `car` and its `cdr`.
    Cell(u16, u16),
    Atom(Atom),
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[cfg_attr(feature = "typescript", ts(optional_fields))]
pub struct Atom {
    pub name: String,
    /// A symbol's property list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub list: Option<u16>,
    /// The octal digits of a word of a print name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bcd: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Timeline {
    pub core_words: usize,
    pub cells: usize,
    pub list_words: usize,
    /// The cycle, the free cells, and the greatest depth of the push-down list.
    pub samples: Vec<(u64, usize, u16)>,
    pub collection_count: u64,
    /// One collection in so many is listed.
    pub stride: u64,
    pub collections: Vec<Collection>,
    pub mapped: Vec<MappedCollection>,
    pub final_map: String,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Collection {
    pub number: u64,
    /// The cycle and the free cells.
    pub before: (u64, usize),
    pub after: (u64, usize),
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct MappedCollection {
    pub number: u64,
    /// The core before marking, after marking and after sweeping.
    pub maps: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Steps {
    /// The instructions executed so far, the stack, and AC, MQ, IR1, IR2 and IR4.
    pub steps: Vec<(u64, usize, [usize; 5])>,
    /// The step that is shown first.
    pub opening: usize,
    /// Names, values and meanings, for which the numbers in registers and frames stand.
    pub texts: Vec<String>,
    /// Octal digits, and their meaning.
    pub registers: Vec<(String, usize)>,
    pub frames: Vec<Frame>,
    /// The number of active calls, then the frames of the innermost.
    pub stacks: Vec<Vec<usize>>,
    pub is_cut_short: bool,
}

/// A function's name, the depth of the push-down list, the variables with their values, and the
/// words that were pushed.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Frame(pub usize, pub u16, pub Vec<(usize, usize)>, pub Vec<usize>);
