//! A compiler from McCarthy's LISP to IBM 704 SAP assembly.
//!
//! It does no input or output: texts go in through [`Sources`], and a deck comes back.
//!
//! ```
//! use lisp704_compiler::{Inputs, Options, Sources, compile};
//!
//! let mut sources = Sources::new();
//! let file = sources.add("ff.mx".into(), "ff[x] = [atom[x] → x; T → ff[car[x]]]".into());
//! let inputs = Inputs { files: vec![file], ..Inputs::default() };
//! let mut diagnostics = Vec::new();
//! let compiled = compile(&mut sources, &inputs, &Options::default(), &mut diagnostics).unwrap();
//! assert!(compiled.deck.text.contains("REM *** FF"));
//! ```
//!
//! | Stage | Module |
//! |---|---|
//! | Text to S-expressions | [`syntax`] |
//! | To definitions and forms to evaluate | `toplevel` |
//! | To the same with their macros expanded | `macros` |
//! | What those need of the language's costly features | `needs` |
//! | To core forms, with the `library` | `expand`, `forms` |
//! | To the IR | `lower`, `ir` |
//! | Passes over it | `passes`, `analysis`, `edit`, `verify` |
//! | To 704 instructions | `backend` |
//! | To cards, and from their addresses back to the source | `emit`, `debug_info` |

mod advice;
mod analysis;
mod backend;
mod debug_info;
mod definition;
mod dialect;
mod edit;
mod emit;
mod expand;
mod expansions;
mod forms;
mod front_end;
mod guess;
mod interpreted;
mod ir;
mod library;
mod link;
mod lower;
mod macros;
mod names;
mod needs;
mod options;
mod passes;
mod pipeline;
mod prompt;
mod punch;
mod quotation;
mod source;
mod stack;
pub mod syntax;
#[cfg(test)]
mod tests;
mod toplevel;
mod verify;

#[doc(hidden)]
pub use advice::instead_of_foreign;
pub use debug_info::{Activation, Binding, CodeWord, Held, Map, Registers, RoutineInfo};
#[doc(hidden)]
pub use debug_info::{Landmarks, Opening, SourceForm, Term, Written, WrittenFunction};
pub use dialect::Dialect;
#[doc(hidden)]
pub use emit::{DeckPart, Owner, parts_of};
#[doc(hidden)]
pub use expansions::{Expansion, Expansions};
pub use forms::{Origin, SlowPath};
#[doc(hidden)]
pub use library::Extent;
pub use macros::offer_expander_image;
pub use names::demangle;
pub use options::{Inputs, Level, Options};
pub use pipeline::{
    Compiled, IrLine, compile, core_forms, expander_image, intermediate, pass_names, s_expressions,
};
pub use prompt::Prompt;
#[doc(hidden)]
pub use prompt::{Batches, Want, Widen};
pub use source::{Diagnostic, Sources, Span};
