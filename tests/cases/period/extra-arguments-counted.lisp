; dialect: lisp15
; MIN and MAX take any number of arguments, so none of theirs is extra. Expected: reasoning.
(MIN 1 1 0)
(MAX 1 2 3)
(CAR (QUOTE (A)) (QUOTE B))
