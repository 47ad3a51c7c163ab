//! The hidden names by which the compiler and the library speak to each other.
//!
//! The compiler spells each of them here and nowhere else. A test finds each one in the library.

/// A table of names.
pub trait Spelt: Copy + 'static {
    const ROWS: &[(Self, &str)];

    fn named(name: &str) -> Option<Self> {
        Self::ROWS.iter().find(|row| row.1 == name).map(|row| row.0)
    }
}

macro_rules! spellings {
    ($(#[$about:meta])* $table:ident { $($(#[$doc:meta])* $row:ident $name:literal;)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $table {
            $($(#[$doc])* $row,)*
        }

        impl $table {
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$row => $name,)*
                }
            }
        }

        impl Spelt for $table {
            const ROWS: &[(Self, &str)] = &[$((Self::$row, Self::$row.name())),*];
        }
    };
}

spellings! {
    /// A function of the library that the compiler calls, or whose presence tells it something.
    Helper {
        // Calls.
        Call "%CALL<N>";
        Apply "%APPLY";
        ApplyKnown "%APPLY-KNOWN";
        ApplyWith "%APPLY-WITH";
        Spread "%SPREAD";
        Routine "%ROUTINE<N>";
        Inline "%INLINE";
        Funarg "%FUNARG<N>";
        AnyFunarg "%ANY-FUNARG";
        Variadic "%VARIADIC";
        Seal "%SEAL";
        IsSealed "%IS-SEALED";
        Counted "%COUNTED";
        CheckKeywords "%CHECK-KEYWORDS";
        KeywordArgument "%KEYWORD-ARGUMENT";
        // Transfers and values.
        CatchTag "%CATCH-TAG";
        CatchTransfers "%CATCH-TRANSFERS";
        Throw "%THROW";
        UnwindProtect "%UNWIND-PROTECT";
        AllValues "%ALL-VALUES";
        // Variables.
        Binding "%BINDING";
        UnbindAll "%UNBIND-ALL";
        Global "%GLOBAL";
        LacksGlobal "%LACKS-GLOBAL";
        PutGlobal "%PUT-GLOBAL";
        SetGlobal "%SET-GLOBAL";
        SetBinding "%SET";
        Set "SET";
        // Definitions.
        Definition "%DEFINITION";
        PutDefinition "%DEFINE";
        Put "%PUT";
        Define "DEFINE";
        Deflist "DEFLIST";
        Attrib "ATTRIB";
        Array "ARRAY";
        Trace "%TRACE";
        Untrace "%UNTRACE";
        // The interpreter.
        Eval "%EVAL";
        EvalItem "%EVAL-ITEM";
        EvalWith "%EVAL-WITH";
        Interpret "%INTERPRET";
        ReturnFromForm "%RETURN-FROM-FORM";
        DefunForm "%DEFUN-FORM";
        LetStarForm "%LET*-FORM";
        Repl "%REPL";
        Try "%TRY";
        // Macros, and the loading of definitions.
        DefineMacro "%DEFINE-MACRO";
        Expand "%EXPAND";
        Unexpanded "%UNEXPANDED";
        Serve "%SERVE";
        Blanks "%BLANKS";
        Load "%LOAD";
        Supply "%SUPPLY";
        Unload "%UNLOAD";
        Fault "%FAULT";
        // The primitives, as the interpreter applies them.
        ApplyUnary "%APPLY-UNARY";
        ApplyBinary "%APPLY-BINARY";
        Follow "%FOLLOW";
        // LISP 1.5's own.
        Count "COUNT";
        CountConses "%COUNT-CONSES";
        Oblist "%OBLIST";
        // Lists.
        Equal "EQUAL";
        ReverseInPlace "%REVERSE-IN-PLACE";
        // Arrays and other objects.
        DefineArray "%DEFINE-ARRAY";
        IsSymbol "%IS-SYMBOL";
        Vector "%VECTOR";
        MakeArray "MAKE-ARRAY";
        MakeRecord "%MAKE-RECORD";
        CopyStructure "COPY-STRUCTURE";
        MakeHashTable "MAKE-HASH-TABLE";
        // Common Lisp's ways with symbols.
        Intern "INTERN";
        SpecialBinding "%SPECIAL-BINDING";
        Fboundp "FBOUNDP";
        SetFunction "%SETF-SYMBOL-FUNCTION";
        // Its reading and printing.
        Read "%READ-CARDS";
        ReadFromString "READ-FROM-STRING";
        Print "%PRINT-LINE";
        Prin1 "%PRIN1";
        Terpri "%NEW-LINE";
        Message "%MESSAGE";
        Format "%FORMAT";
        DropsRemainder "%DROPS-REMAINDER";
        Warn "%WARN-OF-REMAINDER";
    }
}

spellings! {
    /// An operator of some dialect that the compiler knows by name, apart from how it is defined.
    Known {
        // Open code that does more in `roots`.
        Eq "EQ";
        Divide "/";
        Error "ERROR";
        Prin1 "PRIN1";
        Print "PRINT";
        Read "READ";
        Symbolp "SYMBOLP";
        Terpri "TERPRI";
        // What alters a cell or a property list that it is given.
        Conc "CONC";
        Efface "EFFACE";
        Flag "FLAG";
        Mapcon "MAPCON";
        Nconc "NCONC";
        Remflag "REMFLAG";
        Remprop "REMPROP";
        Rplaca "RPLACA";
        Rplacd "RPLACD";
        // What shows or edits a definition.
        Printprop "PRINTPROP";
        Punchdef "PUNCHDEF";
        Trace "TRACE";
        Traceset "TRACESET";
        Untraceset "UNTRACESET";
        // What looks for the meaning of a name.
        Errorset "ERRORSET";
        Eval "EVAL";
        Fboundp "FBOUNDP";
        IgnoreErrors "%IGNORE-ERRORS";
        MacroFunction "MACRO-FUNCTION";
        Macroexpand "MACROEXPAND";
        Macroexpand1 "MACROEXPAND-1";
    }
}

spellings! {
    /// A global variable of the library's that the compiler also reads or sets.
    Register {
        /// The association list: the dynamic bindings in force, newest first.
        Bindings "%ALIST";
        /// How many traced calls are under way.
        TraceDepth "%DEPTH";
        /// Whether a `LABEL` or a trace may stand between a name and its definition.
        IsWary "%IS-WARY";
        /// The values of a form after its first.
        MoreValues "%MORE-VALUES";
        /// The limit of the cons counter, while that is on.
        MostConses "%MOST-CONSES";
    }
}

spellings! {
    /// A symbol that the compiler puts in data for the library to recognise.
    Mark {
        /// The indicator of a compiled function that never looks at its caller's variables.
        Primitive "%PRIMITIVE";
        /// Heads a closure that is to be given one list of all the arguments.
        Variadic "%VARIADIC";
        /// The indicator of a variable that `DEFVAR` has declared.
        Special "%SPECIAL";
        /// The indicator of a variable whose bindings the interpreter must show to its callees.
        Dynamic "%DYNAMIC";
        /// The indicator of a global variable that no binding captures.
        Lexical "%LEXICAL";
        /// The indicator of a function that is being traced.
        Traced "%TRACED";
        /// What is passed for an optional parameter that has no argument.
        Absent "%ABSENT";
        /// The indicator of a function that a variable of its name hides, if that holds a function.
        GivesWay "%GIVES-WAY";
        /// What the interpreter yields for a `GO` or a `RETURN`, until a `PROG` takes it up.
        Jump "%JUMP";
        /// Serves the interpreter for `FSUBR`, where the program may look for that.
        SpecialForm "%FSUBR";
        /// The symbol, and the indicator, that list the library's closures.
        System "%SYSTEM";
        /// These three head the entries that the prompt punches.
        PrintEntry "%PRINT";
        EvalEntry "%EVAL";
        DefineEntry "%DEFINE";
    }
}

spellings! {
    /// What `(%STATIC-IF feature a b)` may ask about a program, besides its dialect.
    Feature {
        /// What is called may be other than a closure of a fixed number of parameters.
        CallsOthers "GENERAL";
        /// What is called may be a symbol.
        CallsSymbols "SYMBOLIC";
        /// What is called may be a `LAMBDA` expression.
        Interpreter "INTERPRETER";
        /// Any name at all may be read and evaluated.
        Open "OPEN";
        /// An interpreted function may have parameters such as `&OPTIONAL`.
        LambdaLists "LAMBDA-LISTS";
        /// Interpreted code may leave a block.
        Blocks "BLOCKS";
        /// Some function may be traced.
        Tracing "TRACING";
        /// These are the fields of `ObjectNeeds`.
        Objects "OBJECTS";
        Text "TEXT";
        Vectors "VECTORS";
        Structures "STRUCTURES";
        Tables "TABLES";
        Printers "PRINTERS";
        Satisfies "SATISFIES";
        Redirects "REDIRECTS";
        /// These are fields of `PeriodNeeds`.
        Oblist "OBLIST";
        NamesFunctions "NAMES-FUNCTIONS";
        CallsNil "CALLS-NIL";
        DropsExtras "DROPS-EXTRAS";
        /// The association list can be other than empty.
        Bindings "BINDINGS";
        /// Only the variables that are marked `%DYNAMIC` need be on it.
        MarksDynamic "MARKS-DYNAMIC";
        /// Some variable on it may be marked `%LEXICAL`.
        MarksLexical "MARKS-LEXICAL";
    }
}

/// The function of the library that interprets the special form `name`.
pub fn interpreter_of(name: &str) -> String {
    format!("%{name}-FORM")
}

/// The words that part a list of parameters.
pub const LAMBDA_WORDS: [&str; 5] = ["&OPTIONAL", "&REST", "&BODY", "&KEY", "&AUX"];

/// The variable of LISP 1.5 that lists every symbol.
pub const OBJECT_LIST: &str = "OBLIST";
