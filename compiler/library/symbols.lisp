; Association lists of symbols, and the variables and functions that are found through them.

; The association list of a symbol. As in LISP 1.5, an ordinary list can be searched like one.
; The word that NIL points at is zero, so it has none.
(DEFUN %PROPERTIES (X)
  (COND ((SYMBOLP X) (%CDR X))
        ((ATOM X) NIL)
        (T X)))

(DEFUN %NAME (X)
  (COND ((AND X (SYMBOLP X)) X)
        (T (%FAIL SYMBOL X))))

; In roots, indicators and values strictly alternate. LISP 1.5 may have flags between them.
(DEFUN GET (X INDICATOR)
  (PROG (L)
        (SETQ L (%PROPERTIES X))
   NEXT (WHEN (NULL L) (RETURN NIL))
        (LET ((ELEMENT (CAR L)))
          (SETQ L (%CDR L))
          (UNLESS (EQ ELEMENT INDICATOR)
            (%STATIC-IF ROOTS (SETQ L (CDR L)))
            (GO NEXT)))
        (RETURN (IF (ATOM L) NIL (%CAR L)))))

; One store makes the change, so that an error or an interruption cannot lose the old value.
(DEFUN %PUT (X INDICATOR VALUE)
  (LET ((PLACE (%STATIC-IF ROOTS
                           (%PLIST-TAIL (%CDR (%NAME X)) INDICATOR)
                           (%MEMQ INDICATOR (%CDR (%NAME X))))))
    (IF (AND PLACE (%HAS-VALUE PLACE))
        (%RPLACA (%CDR PLACE) VALUE)
        (%RPLACD X (CONS INDICATOR (CONS VALUE (%CDR X))))))
  X)

; Whether the indicator that starts PLACE has a value. PNAME is never taken for one.
(DEFUN %HAS-VALUE (PLACE)
  (AND (CONSP (%CDR PLACE)) (NOT (EQ (%CAR (%CDR PLACE)) 'PNAME))))

(DEFUN REMPROP (X INDICATOR) (%REMOVE X INDICATOR T))

; Cuts each INDICATOR out of a list, with its value if it has one. A print name stays.
(DEFUN %REMOVE (X INDICATOR WITH-VALUE)
  (PROG (NEXT)
        (WHEN (OR (NULL X) (NUMBERP X) (EQ INDICATOR 'PNAME)) (RETURN NIL))
        (SETQ NEXT (%CDR X))
   LOOK (COND ((ATOM NEXT) (RETURN NIL))
              ((EQ (%CAR NEXT) INDICATOR)
               (SETQ NEXT (IF (AND WITH-VALUE (%HAS-VALUE NEXT)) (%CDR (%CDR NEXT)) (%CDR NEXT)))
               (%RPLACD X NEXT))
              (T (SETQ X (%STATIC-IF ROOTS (OR (%CDR NEXT) NEXT) NEXT))
                 (SETQ NEXT (%CDR X))))
        (GO LOOK)))

; Global values. Each is kept in a list of its own, so that NIL is told from none.

(DEFUN %GLOBAL (NAME)
  (LET ((BOX (GET NAME 'APVAL)))
    (COND ((CONSP BOX) (%CAR BOX))
          ((%STATIC-IF PAPER (%ENTRY NAME) (%STATIC-IF NAMES-FUNCTIONS (%ENTRY NAME) NIL))
           (%DEFINITION NAME))
          ((%STATIC-IF OBLIST (EQ NAME 'OBLIST) NIL) (%STATIC-IF OBLIST (%OBLIST)))
          ((%STATIC-IF ROOTS (KEYWORDP NAME) NIL) NAME)
          (T (%FAIL UNBOUND NAME)))))

(DEFUN %LACKS-GLOBAL (NAME) (ATOM (GET NAME 'APVAL)))

(DEFUN %PUT-GLOBAL (NAME VALUE)
  (%PUT NAME 'APVAL (LIST VALUE))
  VALUE)

; The same for a name that the compiler has not seen.
(DEFUN %SET-GLOBAL (NAME VALUE)
  (COND ((OR (EQ NAME T) (%STATIC-IF ROOTS NIL (EQ NAME 'F))) (%FAIL SYMBOL NAME))
        (T (%PUT-GLOBAL NAME VALUE))))

(DEFUN SET (NAME VALUE)
  (%SET NAME VALUE (%STATIC-IF ROOTS (%SPECIALS %ALIST) %ALIST)))

(DEFUN %SET (NAME VALUE PAIRS)
  (LET ((PAIR (%BINDING NAME PAIRS)))
    (COND ((NULL PAIR) (%SET-GLOBAL NAME VALUE))
          (T (%RPLACD PAIR VALUE) VALUE))))

; Definitions.

(DEFUN %IS-DEFINING (INDICATOR)
  (OR (EQ INDICATOR '%PRIMITIVE) (EQ INDICATOR 'SUBR) (EQ INDICATOR 'EXPR)
      (EQ INDICATOR 'FSUBR) (EQ INDICATOR 'FEXPR)))

; The part of a symbol's association list that starts with its definition's indicator.
(DEFUN %ENTRY (NAME)
  (LET ((ENTRY (IF (SYMBOLP NAME) (%NEXT-ENTRY (%CDR NAME)) NIL)))
    (%STATIC-IF OPEN (IF (OR ENTRY (NOT (SYMBOLP NAME))) ENTRY (%PATH-ENTRY NAME)) ENTRY)))

(DEFUN %NEXT-ENTRY (L)
  (COND ((ATOM L) NIL)
        ((%IS-DEFINING (%CAR L)) L)
        (T (%NEXT-ENTRY (%CDR L)))))

(DEFUN %DEFINE (NAME INDICATOR FN)
  (PROG (ENTRY)
   NEXT (SETQ ENTRY (%NEXT-ENTRY (%CDR (%NAME NAME))))
        (WHEN (NULL ENTRY) (RETURN (%PUT NAME INDICATOR FN)))
        (REMPROP NAME (%CAR ENTRY))
        (GO NEXT)))

; The function that NAME stands for, ready to be called.
(DEFUN %DEFINITION (NAME) (%FUNCTION-NAMED NAME %ALIST))

(DEFUN %FUNCTION-NAMED (NAME PAIRS)
  (LET ((ENTRY (%ENTRY NAME)))
    ; FUNCALL and its like are special forms for the sake of tail calls, but functions too.
    (WHEN (AND ENTRY (EQ (%CAR ENTRY) 'FSUBR)) (SETQ ENTRY (%NEXT-ENTRY (%CDR ENTRY))))
    (COND ((NULL ENTRY) (%FUNCTION-VARIABLE NAME PAIRS))
          ((EQ (%CAR ENTRY) 'FEXPR) (%FAIL FUNCTION NAME))
          (T (%STATIC-IF TRACING (%WATCHED NAME (CADR ENTRY)) (CADR ENTRY))))))

; A name with no definition may be a variable's. If the value is a name too, it must have one.
(DEFUN %FUNCTION-VARIABLE (NAME PAIRS)
  (LET* ((PAIR (%BINDING NAME PAIRS))
         (FN (COND (PAIR (%CDR PAIR))
                   ((%LACKS-GLOBAL NAME) NAME)
                   (T (%CAR (GET NAME 'APVAL))))))
    (COND ((OR (CONSP FN) (%ENTRY FN)) FN)
          ((%STATIC-IF CALLS-NIL (NULL FN) NIL) (%STATIC-IF CALLS-NIL (%VARIADIC (LAMBDA (ARGS) NIL))))
          (T (%FAIL FUNCTION FN)))))

; Defines a name like CADDADR when it is first called, from the letters of its print name.
(DEFUN %PATH-ENTRY (NAME)
  (LET ((LETTERS (%LETTERS (GET NAME 'PNAME) NIL)))
    (COND ((AND LETTERS (EQ (%CAR LETTERS) 41) (%IS-PATH (%CDR LETTERS) NIL))
           (%CDR (%PUT NAME '%PRIMITIVE (LAMBDA (X) (%FOLLOW (%CDR LETTERS) X)))))
          (T NIL))))

; The BCD codes in WORDS, last first. A code of 32 or more in the first place is the word's sign.
(DEFUN %LETTERS (WORDS LETTERS)
  (COND ((ATOM WORDS) LETTERS)
        (T (%LETTERS (%CDR WORDS) (%WORD-LETTERS (%CAR WORDS) 5 LETTERS)))))

(DEFUN %WORD-LETTERS (WORD PLACE LETTERS)
  (COND ((ZEROP PLACE) (CONS (IF (MINUSP WORD) (DIFFERENCE 32 WORD) WORD) LETTERS))
        (T (LET ((EARLIER (%WORD-LETTERS (QUOTIENT WORD 64) (SUB1 PLACE) LETTERS))
                 (CODE (ABS (REMAINDER WORD 64))))
             (IF (EQ CODE 63) EARLIER (CONS CODE EARLIER))))))

; A is 17, C is 19, D is 20 and R is 41.
(DEFUN %IS-PATH (LETTERS HAS-STEP)
  (COND ((NULL LETTERS) NIL)
        ((OR (EQ (%CAR LETTERS) 17) (EQ (%CAR LETTERS) 20)) (%IS-PATH (%CDR LETTERS) T))
        (T (AND HAS-STEP (EQ (%CAR LETTERS) 19) (NULL (%CDR LETTERS))))))

(DEFUN %FOLLOW (LETTERS X)
  (COND ((EQ (%CAR LETTERS) 17) (%FOLLOW (%CDR LETTERS) (CAR X)))
        ((EQ (%CAR LETTERS) 20) (%FOLLOW (%CDR LETTERS) (CDR X)))
        (T X)))
