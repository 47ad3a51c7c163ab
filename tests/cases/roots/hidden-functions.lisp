; A local function hides a global one, even one that is defined later, and only in its own scope.
(defun twice (x) (* 2 x))
(flet ((twice (x) (+ x 100))) (twice 1))
(twice 1)
(defvar *kept* (labels ((later (x) (list 'local x))) (lambda (x) (later x))))
(defun later (x) (list 'global x))
(list (funcall *kept* 1) (later 2))
; Transfers from inside the statements that usually make none.
(prog (x) (setq x (go out)) (return 'wrong) out (return x))
(prog () (return (return 5)))
(prog () (prog () (cond ((go outer) 'wrong))) (return 'wrong) outer (return 'right))
