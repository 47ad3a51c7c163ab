//! S-expressions to [core forms](crate::forms): names are resolved, special forms are taken apart,
//! and the library that the program reaches is linked.
//!
//! `expander` holds the state, in parts that each have a file: `scope`, `storage` and `linker`.
//! The other files add to it the methods for one kind of form each.

mod arrays;
mod binders;
mod calls;
mod common_lisp;
mod control;
mod data;
mod dynamic;
mod expander;
mod functionals;
mod functions;
mod inline;
mod lambda_lists;
mod leniency;
mod linker;
mod literals;
mod local_functions;
mod meaning;
mod member;
mod monitor;
mod period;
mod prog;
mod program;
mod properties;
mod scope;
mod special_forms;
mod storage;
mod variables;

pub use program::expand;
