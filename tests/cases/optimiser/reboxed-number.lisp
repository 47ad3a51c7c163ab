; Every cell holds the same number, so one box is enough for each list. There are fewer than 9,000.
(defun fill-list (n x acc) (if (= n 0) acc (fill-list (1- n) x (cons x acc))))
(defun row (n r) (fill-list n (* r 2.0) nil))
(length (row 9000 1.5))

; The number changes once, half way.
(defun steps (n x acc) (if (= n 0) acc (steps (1- n) (if (= n 4500) (+ x 1.0) x) (cons x acc))))
(length (steps 9000 (* 2.0 (car (row 1 1.5))) nil))

; A recursion hands it on.
(defun tree (depth x) (if (= depth 0) (cons x x) (cons (tree (1- depth) x) (tree (1- depth) x))))
(defun leaves (tree) (if (atom tree) 1 (+ (leaves (car tree)) (leaves (cdr tree)))))
(defun grow (r) (leaves (tree 12 (* r 2.0))))
(grow 1.5)

; A global holds it, and is otherwise only counted with.
(defvar *total* 0)
(defun totals (n acc) (if (= n 0) acc (totals (1- n) (cons *total* acc))))
(defun add-and-fill (k) (setq *total* (+ *total* k)) (length (totals 14000 nil)))
(add-and-fill 5000)
