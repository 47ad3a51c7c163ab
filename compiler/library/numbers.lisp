; Arithmetic that is not open code, in every dialect.

(DEFUN ABS (X)
  (COND ((MINUSP X) (MINUS X))
        (T X)))

(DEFUN MAX (X Y)
  (COND ((LESSP X Y) (%CHOOSE Y X))
        (T (%CHOOSE X Y))))

(DEFUN MIN (X Y)
  (COND ((GREATERP X Y) (%CHOOSE Y X))
        (T (%CHOOSE X Y))))

; Outside roots, one float among the operands makes the result a float.
(DEFUN %CHOOSE (WINNER LOSER)
  (%STATIC-IF ROOTS
              WINNER
              (COND ((AND (FLOATP LOSER) (FIXP WINNER)) (PLUS WINNER (DIFFERENCE LOSER LOSER)))
                    (T WINNER))))

(DEFUN LOGAND (X Y) (%STATIC-IF ROOTS (%TWOS-AND X Y) (%AND X Y)))

(DEFUN LOGOR (X Y) (%OR X Y))

(DEFUN LOGXOR (X Y) (%STATIC-IF ROOTS (%TWOS-XOR X Y) (%XOR X Y)))

; The head is apart so that a square becomes open code.
(DEFUN EXPT (X N) (IF (EQL N 2) (TIMES X X) (%EXPT X N)))

(DEFUN %EXPT (X N)
  (COND ((FLOATP N) (%FLOAT-POWER (PLUS X (DIFFERENCE N N)) N))
        ((NOT (MINUSP N)) (%POWER X N (ADD1 (DIFFERENCE X X))))
        ((FLOATP X) (QUOTIENT 1 (%POWER X (MINUS N) 1)))
        (T (%STATIC-IF ROOTS (%WARN-OF-POWER X))
           (%POWER (QUOTIENT 1 X) (MINUS N) 1))))

; PRODUCT times X to the N. The last square is left out, for it alone might overflow.
(DEFUN %POWER (X N PRODUCT)
  (COND ((ZEROP N) PRODUCT)
        ((ONEP N) (TIMES PRODUCT X))
        ((ZEROP (REMAINDER N 2)) (%POWER (TIMES X X) (QUOTIENT N 2) PRODUCT))
        (T (%POWER (TIMES X X) (QUOTIENT N 2) (TIMES PRODUCT X)))))

; Each binary digit of the power's fraction stands for one more square root.
(DEFUN %FLOAT-POWER (X N)
  (PROG (PRODUCT DIGITS)
        (WHEN (MINUSP N) (RETURN (QUOTIENT 1 (%FLOAT-POWER X (MINUS N)))))
        (SETQ PRODUCT (EXPT X (FIX N)))
        (SETQ DIGITS (DIFFERENCE N (FIX N)))
        (COND ((ZEROP DIGITS) (RETURN PRODUCT))
              ((ZEROP X) (RETURN X))
              ((MINUSP X) (%FAIL INTEGER N)))
   NEXT (SETQ X (%SQUARE-ROOT X (ADD1 X)))
        (SETQ DIGITS (PLUS DIGITS DIGITS))
        (UNLESS (LESSP DIGITS 1)
          (SETQ PRODUCT (TIMES PRODUCT X))
          (SETQ DIGITS (SUB1 DIGITS)))
        (WHEN (ZEROP DIGITS) (RETURN PRODUCT))
        (GO NEXT)))

; Newton's method, which falls towards the root from a GUESS above it.
(DEFUN %SQUARE-ROOT (X GUESS)
  (LET ((BETTER (QUOTIENT (PLUS GUESS (QUOTIENT X GUESS)) 2)))
    (COND ((LESSP BETTER GUESS) (%SQUARE-ROOT X BETTER))
          (T GUESS))))

; The functions of any number of arguments, as values.

(DEFUN PLUS (&REST L) (%FOLD (LAMBDA (X Y) (PLUS X Y)) 0 L))

(DEFUN TIMES (&REST L) (%FOLD (LAMBDA (X Y) (TIMES X Y)) 1 L))

(DEFUN MAX (&SOME L) (%FOLD (LAMBDA (X Y) (MAX X Y)) (CAR L) L))

(DEFUN MIN (&SOME L) (%FOLD (LAMBDA (X Y) (MIN X Y)) (CAR L) L))

(DEFUN LOGAND (&SOME L) (%FOLD (LAMBDA (X Y) (LOGAND X Y)) (CAR L) L))

(DEFUN LOGOR (&REST L) (%FOLD (LAMBDA (X Y) (%OR X Y)) 0 L))

(DEFUN LOGXOR (&REST L) (%FOLD (LAMBDA (X Y) (LOGXOR X Y)) 0 L))

(DEFUN %FOLD (OPERATION VALUE L)
  (COND ((NULL L) VALUE)
        (T (%FOLD OPERATION (%CALL-CLOSURE OPERATION VALUE (CAR L)) (%CDR L)))))
