; dialect: lisp15
; The integers from -1023 to 1023 are never boxed, so equal ones are EQ, whether the pointer is made
; for a CAR, for a CDR or for a value. The expected values are worked out by hand.
DEFINE ((
(CARS (LAMBDA (N END) (COND ((GREATERP N END) NIL) (T (CONS N (CARS (ADD1 N) END))))))
(CDRS (LAMBDA (L K) (COND ((NULL L) NIL)
  (T (CONS (CONS (QUOTE N) (TIMES (CAR L) K)) (CDRS (CDR L) K))))))
(SAME (LAMBDA (X Y) (COND ((NULL Y) (QUOTE YES))
  ((EQ (CAR X) (CAR Y)) (SAME (CDR X) (CDR Y)))
  (T (CAR X)))))
(LOW (LAMBDA (N) (SAME (CARS N -1020) (QUOTE (-1023 -1022 -1021 -1020)))))
(HIGH (LAMBDA (N) (SAME (CARS N 1025) (QUOTE (1021 1022 1023)))))
))
CARS (-1026 -1021)
CARS (-2 2)
CARS (1022 1025)
CDRS ((-1024 -1023 0 1023 1024 32768 -32768) -1)
LOW (-1023)
HIGH (1021)
