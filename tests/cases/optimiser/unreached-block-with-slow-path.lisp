; The layout drops a block to which only its own slow path leads.
(defun f (x m u n z y) (cond (x (f nil 1024.0 u n nil nil)) ((* (* m) (+ m)))))
(f 0 1 0 1 nil nil)
(defun f ())
nil
