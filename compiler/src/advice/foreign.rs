//! Names from Common Lisp, Scheme and the rest of LISP 1.5, each with what to write instead.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::Dialect;
use crate::library::{self, builtins};
use crate::syntax::Sexpr;

#[derive(Clone, Copy)]
pub struct Foreign {
    names: &'static [&'static str],
    /// Whose it is.
    pub origin: &'static str,
    /// Whether its operands are other than forms, so that errors in them would be guesses.
    has_syntax: bool,
    pub instead: &'static str,
}

pub fn find(name: &str) -> Option<Foreign> {
    let listed = FOREIGN.iter().find(|foreign| foreign.names.contains(&name)).copied();
    listed.or_else(|| lacking(name))
}

/// A name of Common Lisp's that `roots` lacks. Since it may be a macro's, it is taken for one.
pub fn lacking(name: &str) -> Option<Foreign> {
    LACKING.get(name).map(|instead| form(&[], "Common Lisp", instead))
}

/// Each name of `lacking.txt`, with its advice.
static LACKING: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
    let groups = include_str!("lacking.txt").split("\n# ").skip(1);
    let groups = groups.filter_map(|group| group.split_once('\n'));
    let rows =
        groups.flat_map(|(advice, names)| names.split_whitespace().map(move |it| (it, advice)));
    rows.collect()
});

/// What to write, in the other dialects, for a name that belongs to one.
pub fn counterpart(name: &str) -> Option<&'static str> {
    Some(match name {
        "IF" | "WHEN" | "UNLESS" => "use `COND`",
        "LET" | "LET*" => "apply a `LAMBDA` to the values, or use `PROG`",
        "PROGN" => "use `PROG2`, or `PROG`",
        "+" | "-" | "*" | "/" => "use `PLUS`, `DIFFERENCE`, `TIMES` and `QUOTIENT`",
        "=" | "<" | ">" => "use `EQUAL`, `LESSP` and `GREATERP`",
        "1+" | "1-" => "use `ADD1` and `SUB1`",
        "FUNCALL" => "put the variable where a function's name would stand",
        "SETF" => "use `SETQ` for a variable, and `RPLACA` or `RPLACD` for a cell",
        "LOOP" | "DO" | "DOLIST" | "DOTIMES" => "use recursion, or `PROG` with `GO`",
        "FORMAT" | "PRINC" => "use `PRINT`, `PRIN1` and `TERPRI`",
        "PROG1" => "write `((LAMBDA (A B) A) first second)`",
        "CSET" | "CSETQ" => "use `SETQ`",
        "SELECT" => "use `COND`",
        _ => return None,
    })
}

/// Whether `head` is a special form of some other LISP or dialect.
pub fn has_foreign_syntax(head: &Sexpr, dialect: Dialect) -> bool {
    let name = head.name().unwrap_or_default();
    let is_special = |other| builtins::find(name, other).is_some_and(|row| row.is_special());
    find(name).is_some_and(|foreign| foreign.has_syntax)
        || library::is_macro(Dialect::Roots, name)
        || Dialect::ALL.into_iter().any(|other| other != dialect && is_special(other))
}

const SCHEME: &str = "Scheme";
const LATER: &str = "later LISPs";
const SYSTEM: &str = "the full LISP 1.5 system";

const fn form(names: &'static [&str], origin: &'static str, instead: &'static str) -> Foreign {
    Foreign { names, origin, has_syntax: true, instead }
}

const fn function(names: &'static [&str], origin: &'static str, instead: &'static str) -> Foreign {
    Foreign { names, origin, has_syntax: false, instead }
}

#[rustfmt::skip]
const FOREIGN: &[Foreign] = &[
    form(&["DEFINE"], SCHEME, "write `(DEFUN F (X) …)` for a function, and `(SETQ X …)` for a variable"),
    form(&["DE", "DEFPROP", "DEF", "DEFN"], LATER, "write `(DEFUN F (X) …)`"),
    form(&["DEFINE-SYNTAX", "MACRO"], LATER, "use `DEFMACRO`"),
    form(&["SET!"], SCHEME, "use `SETQ`"),
    form(&["WHILE"], LATER, "write `(LOOP WHILE test DO …)`"),
    form(&["LETREC"], SCHEME, "use `LABELS`"),
    form(&["SELECTQ"], LATER, "use `CASE`"),
    form(&["BEGIN"], SCHEME, "use `PROGN`"),
    function(&["DISPLAY", "NEWLINE"], SCHEME, "use `PRINC` and `TERPRI`"),
    function(&["NULL?", "EMPTY?"], LATER, "use `NULL`"),
    function(&["EQ?", "EQV?"], SCHEME, "use `EQ`"),
    function(&["EQUAL?"], SCHEME, "use `EQUAL`"),
    function(&["ATOM?", "PAIR?"], SCHEME, "use `ATOM`, or `(NOT (ATOM X))` for a pair"),
    function(&["NUMBER?"], SCHEME, "use `NUMBERP`"),
    function(&["ZERO?"], SCHEME, "use `ZEROP`"),
    function(&["SYMBOL?"], SCHEME, "use `SYMBOLP`"),
    function(&["LIST?"], SCHEME, "use `LISTP`"),
    function(&["MODULO"], SCHEME, "use `MOD`"),
    function(&["LIST-REF"], SCHEME, "use `NTH`, which takes the number first"),
    function(&["ASSQ", "ASSV"], LATER, "use `ASSOC`"),
    function(&["MEMQ", "MEMV"], LATER, "use `MEMBER`"),
    function(&["STRING-APPEND"], LATER, "write `(CONCATENATE 'STRING …)`"),
    function(&["LOAD"], "LISP 1.5 and later LISPs", "it loaded more cards, or a file: name all the program's files on the command line"),
    function(&["EXIT", "QUIT", "BYE"], LATER, "a program ends after its last item, and the REPL at Ctrl-D"),
    function(&["SET-CAR!", "SET-CDR!"], SCHEME, "use `RPLACA` and `RPLACD`"),
    function(&["FOR-EACH"], SCHEME, "use `MAPC`"),
    function(&["FILTER"], LATER, "use `REMOVE-IF-NOT`"),
    function(&["PUT", "PUTPROP"], LATER, "write `(SETF (GET symbol indicator) value)`, or in `lisp15` use `DEFLIST`"),
    form(&["LAP"], SYSTEM, "it was the assembler: write the routine in SAP, and give its file on the command line"),
    form(&["OPDEFINE"], SYSTEM, "it named operations for the assembler, LAP: a routine in SAP has all the 704's"),
    function(&["READLAP", "PUNCHLAP"], SYSTEM, "it read or punched compiled functions: `lisp704 compile` writes a deck, and `lisp704 run` runs one"),
    function(&["PLB"], SYSTEM, "it pressed the button that loads cards: name all the program's files on the command line"),
    function(&["DUMP"], SYSTEM, "it printed core in octal: use `--dump`, or `lisp704 debug`"),
    function(&["PAUSE"], SYSTEM, "it halted the machine for the operator: set a breakpoint in `lisp704 debug`"),
];

#[cfg(test)]
mod tests {
    use super::{Dialect, FOREIGN, LACKING};
    use crate::library::{constants, dialect_offers};

    #[test]
    fn nothing_that_roots_has_is_said_to_be_lacking() {
        let later = FOREIGN.iter().filter(|foreign| foreign.origin != super::SYSTEM);
        for name in LACKING.keys().chain(later.flat_map(|foreign| foreign.names)) {
            let is_constant = constants::value(Dialect::Roots, name).is_some();
            assert!(!dialect_offers(Dialect::Roots, name) && !is_constant, "{name}");
        }
    }
}
