; Macros in a running program, and the host's way of putting definitions into a 704.
;
; A macro is a function from a call to its expansion, kept as the property %MACRO. To the
; interpreter it is one more special form.

(DEFUN %DEFINE-MACRO (NAME EXPANDER)
  (%PUT NAME '%MACRO EXPANDER)
  (SETQ %EXPANSIONS NIL)
  (%DEFINE NAME 'FSUBR (%STATIC-IF INTERPRETER
                                   (LAMBDA (OPERANDS ENV) (%EVAL (%EXPANSION NAME OPERANDS) ENV))
                                   NIL)))

; The macro that NAME means, unless a function has taken its place.
(DEFUN %MACRO-OF (NAME)
  (AND (EQ (%CAR (%ENTRY NAME)) 'FSUBR) (GET NAME '%MACRO)))

(DEFUN %EXPAND (NAME CALL) (FUNCALL (GET NAME '%MACRO) CALL))

; %EXPANSIONS lists the latest few as (operands name . expansion), so that a loop expands each of
; its calls once.
(DEFUN %EXPANSION (NAME OPERANDS)
  (LET ((KNOWN (%CDR (%BINDING OPERANDS %EXPANSIONS))))
    (UNLESS (AND OPERANDS (EQ (%CAR KNOWN) NAME))
      (SETQ KNOWN (CONS NAME (%EXPAND NAME (CONS NAME OPERANDS))))
      (WHEN (GREATERP (%COUNT %EXPANSIONS 0) 20) (SETQ %EXPANSIONS NIL))
      (SETQ %EXPANSIONS (CONS (CONS OPERANDS KNOWN) %EXPANSIONS)))
    (%CDR KNOWN)))

; Defines a function of the library that is to be interpreted.
(DEFUN %LOAD (ALIAS FN) (%DEFINE ALIAS 'EXPR FN))

; Lets NAME mean what has been loaded as ALIAS, unless the program has its own use for it.
(DEFUN %SUPPLY (NAME ALIAS)
  (COND ((%ENTRY NAME) NIL)
        ((GET ALIAS '%MACRO) (%DEFINE-MACRO NAME (GET ALIAS '%MACRO)))
        (T (%LOAD NAME (GET ALIAS 'EXPR)))))

; Undoes those two, unless the program has since given NAME a definition of its own.
(DEFUN %UNLOAD (NAME ALIAS)
  (WHEN (EQ (GET NAME 'EXPR) (GET ALIAS 'EXPR)) (REMPROP NAME 'EXPR))
  (REMPROP ALIAS 'EXPR))

; The loop of the 704 that expands macros for the compiler, which can see the cell DESK. A card
; (cells boxes symbols atom ...) puts those atoms in its CAR, behind so many blanks of each kind. The
; compiler makes a list of forms out of them, and the next card has those evaluated, into the CDR.
(DEFUN %SERVE ()
  (PROG (DESK)
        (%PUT '%SERVE '%SERVE (SETQ DESK (LIST NIL)))
   NEXT (LET ((CARD (READ)))
          (IF CARD
              (%RPLACA (%RPLACD DESK NIL) (%SPARE-CELLS (%CAR CARD) (%SPARE-ATOMS (%CDR CARD))))
              (%RPLACD DESK (%EVAL-EACH (%CAR DESK) NIL))))
        (GO NEXT)))

(DEFUN %SPARE-ATOMS (CARD)
  (%STATIC-IF ROOTS
              (%SEVERAL (%CAR CARD)
                        (LAMBDA (N) (PLUS N 1024))
                        (%SEVERAL (%CADR CARD) (LAMBDA (N) (%OBJECT 0 NIL)) (%CDR (%CDR CARD))))
              (%CDR (%CDR CARD))))

(DEFUN %SPARE-CELLS (COUNT L) (IF (ZEROP COUNT) L (%SPARE-CELLS (SUB1 COUNT) (CONS NIL L))))

(DEFUN %EVAL-EACH (FORMS VALUES)
  (IF FORMS (%EVAL-EACH (%CDR FORMS) (LIST (%EVAL-ITEM (%CAR FORMS)))) VALUES))

; Makes room for the data of a session that is moving here from a smaller deck: so many cells, in
; order, and lists of so many new integers, floats and symbols.
(DEFUN %BLANKS (CELLS INTEGERS FLOATS SYMBOLS)
  (%PUT '%BLANKS '%BLANKS
        (LIST (%STATIC-IF LISP15 (%BLOCK CELLS) (%SPARE-CELLS CELLS NIL))
              (%SEVERAL INTEGERS (LAMBDA (N) (PLUS N 1024)) NIL)
              (%SEVERAL FLOATS (LAMBDA (N) (FLOAT N)) NIL)
              (%SEVERAL SYMBOLS (LAMBDA (N) (GENSYM)) NIL))))

(DEFUN %SEVERAL (COUNT MAKE L)
  (IF (ZEROP COUNT) L (%SEVERAL (SUB1 COUNT) MAKE (CONS (%CALL-CLOSURE MAKE COUNT) L))))

; What %FAIL is in interpreted code.
(DEFUN %FAULT (KIND X)
  (COND ((EQ KIND 'ARRAY) (%FAIL ARRAY X))
        ((EQ KIND 'CHARACTER) (%FAIL CHARACTER X))
        ((EQ KIND 'DOMAIN) (%FAIL DOMAIN X))
        ((EQ KIND 'FORMAT) (%FAIL FORMAT X))
        ((EQ KIND 'FUNCTION) (%FAIL FUNCTION X))
        ((EQ KIND 'INDEX) (%FAIL INDEX X))
        ((EQ KIND 'INPUT) (%FAIL INPUT X))
        ((EQ KIND 'INTEGER) (%FAIL INTEGER X))
        ((EQ KIND 'LIST) (%FAIL LIST X))
        ((EQ KIND 'RAISED) (%FAIL RAISED X))
        ((EQ KIND 'SEQUENCE) (%FAIL SEQUENCE X))
        ((EQ KIND 'STRING) (%FAIL STRING X))
        ((EQ KIND 'SYMBOL) (%FAIL SYMBOL X))
        ((EQ KIND 'TABLE) (%FAIL TABLE X))
        ((EQ KIND 'TYPE) (%FAIL TYPE X))
        ((EQ KIND 'UNBOUND) (%FAIL UNBOUND X))
        (T (%FAIL ARGUMENTS X))))

; What stands for a call that could not be expanded, in a lenient program.
(DEFUN %UNEXPANDED () (%FAIL MALFORMED NIL))
