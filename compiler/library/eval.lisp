; The interpreter.
;
; An environment ENV is a cell. Its CAR lists the pairs of the variables that are in scope, and its
; CDR those of all the callers, which compiled code knows as %ALIST. One pair may be in both.
;
; GO and RETURN yield the symbol %JUMP, and leave word in %TARGET. Whatever evaluates a form passes
; that symbol up at once, until it comes to a PROG.
;
; %IS-WARY is set once a LABEL or a trace may stand between a name and its definition.
;
; Every call in tail position is a tail call here.

(DEFUN %EVAL-ITEM (FORM) (%EVAL-WITH FORM NIL))

(DEFUN %EVAL-WITH (FORM PAIRS)
  (%STATIC-IF BINDINGS
              (%RESUME %ALIST (%EVAL FORM (CONS PAIRS PAIRS)))
              (%EVAL FORM (CONS PAIRS PAIRS))))

(DEFUN %INTERPRET (FN ARGS)
  (%STATIC-IF BINDINGS
              (%RESUME %ALIST (%INVOKE FN ARGS NIL %ALIST))
              (%INVOKE FN ARGS NIL NIL)))

; Returns to compiled code, whose bindings were PAIRS.
(DEFUN %RESUME (PAIRS %RESULT)
  (IF (EQ %RESULT '%JUMP) (%REFUSE-JUMP) (%RESTORE PAIRS %RESULT)))

(DEFUN %REFUSE-JUMP ()
  (ERROR (IF (ATOM %TARGET) (LIST 'NO 'LABEL %TARGET) '(RETURN WITHOUT PROG))))

(DEFUN %EVAL (FORM ENV)
  (IF (ATOM FORM) (%EVAL-ATOM FORM ENV) (%EVAL-LIST FORM ENV)))

; A definition is nearly always the first property of its symbol, and most often a primitive.
(DEFUN %EVAL-LIST (FORM ENV)
  (LET ((HEAD (%CAR FORM))
        (OPERANDS (%CDR FORM)))
    (COND ((NOT (SYMBOLP HEAD)) (%EVAL-COMPOUND FORM ENV))
          ((EQ HEAD 'COND) (%EVCON OPERANDS ENV))
          ((EQ HEAD 'QUOTE) (CAR OPERANDS))
          ((%MAY-BE-HIDDEN HEAD ENV) (%EVAL-BY NIL FORM ENV))
          ((EQ (%CADR HEAD) '%PRIMITIVE)
           (LET ((FIRST (%CAR OPERANDS))
                 (LATER (%CDR OPERANDS)))
             (COND ((ATOM OPERANDS) (%EVAL-BY (%CDR HEAD) FORM ENV))
                   ((NULL LATER)
                    (IF (ATOM FIRST)
                        (%APPLY-UNARY HEAD (%EVAL-ATOM FIRST ENV))
                        (%EVAL-ONLY HEAD FIRST ENV)))
                   ((OR (ATOM LATER) (%CDR LATER)) (%EVAL-CALL (%CADDR HEAD) OPERANDS ENV))
                   ((ATOM FIRST) (%EVAL-SECOND HEAD (%EVAL-ATOM FIRST ENV) (%CAR LATER) ENV))
                   (T (%EVAL-FIRST FORM ENV)))))
          ((EQ (%CADR HEAD) 'EXPR) (%EVAL-EXPR (%CADDR HEAD) OPERANDS ENV))
          ((EQ (%CADR HEAD) 'SUBR) (%EVAL-COMPILED (%CADDR HEAD) OPERANDS ENV))
          (T (%EVAL-BY (%CDR HEAD) FORM ENV)))))

; Whatever may hide a definition also puts a mark on its symbol, before the print name.
(DEFUN %MAY-BE-HIDDEN (NAME ENV)
  (OR (AND %IS-WARY (NOT (EQ (%CADDR (%CDR NAME)) 'PNAME)))
      (%STATIC-IF PAPER (%BINDING NAME (%CAR ENV)) NIL)))

; Evaluates FORM by the definition that starts ENTRY. If none does, one is searched for.
(DEFUN %EVAL-BY (ENTRY FORM ENV)
  (LET ((KIND (%CAR ENTRY))
        (FN (%CADR ENTRY)))
    (COND ((EQ KIND 'FSUBR) (%EVAL-SPECIAL FN FORM ENV))
          ((EQ KIND 'EXPR) (%EVAL-EXPR FN (%CDR FORM) ENV))
          ((OR (EQ KIND 'SUBR) (EQ KIND '%PRIMITIVE)) (%EVAL-CALL FN (%CDR FORM) ENV))
          ((EQ KIND 'FEXPR) (%EVAL-FEXPR FN FORM ENV))
          (T (%EVAL-BY (%OPERATOR (%CAR FORM) ENV) FORM ENV)))))

(DEFUN %EVAL-FEXPR (FN FORM ENV)
  (%INVOKE FN (LIST (%CDR FORM) (%CDR ENV)) NIL (%CDR ENV)))

; The operands are checked to end in NIL, so that FN may take them apart with no more checks.
(DEFUN %EVAL-SPECIAL (FN FORM ENV)
  (COND ((OR (%CDR (%LAST FORM)) (NOT (%TAKES 2 FN))) (%FAIL ARGUMENTS FORM))
        (T (%CALL-CLOSURE FN (%CDR FORM) ENV))))

; The second and the third of such operands, or NIL if they are too few.

(DEFUN %CADR (L) (%CAR (%CDR L)))

(DEFUN %CADDR (L) (%CAR (%CDR (%CDR L))))

(DEFUN %EVAL-ATOM (X ENV)
  (IF (AND (SYMBOLP X) (NOT (NULL X))) (%EVAL-VARIABLE X (%CAR ENV) ENV) X))

(DEFUN %EVAL-VARIABLE (X SCOPE ENV)
  (COND ((NULL SCOPE) (%EVAL-FREE X ENV))
        ((EQ (CAAR SCOPE) X) (%CDR (%CAR SCOPE)))
        (T (%EVAL-VARIABLE X (%CDR SCOPE) ENV))))

; The value of a variable that is not in scope.
(DEFUN %EVAL-FREE (X ENV)
  (COND ((EQ X T) X)
        ((%STATIC-IF ROOTS NIL (EQ X 'F)) %FALSE)
        (T (LET ((PAIR (%CALLERS-PAIR X ENV)))
             (IF PAIR (%CDR PAIR) (%GLOBAL X))))))

; A global that only SETF made is marked %LEXICAL, and no caller's variable captures it.
(DEFUN %CALLERS-PAIR (NAME ENV)
  (LET ((PAIR (%BINDING NAME (%CDR ENV))))
    (IF (%STATIC-IF MARKS-LEXICAL (AND PAIR (GET NAME '%LEXICAL)) NIL) NIL PAIR)))

(DEFUN %EVCON (CLAUSES ENV)
  (COND ((NULL CLAUSES) (%STATIC-IF ROOTS NIL (%FAIL CLAUSE NIL)))
        (T (LET ((TEST (%EVAL-TEST (CAAR CLAUSES) ENV)))
             (IF TEST
                 (LET ((FORMS (%CDR (%CAR CLAUSES))))
                   (COND ((OR (EQ TEST '%JUMP) (NULL FORMS)) TEST)
                         ((CDR FORMS) (%PROGN-FORM FORMS ENV))
                         (T (%EVAL (%CAR FORMS) ENV))))
                 (%EVCON (%CDR CLAUSES) ENV))))))

; The last test of a COND is nearly always T, which no search of the scope would find.
(DEFUN %EVAL-TEST (FORM ENV)
  (COND ((CONSP FORM) (%EVAL-LIST FORM ENV))
        ((EQ FORM T) T)
        (T (%EVAL-ATOM FORM ENV))))

(DEFUN %PROGN-FORM (FORMS ENV)
  (COND ((NULL FORMS) NIL)
        ((NULL (CDR FORMS)) (%EVAL (%CAR FORMS) ENV))
        ((EQ (%EVAL (%CAR FORMS) ENV) '%JUMP) '%JUMP)
        (T (%PROGN-FORM (%CDR FORMS) ENV))))

; What NAME means in operator position, as a list of an indicator and a function.
(DEFUN %OPERATOR (NAME ENV)
  (PROG (ENTRY PAIR FN)
        (SETQ ENTRY (%ENTRY NAME))
        (COND ((SETQ PAIR (%LOCAL-FUNCTION NAME ENTRY ENV)) (SETQ FN (%CDR PAIR)))
              ((NULL ENTRY) (SETQ FN (%FUNCTION-VARIABLE NAME (%CDR ENV))))
              ((%STATIC-IF TRACING (AND (GET NAME '%TRACED) (NOT (EQ (%CAR ENTRY) 'FSUBR))) NIL)
               (%STATIC-IF TRACING (SETQ FN (%WATCHED NAME (%CADR ENTRY)))))
              (T (RETURN ENTRY)))
        (RETURN (LIST (IF (AND (NULL PAIR) (EQ (%CAR ENTRY) 'FEXPR)) 'FEXPR 'EXPR) FN))))

; The pair of a LABEL or a variable that NAME means, rather than its definition ENTRY.
(DEFUN %LOCAL-FUNCTION (NAME ENTRY ENV)
  (COND ((%LABEL-PAIR NAME (%CAR ENV)))
        ((%STATIC-IF PAPER NIL ENTRY) (IF (GET NAME '%GIVES-WAY) (%FUNCTION-PAIR NAME ENV) NIL))
        ((%BINDING NAME (%CAR ENV)))
        (T (%STATIC-IF PAPER (%LABEL-PAIR NAME (%CDR ENV))))))

; The pair of the variable NAME, if its value is plainly a function.
(DEFUN %FUNCTION-PAIR (NAME ENV)
  (LET* ((PAIR (COND ((%BINDING NAME (%CAR ENV))) (T (%BINDING NAME (%CDR ENV)))))
         (FN (%CDR PAIR)))
    (IF (AND (CONSP FN) (OR (%CODEP (%CAR FN)) (EQ (%CAR FN) 'LAMBDA))) PAIR NIL)))

; Beside the pair of a name that hides a function there is an entry (%LABEL . pair).
(DEFUN %LABEL-PAIR (NAME PAIRS)
  (COND ((NULL PAIRS) NIL)
        ((AND (EQ (CAAR PAIRS) '%LABEL) (EQ (%CADR (%CAR PAIRS)) NAME)) (%CDR (%CAR PAIRS)))
        (T (%LABEL-PAIR NAME (%CDR PAIRS)))))

(DEFUN %CLOSE (FN SCOPE) (CONS '%CLOSURE (CONS FN SCOPE)))

(DEFUN %EVAL-COMPOUND (FORM ENV)
  (LET* ((HEAD (%CAR FORM))
         (FN (COND ((OR (ATOM HEAD) (%CODEP (%CAR HEAD))) HEAD)
                   ((OR (EQ (%CAR HEAD) 'LAMBDA) (EQ (%CAR HEAD) 'LABEL)) (%CLOSE HEAD (%CAR ENV)))
                   (T (%EVAL HEAD ENV)))))
    (IF (EQ FN '%JUMP) FN (%EVAL-CALL FN (%CDR FORM) ENV))))

; A call of a primitive with one or two operands makes no list of their values. Most recursions
; pass through such an operand, so no more is kept meanwhile than has to be.
(DEFUN %EVAL-ONLY (NAME FORM ENV)
  (LET ((X (%EVAL-LIST FORM ENV)))
    (IF (EQ X '%JUMP) X (%APPLY-UNARY NAME X))))

; Two operands, of which the first is a list. A number after it needs no environment.
(DEFUN %EVAL-FIRST (FORM ENV)
  (COND ((NUMBERP (%CADDR FORM))
         (LET ((X (%EVAL-LIST (%CADR FORM) ENV)))
           (IF (EQ X '%JUMP) X (%APPLY-BINARY (%CAR FORM) X (%CADDR FORM)))))
        (T (LET ((X (%EVAL-LIST (%CADR FORM) ENV)))
             (IF (EQ X '%JUMP) X (%EVAL-SECOND (%CAR FORM) X (%CADDR FORM) ENV))))))

(DEFUN %EVAL-SECOND (NAME X FORM ENV)
  (COND ((ATOM FORM) (%APPLY-BINARY NAME X (%EVAL-ATOM FORM ENV)))
        (T (LET* ((KEPT (CONS NAME X))
                  (Y (%EVAL-LIST FORM ENV)))
             (IF (EQ Y '%JUMP) Y (%APPLY-BINARY (%CAR KEPT) (%CDR KEPT) Y))))))

; The commonest primitives are open code, as they are in McCarthy's APPLY.

(DEFUN %APPLY-UNARY (NAME X)
  (COND ((%IS-NAMED CAR NAME) (CAR X))
        ((%IS-NAMED CDR NAME) (CDR X))
        ((%IS-NAMED ATOM NAME) (ATOM X))
        ((%IS-NAMED NULL NAME) (NULL X))
        ((%IS-NAMED NOT NAME) (NOT X))
        ((%IS-NAMED CAAR NAME) (CAAR X))
        ((%IS-NAMED CADR NAME) (CADR X))
        ((%IS-NAMED CDAR NAME) (CDAR X))
        ((%IS-NAMED LIST NAME) (LIST X))
        ((%IS-NAMED NUMBERP NAME) (NUMBERP X))
        (T (%APPLY-KNOWN1 (%PRIMITIVE-OF NAME) X))))

(DEFUN %APPLY-BINARY (NAME X Y)
  (COND ((%IS-NAMED CONS NAME) (CONS X Y))
        ((%IS-NAMED EQ NAME) (%STATIC-IF ROOTS (EQL X Y) (EQ X Y)))
        ((OR (%IS-NAMED PLUS NAME) (%IS-NAMED + NAME)) (+ X Y))
        ((OR (%IS-NAMED DIFFERENCE NAME) (%IS-NAMED - NAME)) (- X Y))
        ((OR (%IS-NAMED TIMES NAME) (%IS-NAMED * NAME)) (* X Y))
        ((OR (%IS-NAMED LESSP NAME) (%IS-NAMED < NAME)) (< X Y))
        ((OR (%IS-NAMED GREATERP NAME) (%IS-NAMED > NAME)) (> X Y))
        ((%IS-NAMED = NAME) (= X Y))
        ((%IS-NAMED EQUAL NAME) (EQUAL X Y))
        (T (%APPLY-KNOWN2 (%PRIMITIVE-OF NAME) X Y))))

; The code of the primitive NAME. If an operand has just redefined it, the name will serve.
(DEFUN %PRIMITIVE-OF (NAME)
  (IF (EQ (%CAR (%CDR NAME)) '%PRIMITIVE) (%CADR (%CDR NAME)) NAME))

; Nor does a call of compiled code with one or two operands make a list.
(DEFUN %EVAL-COMPILED (FN OPERANDS ENV)
  (LET ((LATER (%CDR OPERANDS)))
    (IF (OR (ATOM OPERANDS) (AND LATER (CDR LATER)))
        (%EVAL-CALL FN OPERANDS ENV)
        (LET ((X (%EVAL (%CAR OPERANDS) ENV)))
          (COND ((EQ X '%JUMP) X)
                (LATER (%EVAL-LATER FN X (%CAR LATER) ENV))
                (T (%STATIC-IF BINDINGS (SETQ %ALIST (%CDR ENV)))
                   (%APPLY-KNOWN1 FN X)))))))

(DEFUN %EVAL-LATER (FN X FORM ENV)
  (LET ((Y (%EVAL FORM ENV)))
    (%STATIC-IF BINDINGS (SETQ %ALIST (%CDR ENV)))
    (IF (EQ Y '%JUMP) Y (%APPLY-KNOWN2 FN X Y))))

; A LAMBDA expression's parameters are paired with the values as those are found.
(DEFUN %EVAL-EXPR (FN OPERANDS ENV)
  (IF (AND (%STATIC-IF LAMBDA-LISTS NIL T) (CONSP FN) (EQ (%CAR FN) 'LAMBDA))
      (%EVAL-ARGUMENTS (CAR (%CDR FN)) OPERANDS NIL FN ENV)
      (%EVAL-CALL FN OPERANDS ENV)))

; While an operand is evaluated, its pair holds the names and the operands that are left. The last
; needs no such care, but a deck with the whole library has no room for that short cut.
(DEFUN %EVAL-ARGUMENTS (NAMES OPERANDS SCOPE FN ENV)
  (COND ((OR (ATOM NAMES) (ATOM OPERANDS))
         (IF (OR NAMES OPERANDS)
             (%EVAL-MISCOUNTED FN OPERANDS ENV)
             (%EVAL-BODY FN SCOPE (%CDR ENV))))
        ((ATOM (%CAR OPERANDS))
         (LET ((PAIR (CONS (%CAR NAMES) (%EVAL-ATOM (%CAR OPERANDS) ENV))))
           (%EVAL-ARGUMENTS (%CDR NAMES) (%CDR OPERANDS) (CONS PAIR SCOPE) FN ENV)))
        ((%STATIC-IF OPEN NIL (AND (NULL (%CDR OPERANDS)) (NULL (%CDR NAMES))))
         (SETQ SCOPE (CONS (LIST (%CAR NAMES)) SCOPE))
         (LET ((VALUE (%EVAL-LIST (%CAR OPERANDS) ENV)))
           (%RPLACD (%CAR SCOPE) VALUE)
           (IF (EQ VALUE '%JUMP) VALUE (%EVAL-BODY FN SCOPE (%CDR ENV)))))
        (T (SETQ SCOPE (CONS (CONS NAMES (%CDR OPERANDS)) SCOPE))
           (LET* ((VALUE (%EVAL-LIST (%CAR OPERANDS) ENV))
                  (PAIR (%CAR SCOPE)))
             (SETQ NAMES (%CAR PAIR))
             (SETQ OPERANDS (%CDR PAIR))
             (%RPLACD (%RPLACA PAIR (%CAR NAMES)) VALUE)
             (IF (EQ VALUE '%JUMP) VALUE (%EVAL-ARGUMENTS (%CDR NAMES) OPERANDS SCOPE FN ENV))))))

(DEFUN %EVAL-BODY (FN SCOPE CALLERS)
  (LET ((ENV (%ENTER SCOPE NIL CALLERS))
        (BODY (%CDR (%CDR FN))))
    (IF (AND (CONSP BODY) (NULL (%CDR BODY))) (%EVAL (%CAR BODY) ENV) (%PROGN-FORM BODY ENV))))

; The operands that are left have their effects first.
(DEFUN %EVAL-MISCOUNTED (FN OPERANDS ENV)
  (IF (EQ (%PROGN-FORM OPERANDS ENV) '%JUMP) '%JUMP (%FAIL ARGUMENTS FN)))

(DEFUN %EVAL-CALL (FN OPERANDS ENV)
  (%EVAL-OPERANDS OPERANDS (LIST FN) ENV))

; DONE lists the values so far, last first, and then the function. The cell for the next value
; holds the operands until that is known.
(DEFUN %EVAL-OPERANDS (OPERANDS DONE ENV)
  (COND ((NULL OPERANDS)
         (SETQ DONE (%REVERSE-IN-PLACE DONE))
         (%INVOKE (%CAR DONE) (%CDR DONE) NIL (%CDR ENV)))
        (T (SETQ DONE (CONS (CDR OPERANDS) DONE))
           (LET* ((VALUE (%EVAL (%CAR OPERANDS) ENV))
                  (LATER (%CAR DONE)))
             (IF (EQ VALUE '%JUMP) VALUE (%EVAL-OPERANDS LATER (%RPLACA DONE VALUE) ENV))))))

; Applies FN, in whose scope are the pairs of SCOPE, for callers whose pairs are CALLERS.
(DEFUN %INVOKE (FN ARGS SCOPE CALLERS)
  (COND ((SYMBOLP FN) (%INVOKE (%FUNCTION-NAMED FN CALLERS) ARGS NIL CALLERS))
        ((ATOM FN) (%REFUSE FN))
        ((EQ (%CAR FN) 'LAMBDA) (%PROGN-FORM (CDR (%CDR FN)) (%BIND FN ARGS SCOPE CALLERS)))
        ((EQ (%CAR FN) '%CLOSURE) (%INVOKE (%CADR FN) ARGS (%CDR (%CDR FN)) CALLERS))
        ((%IS-SEALED FN) (%INVOKE (%CDR FN) ARGS NIL CALLERS))
        ((EQ (%CAR FN) 'FUNARG) (%INVOKE (CAR (%CDR FN)) ARGS NIL (%KEPT (CADR (%CDR FN)) CALLERS)))
        ((%IS-NAMED LABEL (%CAR FN)) (%INVOKE-LABEL (%CDR FN) ARGS SCOPE CALLERS))
        (T (%STATIC-IF BINDINGS (SETQ %ALIST CALLERS))
           (COND ((%CODEP (%CAR FN)) (%SPREAD FN ARGS))
                 ((EQ (%CAR FN) '%VARIADIC) (%CALL-CLOSURE (%CDR FN) ARGS))
                 (T (%REFUSE FN))))))

; The bindings inside a FUNARG that has kept PAIRS. Those of DEFVAR's variables are its caller's.
(DEFUN %KEPT (PAIRS CALLERS)
  (%STATIC-IF ROOTS (IF (EQ PAIRS CALLERS) PAIRS (APPEND (%SPECIALS CALLERS) (%SIFT PAIRS NIL))) PAIRS))

; The name is bound to a closure whose scope has that very binding.
(DEFUN %INVOKE-LABEL (OPERANDS ARGS SCOPE CALLERS)
  (LET* ((FN (CADR OPERANDS))
         (PAIR (LIST (%CAR OPERANDS))))
    (%STATIC-IF BINDINGS (SETQ CALLERS (CONS PAIR (%WITHOUT (%CAR PAIR) CALLERS))))
    (SETQ SCOPE (%HIDE PAIR (CONS PAIR SCOPE)))
    (%RPLACD PAIR (%SEAL (%CLOSE FN SCOPE)))
    (%INVOKE FN ARGS SCOPE CALLERS)))

; Lets the name of PAIR hide a function, wherever PAIRS are searched.
(DEFUN %HIDE (PAIR PAIRS)
  (SETQ %IS-WARY T)
  (%PUT (%CAR PAIR) '%LABEL T)
  (CONS (CONS '%LABEL PAIR) PAIRS))

; The environment for the body of the LAMBDA expression FN.
(DEFUN %BIND (FN ARGS OUTER CALLERS)
  (PROG (NAMES SCOPE)
        (SETQ NAMES (%CADR FN))
        (SETQ SCOPE OUTER)
   NEXT (%STATIC-IF LAMBDA-LISTS
                    (WHEN (AND (CONSP NAMES) (%IS-LAMBDA-WORD (%CAR NAMES)))
                      (RETURN (%BIND-OTHERS FN NAMES ARGS (%ENTER SCOPE OUTER CALLERS)))))
        (COND ((AND (CONSP NAMES) (CONSP ARGS))
               (SETQ SCOPE (CONS (CONS (%CAR NAMES) (%CAR ARGS)) SCOPE))
               (SETQ NAMES (%CDR NAMES))
               (SETQ ARGS (%CDR ARGS))
               (GO NEXT))
              ((OR NAMES ARGS) (%FAIL ARGUMENTS FN)))
        (RETURN (%ENTER SCOPE OUTER CALLERS))))

; The environment of SCOPE, which is some new pairs and then those of OUTER.
(DEFUN %ENTER (SCOPE OUTER CALLERS)
  (CONS SCOPE (%STATIC-IF BINDINGS (%PUBLISH SCOPE OUTER CALLERS) CALLERS)))

; Puts the new pairs before CALLERS, where the functions that are called will see them. Most often
; nothing need be copied: a variable with no property but its print name is not dynamic.
(DEFUN %PUBLISH (SCOPE OUTER CALLERS)
  (COND ((EQ SCOPE OUTER) CALLERS)
        ((%STATIC-IF MARKS-DYNAMIC (EQ (%CAR (%CDR (%CAR (%CAR SCOPE)))) 'PNAME) NIL)
         (%PUBLISH (%CDR SCOPE) OUTER CALLERS))
        ((%STATIC-IF MARKS-DYNAMIC T (OR OUTER CALLERS)) (%PUBLISH-EACH SCOPE OUTER CALLERS))
        (T SCOPE)))

(DEFUN %PUBLISH-EACH (SCOPE OUTER CALLERS)
  (COND ((EQ SCOPE OUTER) CALLERS)
        ((%STATIC-IF MARKS-DYNAMIC (NOT (%MEMQ '%DYNAMIC (%CDR (%CAR (%CAR SCOPE))))) NIL)
         (%PUBLISH-EACH (%CDR SCOPE) OUTER CALLERS))
        (T (LET ((PAIR (%CAR SCOPE)))
             (CONS PAIR (%PUBLISH-EACH (%CDR SCOPE) OUTER (%WITHOUT (%CAR PAIR) CALLERS)))))))

; PAIRS without the one that a new binding of NAME is about to hide, so that a loop of tail calls
; does not make the list grow. Only the newest 32 are looked at.
(DEFUN %WITHOUT (NAME PAIRS)
  (PROG (LATER REACH)
        (SETQ LATER PAIRS)
        (SETQ REACH 32)
   NEXT (COND ((NULL LATER) (RETURN PAIRS))
              ((EQ (CAAR LATER) NAME)
               (RETURN (IF (EQ LATER PAIRS) (%CDR PAIRS) (%COPY-AROUND LATER PAIRS))))
              ((ZEROP REACH) (RETURN PAIRS)))
        (SETQ LATER (%CDR LATER))
        (SETQ REACH (SUB1 REACH))
        (GO NEXT)))

; L without its cell CELL.
(DEFUN %COPY-AROUND (CELL L)
  (COND ((EQ L CELL) (%CDR L))
        (T (CONS (%CAR L) (%COPY-AROUND CELL (%CDR L))))))
