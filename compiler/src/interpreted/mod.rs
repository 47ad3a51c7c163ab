//! What must be known of code that is left to the interpreter, and that the interpreter would be
//! too slow to find out for itself. Its macros have been expanded.
//!
//! | Module | Job |
//! |---|---|
//! | `shapes` | Which parts of a special form are forms, and which are variables |
//! | `loops` | Makes a `PROG` of what `DO` expands into |
//! | `escapes` | Lets `GO` and `RETURN` leave a `LAMBDA` |
//! | `variables` | Tells which globals no binding captures, and which variables hide functions |

mod escapes;
mod loops;
mod shapes;
mod variables;

use crate::Dialect;
use crate::syntax::Sexpr;
pub use shapes::operators_and_quotations;
pub use variables::Variables;

/// `code`, as the interpreter is to be given it.
pub fn prepared(code: &Sexpr, dialect: Dialect) -> Sexpr {
    match dialect {
        Dialect::Roots => escapes::with_escapes(&loops::with_progs(code)),
        Dialect::Paper | Dialect::Lisp15 => code.clone(),
    }
}
