//! What the compiler may assume of the routines that it calls.

/// A routine of the runtime that compiled code calls by `TSX symbol,4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routine {
    /// Its SAP symbol.
    pub symbol: &'static str,
    /// Where it takes its operands.
    pub convention: Convention,
    /// How many it takes.
    pub arity: usize,
    /// Whether a collection can happen before it returns.
    pub collects: bool,
    /// Whether its value can be a float.
    pub yields_floats: bool,
    /// Whether it can make a float in a program that has none.
    pub makes_floats: bool,
    /// Whether its value can be a cell.
    pub yields_cells: bool,
    /// Whether it calls compiled functions.
    pub calls_lisp: bool,
}

/// How a routine is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// Operands in the AC and IR2. It leaves the push-down list and the `ARG` cells alone.
    Quick,
    /// Arguments in the `ARG` cells, and the value in the AC.
    Full,
}

/// The runtime's routine with this SAP symbol, if there is one.
///
/// ```
/// use lisp704_runtime::{Convention, routine};
///
/// let less = routine("(LESS)").unwrap();
/// assert_eq!((less.convention, less.arity, less.collects), (Convention::Quick, 2, false));
/// assert_eq!(routine("APPEND"), None);
/// ```
pub fn routine(symbol: &str) -> Option<Routine> {
    ROUTINES.iter().find(|routine| routine.symbol == symbol).copied()
}

const COLLECTS: u8 = 1;
const FLOATS: u8 = 2;
const NEW_FLOATS: u8 = 4 | FLOATS;
const CELLS: u8 = 8;
const CALLS_LISP: u8 = 16;

#[rustfmt::skip]
const ROUTINES: &[Routine] = {
    use Convention::{Full, Quick};
    &[
        row("(BOX)",  Quick, 1, COLLECTS),
        row("(BIG)",  Quick, 1, COLLECTS),
        row("(BOXF)", Quick, 1, COLLECTS | NEW_FLOATS),
        row("(ADD)",  Quick, 2, COLLECTS | FLOATS),
        row("(SUB)",  Quick, 2, COLLECTS | FLOATS),
        row("(MPY)",  Quick, 2, COLLECTS | FLOATS),
        row("(DIV)",  Quick, 2, COLLECTS | FLOATS),
        row("(REM)",  Quick, 2, COLLECTS | FLOATS),
        row("(LESS)", Quick, 2, 0),
        row("(MORE)", Quick, 2, 0),
        row("(EQN)",  Quick, 2, 0),
        row("(EQL)",  Quick, 2, 0),
        row("(SAME)", Quick, 2, 0),
        row("(FIX)",  Quick, 1, COLLECTS),
        row("(FLT)",  Quick, 1, COLLECTS | NEW_FLOATS),
        row("(AND)",  Quick, 2, COLLECTS),
        row("(OR)",   Quick, 2, COLLECTS),
        row("(XOR)",  Quick, 2, COLLECTS),
        row("(SHFT)", Quick, 2, COLLECTS),
        row("(SKIP)", Quick, 2, CELLS),
        row("(CELL)", Quick, 2, CELLS),
        row("(ADDR)", Quick, 1, 0),
        row("(PRNT)", Full,  1, FLOATS | CELLS),
        row("(PRN1)", Full,  1, FLOATS | CELLS),
        row("(TERP)", Full,  0, 0),
        row("(TAB)",  Full,  1, 0),
        row("(SIDE)", Full,  1, 0),
        row("(READ)", Full,  0, COLLECTS | NEW_FLOATS | CELLS),
        row("(TEXT)", Full,  1, 0),
        row("(COLM)", Full,  0, 0),
        row("(VET)",  Full,  1, FLOATS | CELLS),
        row("(GETC)", Full,  0, 0),
        row("(DROP)", Full,  0, 0),
        row("(UNPK)", Full,  1, COLLECTS | CELLS),
        row("(PACK)", Full,  1, COLLECTS),
        row("(PARS)", Full,  1, COLLECTS | NEW_FLOATS),
        row("(OBJ)",  Full,  2, COLLECTS),
        row("(DEAL)", Full,  1, 0),
        row("(CARD)", Full,  0, COLLECTS | CELLS),
        row("(PNCH)", Full,  1, FLOATS | CELLS),
        row("(OBLS)", Full,  0, COLLECTS | CELLS),
        row("(RMOB)", Full,  1, 0),
        row("(DUMP)", Full,  0, 0),
        row("(LOAD)", Full,  0, 0),
        row("(SET)",  Full,  0, 0),
        row("(GENS)", Full,  0, COLLECTS),
        row("(RCLM)", Full,  0, COLLECTS),
        row("(CONS)", Full,  2, COLLECTS | CELLS),
        row("(BLOK)", Full,  1, COLLECTS | CELLS),
        row("(PASS)", Full,  0, 0),
        row("(CTCH)", Full,  2, COLLECTS | FLOATS | CELLS | CALLS_LISP),
    ]
};

const fn row(symbol: &'static str, convention: Convention, arity: usize, traits: u8) -> Routine {
    Routine {
        symbol,
        convention,
        arity,
        collects: traits & COLLECTS != 0,
        yields_floats: traits & FLOATS != 0,
        makes_floats: traits & NEW_FLOATS == NEW_FLOATS,
        yields_cells: traits & CELLS != 0,
        calls_lisp: traits & CALLS_LISP != 0,
    }
}
