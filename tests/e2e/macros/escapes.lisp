; Leaving a function that the library calls, and variables that are not what they seem.
; Expected values: SBCL 2.2.9.
(defun first-big (rows) (dolist (row rows) (mapc (lambda (x) (when (> x 2) (return x))) row)))
(first-big '((1 2) (3 4) (5)))
(defun has-b (l) (mapcar (lambda (x) (if (eq x 'b) (return-from has-b 'found) x)) l))
(has-b '(a b c))
(prog ((k 0)) again (incf k) (mapc #'(lambda (x) (if (< k x) (go again))) '(3)) (return k))
(multiple-value-list (block nil (mapcar (lambda (x) (return-from nil (values x 2))) '(1)) 'no))
(let ((k 0))
  (tagbody (flet ((leave () (go out))) (mapcar (lambda (x) (incf k x) (leave)) '(1 2)))
           (incf k 10)
   out)
  k)
(loop for l in '((1) (a)) do (some (lambda (x) (if (symbolp x) (return x))) l))

; No parameter captures a global that SETF made.
(setf rate 2)
(defun scale (x) (* rate x))
(defun bump () (incf rate))
(defun try (rate) (bump) (list rate (scale rate)))
(try 10)
(symbol-value 'rate)
