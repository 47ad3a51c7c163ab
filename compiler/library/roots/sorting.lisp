; Sorting, by merging. It is stable, and relinks the cells of a list. As in SBCL, two or three
; elements are exchanged instead, so a program that drops the result sees what it would there.

(DEFUN SORT (S BEFORE &KEY KEY)
  (COND ((LISTP S) (%SORT-FIRST S (LENGTH S) BEFORE KEY))
        (T (LET ((L (APPEND (%ELEMENTS S) NIL)))
             (%STORE S 0 (%SORT-FIRST L (LENGTH L) BEFORE KEY))))))

(DEFUN STABLE-SORT (S BEFORE &KEY KEY) (SORT S BEFORE :KEY KEY))

; Sorts the first N cells of L, and cuts them off from the others.
(DEFUN %SORT-FIRST (L N BEFORE KEY)
  (IF (< N 4)
      (AND L (%SORT-FEW L N BEFORE KEY))
      (LET* ((HALF (QUOTIENT N 2))
             (LATER (%NTHCDR HALF L)))
        (%MERGE (%SORT-FIRST L HALF BEFORE KEY) (%SORT-FIRST LATER (- N HALF) BEFORE KEY) BEFORE
                KEY))))

(DEFUN %SORT-FEW (L N BEFORE KEY)
  (%RPLACD (%NTHCDR (1- N) L) NIL)
  (WHEN (> N 1) (%EXCHANGE L BEFORE KEY))
  (WHEN (AND (> N 2) (%EXCHANGE (%CDR L) BEFORE KEY)) (%EXCHANGE L BEFORE KEY))
  L)

; Puts the first two elements of L in order, and yields NIL if they were so already.
(DEFUN %EXCHANGE (L BEFORE KEY)
  (LET ((X (%CAR L))
        (Y (%CAR (%CDR L))))
    (WHEN (FUNCALL BEFORE (%KEY-OF Y KEY) (%KEY-OF X KEY))
      (%RPLACA L Y)
      (%RPLACA (%CDR L) X))))

(DEFUN %MERGE (XS YS BEFORE KEY)
  (PROG (HEAD END)
        (SETQ HEAD (SETQ END (LIST NIL)))
   NEXT (COND ((OR (NULL XS) (NULL YS))
               (%RPLACD END (OR XS YS))
               (RETURN (%CDR HEAD)))
              ((FUNCALL BEFORE (%KEY-OF (CAR YS) KEY) (%KEY-OF (CAR XS) KEY))
               (%RPLACD END YS)
               (SETQ END YS YS (%CDR YS)))
              (T (%RPLACD END XS)
                 (SETQ END XS XS (%CDR XS))))
        (GO NEXT)))

(DEFUN MERGE (TYPE S1 S2 BEFORE &KEY KEY)
  (%SEQUENCE-OF TYPE (%MERGE (APPEND (%ELEMENTS S1) NIL) (APPEND (%ELEMENTS S2) NIL) BEFORE KEY)))
