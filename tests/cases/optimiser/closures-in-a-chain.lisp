; Each closure holds the one that the recursion made, so the function looks like one that builds a list.
(defun chain (n)
  (if (= n 0)
      (lambda (m) (+ m 1))
      (let ((inner (chain (- n 1))))
        (lambda (ignored) (funcall inner n)))))
(defun use (x) (apply (chain 3) (list x)))
(use 5)
