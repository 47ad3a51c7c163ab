//! The run-time errors. The linker makes each one's exit and message from its row.

macro_rules! faults {
    ($($name:ident $exit:literal $has_value:literal $message:literal $($option:literal)?;)*) => {
        /// A reason for which a running program abandons its item.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Fault {
            $(#[doc = $message] $name,)*
        }

        impl Fault {
            /// Every fault.
            pub const ALL: &[Fault] = &[$(Fault::$name),*];

            /// The error exit, entered by `TSX exit,2` with the offending value in the AC's
            /// decrement.
            pub fn exit(self) -> &'static str {
                match self { $(Fault::$name => $exit,)* }
            }

            /// Whether the error comes with an offending value.
            pub fn has_value(self) -> bool {
                match self { $(Fault::$name => $has_value,)* }
            }

            /// What went wrong. The deck prints this in capitals, so it keeps to the 704's
            /// characters.
            pub fn message(self) -> &'static str {
                match self { $(Fault::$name => concat!($message $(, " (see ", $option, ")")?),)* }
            }

            /// The message without the option that it refers to.
            #[doc(hidden)]
            pub fn summary(self) -> &'static str {
                match self { $(Fault::$name => $message,)* }
            }

            /// The remark on a card that calls its exit.
            #[doc(hidden)]
            pub fn remark(self) -> &'static str {
                match self { $(Fault::$name => concat!("ERROR - ", $message),)* }
            }
        }
    };
}

faults! {
    // name        exit     value message, and the option that may help
    Car            "(ECAR)" true  "CAR of an atom";
    Cdr            "(ECDR)" true  "CDR of an atom";
    Replace        "(ERPL)" true  "RPLACA or RPLACD of an atom";
    NoTrueClause   "(ECND)" false "no clause of a COND is true";
    NotNumber      "(ENUM)" true  "not a number";
    NotInteger     "(EINT)" true  "not an integer";
    NotSymbol      "(ESYM)" true  "not a symbol";
    Overflow       "(EOVF)" false "arithmetic overflow";
    DivisionByZero "(EDIV)" false "division by zero";
    NotFunction    "(EFUN)" true  "not a function";
    ArgumentCount  "(EARG)" true  "wrong number of arguments";
    Unbound        "(EVAR)" true  "unbound variable";
    Raised         "(EUSR)" true  "ERROR was called";
    PushDownList   "(EPDL)" false "the push-down list is full" "--pdl";
    Storage        "(ESTO)" false "free storage is exhausted" "--free";
    Boxes          "(EBOX)" false "no room for another number or name" "--free";
    Symbols        "(EOBJ)" false "no room for another symbol" "--free";
    Circular       "(ECIR)" true  "cannot print a circular list";
    BadInput       "(EINP)" false "READ met bad input";
    EndOfCards     "(EEOF)" false "READ has no more cards";
    Interrupted    "(EBRK)" false "interrupted";
    NotList        "(ELST)" true  "not a list";
    NotSequence    "(ESEQ)" true  "not a sequence";
    NotString      "(ESTR)" true  "not a string";
    NotCharacter   "(ECHR)" true  "not a character";
    NotArray       "(EARY)" true  "not an array";
    NotTable       "(ETBL)" true  "not a hash table";
    WrongType      "(ETYP)" true  "not of the right type";
    Index          "(EIDX)" true  "not an index within bounds";
    Domain         "(EDOM)" true  "outside the function's domain";
    Format         "(EFMT)" true  "not understood by FORMAT";
    LongName       "(ELNG)" false "a name has more than 72 codes";
    Malformed      "(EBAD)" false "this form is faulty";
    NotKeyword     "(EKEY)" true  "not a keyword of this function";
    NoCatch        "(ETAG)" true  "nothing waits to catch this";
    ConsCount      "(ECNT)" true  "more cells were made than COUNT allows";
}
