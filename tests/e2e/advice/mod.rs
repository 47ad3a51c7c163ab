//! Advice in a message is tested by following it.

mod commands;
mod debugger;
mod lisp;
mod sap;
mod table;
