; Only a default calls MIDDLE, which must still meet each definition of INNER in turn.
(defun inner () 1)
(defun middle () (inner))
(defun outer (&optional (x (middle))) x)
(outer)
(defun inner () 2)
(outer)
