//! The errors and warnings of the front end, each with what to do about it.

mod foreign;
mod messages;
mod report;
mod settings;
mod shapes;
mod unknown;

pub use foreign::has_foreign_syntax;
pub use messages::{arrange, error, excuse, is_error, warning};
pub use report::{Report, intended_names};
pub use settings::ignored_settings;
pub use shapes::*;
pub use unknown::*;
