; What the arrays of every dialect share. The elements are the CARs of a block, which is a list
; whose cells are consecutive words of core. (%BLOCK n) makes one, and (%SKIP block i) is cell i.

; I, if it is one of 0 to SIZE less 1.
(DEFUN %BELOW (I SIZE)
  (IF (AND (FIXP I) (FIXP SIZE) (NOT (MINUSP I)) (LESSP I SIZE)) I (%FAIL INDEX I)))

; The place in row-major order that the subscript I of a dimension SIZE adds to INDEX.
(DEFUN %NEXT-INDEX (INDEX I SIZE)
  (LET ((COLUMN (%BELOW I SIZE)))
    (PLUS (TIMES INDEX SIZE) COLUMN)))

(DEFUN %INDEX (SUBSCRIPTS DIMENSIONS INDEX)
  (COND ((AND (NULL SUBSCRIPTS) (NULL DIMENSIONS)) INDEX)
        ((OR (NULL SUBSCRIPTS) (NULL DIMENSIONS)) (%WRONG-RANK))
        (T (%INDEX (CDR SUBSCRIPTS)
                   (CDR DIMENSIONS)
                   (%NEXT-INDEX INDEX (%CAR SUBSCRIPTS) (%CAR DIMENSIONS))))))

(DEFUN %WRONG-RANK () (ERROR '(WRONG NUMBER OF SUBSCRIPTS)))

(DEFUN %PRODUCT (DIMENSIONS)
  (COND ((NULL DIMENSIONS) 1)
        ((OR (NOT (FIXP (CAR DIMENSIONS))) (MINUSP (%CAR DIMENSIONS)))
         (%FAIL INDEX (%CAR DIMENSIONS)))
        (T (TIMES (%CAR DIMENSIONS) (%PRODUCT (%CDR DIMENSIONS))))))
