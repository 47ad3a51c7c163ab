//! What must be known of code that is left to the interpreter, and that the interpreter would be
//! too slow to find out for itself. Its macros have been expanded.
//!
//! | Module | Job |
//! |---|---|
//! | `shapes` | Which parts of a special form are forms, and which are variables |
//! | `escapes` | Lets `GO` and `RETURN` leave a `LAMBDA` |
//! | `variables` | Tells which globals no binding captures, and which variables hide functions |

mod escapes;
mod shapes;
mod variables;

pub use escapes::with_escapes;
pub use shapes::operators_and_quotations;
pub use variables::Variables;
