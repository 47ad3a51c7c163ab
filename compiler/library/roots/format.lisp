; FORMAT. The control string is first parsed into pieces, each a character or a directive:
;
;   (letter has-colon has-at parameters clause ...)
;
; Only a bracket such as ~[ has clauses. A clause is (closer piece ...), where the closer is the
; directive that ended it. The CAR of ARGS lists the arguments left, and its CDR all of them.
;
; The feature ~XY is true if the program may use ~X or ~Y, so that only those are linked.

(DEFUN FORMAT (DESTINATION CONTROL &REST ARGS) (%FORMAT DESTINATION CONTROL ARGS))

(DEFUN %FORMAT (DESTINATION CONTROL ARGS)
  (LET ((OUT (COND ((EQ DESTINATION T) (%OUT NIL))
                   ((OR (NULL DESTINATION) (STRINGP DESTINATION)) (MAKE-STRING-OUTPUT-STREAM))
                   (T (%OUT DESTINATION)))))
    (%OBEY-PIECES (%PIECES CONTROL) (CONS ARGS ARGS) OUT)
    (WHEN (STRINGP DESTINATION)
      (%RPLACD DESTINATION (NCONC (%CDR DESTINATION) (%REVERSE-IN-PLACE (%CDR OUT)))))
    (IF DESTINATION NIL (GET-OUTPUT-STREAM-STRING OUT))))

; Parsing. IN is a cell whose CAR is the control string, and whose CDR lists what is left of it.

(DEFUN %PIECES (CONTROL)
  (LET* ((IN (CONS CONTROL (IF (STRINGP CONTROL) (%CDR CONTROL) (%FAIL STRING CONTROL))))
         (CLAUSE (%CLAUSE IN)))
    (IF (%CAR CLAUSE) (%FAIL FORMAT CONTROL) (%CDR CLAUSE))))

(DEFUN %ADVANCE (IN)
  (LET ((LEFT (OR (%CDR IN) (%FAIL FORMAT (%CAR IN)))))
    (%RPLACD IN (%CDR LEFT))
    (%CAR LEFT)))

(DEFUN %CLAUSE (IN)
  (PROG (PIECES PIECE)
   NEXT (WHEN (NULL (%CDR IN)) (RETURN (CONS NIL (%REVERSE-IN-PLACE PIECES))))
        (SETQ PIECE (%ADVANCE IN))
        (WHEN (EQ PIECE #\~)
          (SETQ PIECE (%DIRECTIVE IN))
          (WHEN (%MEMQ (%CAR PIECE) (%CDR ";]})>"))
            (RETURN (CONS PIECE (%REVERSE-IN-PLACE PIECES)))))
        (SETQ PIECES (CONS PIECE PIECES))
        (GO NEXT)))

(DEFUN %DIRECTIVE (IN)
  (PROG (C HAS-COLON HAS-AT PARAMETERS PARAMETER (SIGN 1))
   NEXT (SETQ C (CHAR-UPCASE (%ADVANCE IN)))
        (COND ((< 47 (%CDR C) 58)
               (SETQ PARAMETER (+ (* 10 (OR PARAMETER 0)) (* SIGN (- (%CDR C) 48)))))
              ((EQ C #\-) (SETQ SIGN -1))
              ((EQ C #\') (SETQ PARAMETER (%ADVANCE IN)))
              ((EQ C #\V) (SETQ PARAMETER 'NEXT))
              ((EQ C #\#) (SETQ PARAMETER 'COUNT))
              ((EQ C #\,) (SETQ PARAMETERS (CONS PARAMETER PARAMETERS) PARAMETER NIL SIGN 1))
              ((EQ C #\:) (SETQ HAS-COLON T))
              ((EQ C #\@) (SETQ HAS-AT T))
              (T (GO DONE)))
        (GO NEXT)
   DONE (WHEN (OR PARAMETER PARAMETERS)
          (SETQ PARAMETERS (%REVERSE-IN-PLACE (CONS PARAMETER PARAMETERS))))
        (WHEN (AND (EQ C #\Newline) (NOT HAS-COLON))
          (%RPLACD IN (%TRIMMED '(#\Space #\Tab) (%CDR IN))))
        (RETURN (NCONC (LIST C HAS-COLON HAS-AT PARAMETERS)
                       (AND (%MEMQ C (%CDR "[{(<")) (%CLAUSES IN))))))

(DEFUN %CLAUSES (IN)
  (LET ((CLAUSE (%CLAUSE IN)))
    (COND ((NULL (%CAR CLAUSE)) (%FAIL FORMAT (%CAR IN)))
          ((EQ (CAAR CLAUSE) #\;) (CONS CLAUSE (%CLAUSES IN)))
          (T (LIST CLAUSE)))))

; Obeying. These yield T if a ~^ has called a halt, and otherwise NIL.

(DEFUN %OBEY-PIECES (PIECES ARGS OUT)
  (AND PIECES
       (OR (IF (ATOM (%CAR PIECES)) (%EMIT (%CAR PIECES) OUT)
               (%OBEY-DIRECTIVE (%CAR PIECES) ARGS OUT))
           (%OBEY-PIECES (%CDR PIECES) ARGS OUT))))

(DEFUN %NEXT-ARGUMENT (ARGS)
  (LET ((LEFT (OR (%CAR ARGS) (ERROR '(FORMAT HAS TOO FEW ARGUMENTS)))))
    (%RPLACA ARGS (CDR LEFT))
    (%CAR LEFT)))

(DEFUN %SETTLED (PARAMETERS ARGS)
  (AND PARAMETERS
       (CONS (COND ((EQ (%CAR PARAMETERS) 'NEXT) (%NEXT-ARGUMENT ARGS))
                   ((EQ (%CAR PARAMETERS) 'COUNT) (%COUNT (%CAR ARGS) 0))
                   (T (%CAR PARAMETERS)))
             (%SETTLED (%CDR PARAMETERS) ARGS))))

(DEFUN %OBEY-DIRECTIVE (DIRECTIVE ARGS OUT)
  (LET* ((C (%CAR DIRECTIVE))
         (COLON (CADR DIRECTIVE))
         (AT (CADDR DIRECTIVE))
         (PS (%SETTLED (CADDDR DIRECTIVE) ARGS))
         (CLAUSES (CDDDDR DIRECTIVE)))
    (COND ((OR (EQ C #\A) (EQ C #\S) (EQ C #\W))
           (%FORMAT-VALUE (%NEXT-ARGUMENT ARGS) (NOT (EQ C #\A)) COLON AT PS OUT))
          ((EQ C #\%) (%EMIT-MANY (OR (CAR PS) 1) #\Newline OUT))
          ((EQ C #\&)
           (%EMIT-MANY (- (OR (CAR PS) 1) (IF (ZEROP (%COLUMN-OF OUT)) 1 0)) #\Newline OUT))
          ((EQ C #\~) (%EMIT-MANY (OR (CAR PS) 1) C OUT))
          ((EQ C #\Newline) (AND AT (%EMIT C OUT)))
          ((EQ C #\^) (IF PS (EQL (CAR PS) (OR (CADR PS) 0)) (NULL (%CAR ARGS))))
          ((OR (EQ C #\_) (EQ C #\I)) NIL)
          ((%RADIX-OF C)
           (%STATIC-IF ~DBOX (%FORMAT-INTEGER (%NEXT-ARGUMENT ARGS) (%RADIX-OF C) COLON AT PS OUT)
                       (%FAIL FORMAT C)))
          ((EQ C #\R)
           (%STATIC-IF ~R (%FORMAT-RADIX (%NEXT-ARGUMENT ARGS) COLON AT PS OUT) (%FAIL FORMAT C)))
          ((EQ C #\F)
           (%STATIC-IF ~F (%FORMAT-FIXED (%NEXT-ARGUMENT ARGS) AT PS OUT) (%FAIL FORMAT C)))
          ((EQ C #\E)
           (%STATIC-IF ~E (%FORMAT-EXPONENTIAL (%NEXT-ARGUMENT ARGS) AT PS OUT) (%FAIL FORMAT C)))
          ((EQ C #\G)
           (%STATIC-IF ~G (%FORMAT-GENERAL (%NEXT-ARGUMENT ARGS) AT PS OUT) (%FAIL FORMAT C)))
          ((EQ C #\$)
           (%STATIC-IF ~$ (%FORMAT-MONEY (%NEXT-ARGUMENT ARGS) AT PS OUT) (%FAIL FORMAT C)))
          ((EQ C #\C)
           (%STATIC-IF ~C (%FORMAT-CHARACTER (%NEXT-ARGUMENT ARGS) COLON AT OUT) (%FAIL FORMAT C)))
          ((EQ C #\P)
           (%STATIC-IF ~P (%FORMAT-PLURAL COLON AT ARGS OUT) (%FAIL FORMAT C)))
          ((EQ C #\T)
           (%STATIC-IF ~T (%FORMAT-TAB (OR (CAR PS) 1) (OR (CADR PS) 1) AT OUT) (%FAIL FORMAT C)))
          ((EQ C #\*)
           (%STATIC-IF ~* (%FORMAT-JUMP (CAR PS) COLON AT ARGS) (%FAIL FORMAT C)))
          ((EQ C #\?)
           (%STATIC-IF ~? (%FORMAT-INDIRECT AT ARGS OUT) (%FAIL FORMAT C)))
          ((EQ C #\[)
           (%STATIC-IF |~[| (%FORMAT-CHOICE CLAUSES (CAR PS) COLON AT ARGS OUT) (%FAIL FORMAT C)))
          ((EQ C #\{)
           (%STATIC-IF ~{ (%FORMAT-EACH (CAR CLAUSES) (CAR PS) COLON AT ARGS OUT) (%FAIL FORMAT C)))
          ((EQ C #\()
           (%STATIC-IF |~(| (%FORMAT-CASE (CAR CLAUSES) COLON AT ARGS OUT) (%FAIL FORMAT C)))
          ((EQ C #\<)
           (%STATIC-IF ~< (%FORMAT-JUSTIFIED CLAUSES COLON AT PS ARGS OUT) (%FAIL FORMAT C)))
          (T (%FAIL FORMAT C)))))

(DEFUN %RADIX-OF (C)
  (COND ((EQ C #\D) 10) ((EQ C #\B) 2) ((EQ C #\O) 8) ((EQ C #\X) 16) (T NIL)))

(DEFUN %EMIT-MANY (N C OUT) (%EMIT-ALL (%REPEAT N C NIL) OUT))

; TEXT, with enough of PAD before or after it to fill WIDTH columns. Both may be NIL.
(DEFUN %EMIT-PADDED (TEXT WIDTH PAD BEFORE OUT)
  (LET ((PADDING (%REPEAT (- (OR WIDTH 0) (%COUNT TEXT 0)) (OR PAD #\Space) NIL)))
    (%EMIT-ALL (IF BEFORE (NCONC PADDING TEXT) (APPEND TEXT PADDING)) OUT)))

(DEFUN %FORMAT-VALUE (X ESCAPE COLON AT PS OUT)
  (WHEN (AND COLON (NULL X)) (SETQ X "()" ESCAPE NIL))
  (COND (PS (LET* ((TEXT (%SPELLING X ESCAPE))
                   (LEAST (+ (%COUNT TEXT 0) (OR (CADDR PS) 0))))
              (%EMIT-PADDED TEXT (%STEP-UP LEAST (OR (CAR PS) 0) (OR (CADR PS) 1)) (CADDDR PS) AT
                            OUT)))
        (T (%WRITE X ESCAPE OUT) NIL)))

; The first of N, N + STEP and so on that is at least GOAL.
(DEFUN %STEP-UP (N GOAL STEP) (IF (AND (< N GOAL) (> STEP 0)) (%STEP-UP (+ N STEP) GOAL STEP) N))
