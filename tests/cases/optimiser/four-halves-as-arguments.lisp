; EQUAL, in a program with a float, comes to pass both halves of two cells in one call.
(defparameter g (list 0))
(equal g g)
g
(list ((lambda (m) ((label seek (lambda (n) (cond ((null n)) (m)))) nil)) g)
      ((car (list (let ((z 0.5)) (lambda (k) z)))) 0))
