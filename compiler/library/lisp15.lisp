; The list functions and arithmetic of the LISP 1.5 manual.

(DEFUN MEMBER (X L) (%AMONG X L))

; CDR fails on a list that ends in a dot.
(DEFUN PAIR (X Y)
  (COND ((AND (CONSP X) (CONSP Y)) (CONS (CONS (%CAR X) (%CAR Y)) (PAIR (%CDR X) (%CDR Y))))
        ((OR X Y) (AND X (CDR X)) (AND Y (CDR Y)) (ERROR '(PAIR OF UNEQUAL LISTS)))
        (T NIL)))

(DEFUN PAIRLIS (X Y PAIRS)
  (COND ((NULL X) PAIRS)
        (T (CONS (CONS (CAR X) (CAR Y)) (PAIRLIS (CDR X) (CDR Y) PAIRS)))))

(DEFUN ASSOC (X PAIRS) (%ASSOC X PAIRS))

(DEFUN SASSOC (X PAIRS MISSING)
  (COND ((IF (NUMBERP X) (%MATCHING-PAIR X PAIRS) (%BINDING X PAIRS)))
        (T (FUNCALL MISSING))))

(DEFUN SEARCH (X TEST FOUND MISSING)
  (COND ((NULL X) (FUNCALL MISSING X))
        ((FUNCALL TEST X) (FUNCALL FOUND X))
        (T (SEARCH (CDR X) TEST FOUND MISSING))))

(DEFUN MAPLIST (X FN) (%MAPLIST X FN))

(DEFUN MAPCAR (X FN) (%MAPCAR X FN))

; Nothing is joined until FN has seen every tail, since it may yield a part of X.
(DEFUN MAPCON (X FN)
  (PROG (%THE-PARTS)
   NEXT (WHEN (NULL X) (RETURN (%NCONC-REVERSED %THE-PARTS)))
        (SETQ %THE-PARTS (CONS (FUNCALL FN X) %THE-PARTS))
        (SETQ X (CDR X))
        (GO NEXT)))

(DEFUN MAP (X FN)
  (COND ((NULL X) NIL)
        (T (FUNCALL FN X)
           (MAP (CDR X) FN))))

(DEFUN CONC (&REST LISTS) (%NCONC-ALL LISTS))

(DEFUN COPY (X)
  (PROG (HEAD END)
        (WHEN (ATOM X) (RETURN X))
        (SETQ HEAD (SETQ END (CONS (COPY (CAR X)) (CDR X))))
   NEXT (SETQ X (CDR X))
        (WHEN (ATOM X) (RETURN HEAD))
        (SETQ END (%EXTEND END (CONS (COPY (CAR X)) (CDR X))))
        (GO NEXT)))

(DEFUN EFFACE (X L)
  (PROG (BEFORE)
        (COND ((NULL L) (RETURN NIL))
              ((EQUAL X (CAR L)) (RETURN (CDR L))))
        (SETQ BEFORE L)
   NEXT (COND ((NULL (CDR BEFORE)) (RETURN L))
              ((EQUAL X (CADR BEFORE)) (RPLACD BEFORE (CDDR BEFORE)) (RETURN L)))
        (SETQ BEFORE (CDR BEFORE))
        (GO NEXT)))

(DEFUN DIVIDE (X Y) (LIST (QUOTIENT X Y) (REMAINDER X Y)))

(DEFUN RECIP (X)
  (COND ((FIXP X) 0)
        (T (QUOTIENT 1 X))))
