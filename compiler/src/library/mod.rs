//! What a program may use without defining it: the names in [`builtins`], which the compiler
//! writes inline, and the definitions in `library/`, which are LISP.

pub mod builtins;
pub mod constants;
mod extent;
mod families;
mod helpers;
mod index;
mod loadable;
mod original;
mod reader;
#[cfg(test)]
mod tests;

pub use extent::Extent;
pub use helpers::{
    Feature, Helper, Known, LAMBDA_WORDS, Mark, OBJECT_LIST, Register, Spelt, interpreter_of,
};
pub use index::mentions;
pub use loadable::{
    ADD_SETTER, Loadable, MATCH, SETTERS, aliases, is_defining_macro, is_global, is_macro,
    is_setter, knows, loadable, setter_of, written,
};
pub use reader::{
    Library, arities, arities_before_further_arguments, dialect_offers,
    evaluates_its_own_arguments, family_of, may_be_hidden, member_name, number_of,
};
