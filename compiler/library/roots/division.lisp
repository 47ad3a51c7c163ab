; The warning that / gives for want of a ratio. The compiler keeps a flag for each place.

(DEFUN %DROPS-REMAINDER (X Y) (AND (FIXP X) (FIXP Y) (NOT (ZEROP (REMAINDER X Y)))))

(DEFUN %WARN-OF-REMAINDER (X Y PLACE)
  (%ASIDE T)
  (%PRINT-ATOM '$$/WARNING. THERE ARE NO RATIOS, SO /)
  (%PRINT-ATOM (LIST '/ X Y))
  (%PRINT-ATOM '$$/ DROPS ITS REMAINDER IN /)
  (%PRINT-ATOM PLACE)
  (%END-LINE)
  (%ASIDE NIL)
  T)

; EXPT with a negative power divides too. It warns only once.
(DEFUN %WARN-OF-POWER (X)
  (WHEN (AND (%DROPS-REMAINDER 1 X) (NOT %HAS-WARNED-OF-POWER))
    (SETQ %HAS-WARNED-OF-POWER (%WARN-OF-REMAINDER 1 X '$$/A NEGATIVE POWER/))))

; To the interpreter a place is the operands of a call, and %WARNED lists those that have warned.
(DEFUN %/-FORM (OPERANDS ENV)
  (LET ((NUMBERS (%EVAL-CALL (FUNCTION LIST) OPERANDS ENV)))
    (COND ((EQ NUMBERS '%JUMP) NUMBERS)
          ((NULL NUMBERS) (%FAIL ARGUMENTS '/))
          ((%CDR NUMBERS) (%DIVIDE-AT OPERANDS (%CAR NUMBERS) (%CDR NUMBERS)))
          (T (%DIVIDE-AT OPERANDS 1 NUMBERS)))))

(DEFUN %DIVIDE-AT (PLACE X DIVISORS)
  (COND ((NULL DIVISORS) X)
        (T (WHEN (AND (%DROPS-REMAINDER X (%CAR DIVISORS)) (NOT (%MEMQ PLACE %WARNED)))
             (SETQ %WARNED (CONS PLACE %WARNED))
             (%WARN-OF-REMAINDER X (%CAR DIVISORS) (CONS '/ PLACE)))
           (%DIVIDE-AT PLACE (QUOTIENT X (%CAR DIVISORS)) (%CDR DIVISORS)))))
