; To halve a float, -O1 lowers its exponent. That of 1.0 is 129 above the least, so the 130th
; halving gives zero, and so does the 65th division by four.
(defun halvings (x n) (if (zerop x) n (halvings (* 0.5 x) (1+ n))))
(defun quarterings (x n) (if (zerop x) n (quarterings (/ x 4.0) (1+ n))))
(defun doubled (x n) (if (zerop n) x (doubled (* x 2.0) (1- n))))
(defun eighth (x) (* x 0.125))
(list (halvings 1.0 0) (halvings -1.0 0) (quarterings 1.0 0) (quarterings -1.0 0))
(list (eighth 3.0) (eighth -3.0) (eighth 0.0) (doubled -1.5 4))
; Minus zero would be less than zero.
(defun vanishes (x n) (if (zerop n) (list x (minusp x)) (vanishes (* x 0.5) (1- n))))
(vanishes -1.0 140)
; 127 doublings take the exponent past the greatest.
(> (doubled 1.0 126) 1.0)
(doubled 1.0 127)
