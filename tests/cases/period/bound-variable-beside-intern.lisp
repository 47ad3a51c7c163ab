; dialect: lisp15
; INTERN and EVAL may reach any global by its name, and a binding still hides it. Expected: reasoning.
(DEFUN BUMP () (PLUS N (SETQ N 1)))
((LAMBDA (N) (BUMP)) 5)
(EVAL (PROG2 (PACK (QUOTE T)) (INTERN (MKNAM))) NIL)
