; Cells that go only into one another are taken from the free list together, or one by one where
; it runs out. Here it does so many times, at each place in a nest.
(defun row (a b) (list a 'x b (car b) nil 2000 a (cdr b)))
(defun bind (key value pairs) (cons (cons key value) pairs))
(defun churn (n pairs)
  (cond ((zerop n) pairs)
        (t (churn (1- n) (bind n (row (caar pairs) (list n 'y)) (list (car (last pairs))))))))
(churn 4000 '((start . 0)))
; CDRs are compared whatever the CARs beside them are.
(defun same-tails (x y) (cond ((atom x) nil) ((eq (cdr x) (cdr y)) (car x)) (t (same-tails (cdr x) (cdr y)))))
(let ((tail (list 'z))) (same-tails (list* 'a 'b tail) (list* (list 1) nil tail)))
(same-tails '(a b . c) '(1 (2) . d))
