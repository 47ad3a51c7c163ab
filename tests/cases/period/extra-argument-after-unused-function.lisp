; dialect: lisp15
; ADD1 ignores an extra argument, though a function that nothing calls is the first to name it. Expected: reasoning.
(DEFUN UNUSED () (FUNCTION ADD1))
((LAMBDA (FN) (FN 1 5)) (FUNCTION ADD1))
