; The test of X is taken out of the loop. In the loop it comes after a sum, so X is a number there,
; but before the loop X may be anything.
(defun f (l x)
  (let ((n 0))
    (dolist (e l n)
      (if e
          (progn (+ x 1) (if (floatp x) (setq n 1) (setq n 2)))
          (if (null x) (setq n 'none) (setq n 'some))))))
(mapcar (lambda (x) (f (list (numberp x)) x)) '(1 1.5 a (a) nil))
