; At -O1 a global that only counts is kept as a raw integer.
(defvar *calls* 0)
(defvar *balance* 0)
(defun walk (tree)
  (setq *calls* (1+ *calls*))
  (cond ((consp tree) (walk (car tree)) (walk (cdr tree)))
        (tree (setq *balance* (+ *balance* tree)))))
(defun walks (n tree) (dotimes (i n 'done) (walk tree)))
(walks 300 '(-5 (1)))
(list *calls* *balance*)
(walks 1 '(1200))
(list *calls* *balance* (minusp *balance*))
; What was counted before an error stays counted.
(walks 1 '(7 oops))
(list *calls* *balance*)
; A second DEFVAR changes nothing.
(progn (defvar *balance* 99) *balance*)
; The first SETQ is not dead, since the second may never be reached.
(defvar *stage* 0)
(defun stages (x) (setq *stage* 1) (car x) (setq *stage* 2))
(stages 'oops)
*stage*
