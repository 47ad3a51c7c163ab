//! Expands macros: a [`Script`] becomes one in which no form is a macro's call.
//!
//! A macro is a LISP function from a call to its expansion. The compiler has no evaluator, so it
//! starts a 704 with the interpreter in it, and has that run the macro. A program that calls no
//! macro starts none.
//!
//! | Job | Module |
//! |---|---|
//! | Go through the program's steps, or the prompt's | `whole`, `conversation` |
//! | Turn one step into steps without macros | `stage` |
//! | Find the calls in a form, or the names in it | `walk`, `mentions` |
//! | Rewrite backquotes, which need no 704 | `backquote` |
//! | Have one call expanded, or say why it cannot be | `expander`, `stand_ins`, `refusals` |
//! | Operate the 704 | `deck`, `machine` |
//! | Put forms into its core, and read them out | `transfer`, `symbols`; `read_out`, `namer` |
//! | Give it the parts of the library and of the program that it needs | `loader`, `private`; `prerequisites` |
//! | Keep the macros that the running program may want | `run_time` |

mod backquote;
mod conversation;
mod deck;
mod expander;
mod loader;
mod machine;
mod mentions;
mod namer;
mod prerequisites;
mod private;
mod read_out;
mod refusals;
mod run_time;
mod stage;
mod stand_ins;
mod symbols;
mod transfer;
mod walk;
mod whole;

pub use conversation::Conversation;
pub use deck::{Build, offer_expander_image};
pub use loader::{Loader, Site};
pub use mentions::{Role, mentions};
pub use transfer::property;
pub use whole::{Setting, expand};
