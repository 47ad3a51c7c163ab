; The manner of "The Roots of Lisp": a function may be a quoted list, a variable may stand at the
; head of a call, LABEL defines, the last test is 'T, and a name may end with a dot.
(defun last. (x)
  (cond ((eq (cdr x) '()) (car x))
        ('t (last. (cdr x)))))
(last. '(p q r))

((lambda (twice) (twice (twice 'p))) '(lambda (x) (list x x)))

((lambda (end) (end '(p q . r)))
 '(label end. (lambda (x) (cond ((atom x) x) ('t (end. (cdr x)))))))

((label depth (lambda (x) (cond ((atom x) '()) ('t (cons 'i (depth (car x)))))))
 '(((p)) q))

; This replaces the library's MAPLIST, which takes the function first.
(label maplist
       (lambda (x f)
         (cond ((atom x) '())
               ('t (cons (f x) (maplist (cdr x) f))))))

; The X in the LAMBDA is that of TAG, though MAPLIST binds an X too.
(defun tag (x l) (maplist l (lambda (rest) (list x (car rest)))))
(tag 'k '(p q))

(list (atom '()) (eq '() '()) (atom (atom 'p)) (atom '(atom 'p)))
