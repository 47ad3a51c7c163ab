; dialect: lisp15
; SUBST and SUBLIS leave their argument alone, and do not look inside what they put in.
((LAMBDA (Z) (LIST (SUBLIS (QUOTE ((A . 1) (B A))) Z) (SUBST (QUOTE (A)) (QUOTE A) Z) Z))
 (QUOTE (A (B . A) C . B)))
(SUBST (QUOTE X) (QUOTE (B)) (QUOTE (A (B) B)))
; MAPCON joins nothing until it has seen every tail, so a tail may be among the parts.
(MAPCON (LIST 1 2 3)
        (FUNCTION (LAMBDA (L) (COND ((EQUAL (CAR L) 2) L) ((CDR L) NIL) (T (LIST (LENGTH L)))))))
; NCONC finds the end of a list of either parity.
(CONC (LIST 1) (LIST 2 3) NIL (LIST 4 5 6) (LIST 7))
(LIST (MAX 3 2.5) (MAX 2 2.5) (MIN 1.5 2.5) (EXPT -3 2) (EXPT 1.5 2))
