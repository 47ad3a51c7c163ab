; dialect: lisp15
; A function that may be edited is interpreted, and still sees its caller's variables. Expected: reasoning.
(DEFINE ((EDITED (LAMBDA (X) X))
         (SHOW (LAMBDA () N))
         (WITH (LAMBDA (N) (SHOW)))
         (EDIT (LAMBDA () (RPLACA (CDDR (GET (QUOTE EDITED) (QUOTE EXPR))) (INTERN (MKNAM)))))))
((LAMBDA (N) (SHOW)) 5)
(WITH 6)
((LAMBDA (X) (COND (X (EDIT)) (T 1))) NIL)
