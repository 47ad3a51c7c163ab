; Lists, in every dialect.
;
; CONS round a function's only recursive call becomes a loop, in the library even at -O0. Where
; there is other recursion the loop is written out, so that a long list needs no push-down list.
;
; A search for a symbol needs no more than EQ, so each search asks once what its key is.

; The head is apart from the walk so that a comparison with an atom becomes open code.
(DEFUN EQUAL (X Y)
  (COND ((ATOM Y) (%EQUAL-ATOM X Y))
        ((ATOM X) %FALSE)
        (T (%EQUAL-CELLS X Y))))

(DEFUN %EQUAL-ATOM (X Y) (%STATIC-IF OBJECTS (OR (EQL X Y) (%SAME-TEXT X Y)) (EQL X Y)))

; Most elements are symbols, so this is a small loop that a search can hold. A string may be a
; symbol too.
(DEFUN %EQUAL-CELLS (X Y)
  (COND ((NOT (EQ (%CAR X) (%CAR Y)))
         (IF (%STATIC-IF OBJECTS NIL (SYMBOLP (%CAR X))) %FALSE (%EQUAL-HALVES X Y)))
        ((EQ (%CDR X) (%CDR Y)) T)
        ((ATOM (%CDR X)) (%EQUAL-ATOM (%CDR X) (%CDR Y)))
        ((ATOM (%CDR Y)) %FALSE)
        (T (%EQUAL-CELLS (%CDR X) (%CDR Y)))))

(DEFUN %EQUAL-HALVES (X Y)
  (COND ((NOT (EQUAL (%CAR X) (%CAR Y))) %FALSE)
        ((EQ (%CDR X) (%CDR Y)) T)
        (T (EQUAL (%CDR X) (%CDR Y)))))

(DEFUN APPEND (X Y)
  (COND ((NULL X) Y)
        (T (CONS (CAR X) (APPEND (CDR X) Y)))))

; Puts CELL after END, and yields it.
(DEFUN %EXTEND (END CELL)
  (%RPLACD END CELL)
  CELL)

(DEFUN NCONC (X Y)
  (COND ((NULL X) Y)
        (T (%RPLACD (%LAST X) Y) X)))

; The last cell of a list that is not empty.
(DEFUN %LAST (X) (IF (ATOM (CDR X)) X (%END-OF (%CDR X))))

; The last cell that follows X, a cell or a symbol. With two steps to a turn, X and NEXT each stay
; in a register.
(DEFUN %END-OF (X)
  (PROG (NEXT)
   LOOK (SETQ NEXT (%CDR X))
        (WHEN (ATOM NEXT) (RETURN X))
        (SETQ X (%CDR NEXT))
        (WHEN (ATOM X) (RETURN NEXT))
        (GO LOOK)))

; Joins a list of lists without copying them.
(DEFUN %NCONC-ALL (LISTS) (%NCONC-REVERSED (%REVERSE-ONTO LISTS NIL)))

; The same, if the last is given first. Each is walked only once.
(DEFUN %NCONC-REVERSED (LISTS)
  (PROG (JOINED)
        (SETQ JOINED (%CAR LISTS))
   NEXT (SETQ LISTS (%CDR LISTS))
        (WHEN (NULL LISTS) (RETURN JOINED))
        (SETQ JOINED (NCONC (%CAR LISTS) JOINED))
        (GO NEXT)))

(DEFUN REVERSE (X)
  (%STATIC-IF OBJECTS (%LIKE X (%REVERSE-ONTO (%ELEMENTS X) NIL)) (%REVERSE-ONTO X NIL)))

(DEFUN %REVERSE-ONTO (X Y)
  (COND ((NULL X) Y)
        (T (%REVERSE-ONTO (CDR X) (CONS (CAR X) Y)))))

(DEFUN %REVERSE-IN-PLACE (X)
  (PROG (DONE LATER)
   NEXT (WHEN (NULL X) (RETURN DONE))
        (SETQ LATER (%CDR X))
        (SETQ DONE (%RPLACD X DONE))
        (SETQ X LATER)
        (GO NEXT)))

(DEFUN LENGTH (X) (%STATIC-IF OBJECTS (%LENGTH X) (%COUNT X 0)))

(DEFUN %COUNT (X N)
  (COND ((NULL X) N)
        (T (%COUNT (CDR X) (ADD1 N)))))

(DEFUN %AMONG (X L)
  (COND ((NOT (SYMBOLP X)) (%AMONG-EQUAL X L))
        ((%MEMQ X L) T)
        (T %FALSE)))

(DEFUN %AMONG-EQUAL (X L)
  (COND ((NULL L) %FALSE)
        ((EQUAL (CAR L) X) T)
        (T (%AMONG-EQUAL X (CDR L)))))

; The tail of L that starts with X.
(DEFUN %MEMQ (X L)
  (COND ((NULL L) NIL)
        ((EQ (CAR L) X) L)
        (T (%MEMQ X (%CDR L)))))

(DEFUN %MEMQL (X L) (IF (NUMBERP X) (%MEMQL-NUMBER X L) (%MEMQ X L)))

(DEFUN %MEMQL-NUMBER (X L)
  (COND ((NULL L) NIL)
        ((EQL (CAR L) X) L)
        (T (%MEMQL-NUMBER X (%CDR L)))))

; The first pair of PAIRS whose CAR is X.
(DEFUN %BINDING (X PAIRS)
  (COND ((NULL PAIRS) NIL)
        ((EQ (CAAR PAIRS) X) (%CAR PAIRS))
        (T (%BINDING X (%CDR PAIRS)))))

; What SUBST and SUBLIS take for an occurrence.
(DEFUN %MATCHES (X Y)
  (%STATIC-IF LISP15 (EQUAL X Y) (EQL X Y)))

(DEFUN SUBST (X Y Z)
  (COND ((%MATCHES Z Y) X)
        ((ATOM Z) Z)
        (T (%SUBST-CELLS X Y Z))))

; Each cell is copied whole, and then its halves are replaced.
(DEFUN %SUBST-CELLS (X Y Z)
  (PROG (HEAD END)
        (SETQ HEAD (SETQ END (%COPY-CELL Z)))
   NEXT (%RPLACA END (SUBST X Y (%CAR END)))
        (SETQ Z (%CDR END))
        (COND ((%MATCHES Z Y) (%RPLACD END X))
              ((CONSP Z) (SETQ END (%EXTEND END (%COPY-CELL Z))) (GO NEXT)))
        (RETURN HEAD)))

(DEFUN %COPY-CELL (CELL) (CONS (%CAR CELL) (%CDR CELL)))

(DEFUN SUBLIS (PAIRS Z)
  (IF (AND (CONSP Z) (%HAS-SYMBOL-KEYS PAIRS)) (%SUBLIS-SYMBOLS PAIRS Z) (%SUBLIS PAIRS Z)))

; NIL does not count, so that the end of a list need not be looked up.
(DEFUN %HAS-SYMBOL-KEYS (PAIRS)
  (COND ((ATOM PAIRS) (NULL PAIRS))
        ((ATOM (%CAR PAIRS)) NIL)
        (T (LET ((KEY (%CAR (%CAR PAIRS))))
             (AND (SYMBOLP KEY) (NOT (NULL KEY)) (%HAS-SYMBOL-KEYS (%CDR PAIRS)))))))

; No cell can match a symbol, so only the atoms are looked up.
(DEFUN %SUBLIS-SYMBOLS (PAIRS Z)
  (PROG (HEAD END)
        (SETQ HEAD (SETQ END (%COPY-CELL Z)))
   NEXT (IF (ATOM (%CAR END))
            (%REPLACE-CAR END (%CAR END) PAIRS)
            (%RPLACA END (%SUBLIS-SYMBOLS PAIRS (%CAR END))))
        (SETQ Z (%CDR END))
        (COND ((CONSP Z) (SETQ END (%EXTEND END (%COPY-CELL Z))) (GO NEXT))
              ((NOT (NULL Z)) (%RPLACD END (%SUBLIS PAIRS Z))))
        (RETURN HEAD)))

(DEFUN %REPLACE-CAR (CELL X PAIRS)
  (COND ((NULL PAIRS) NIL)
        ((EQ (%CAR (%CAR PAIRS)) X) (%RPLACA CELL (%REPLACEMENT (%CAR PAIRS))))
        (T (%REPLACE-CAR CELL X (%CDR PAIRS)))))

(DEFUN %SUBLIS (PAIRS Z)
  (PROG (HEAD END PAIR)
        (COND ((SETQ PAIR (%MATCHING-PAIR Z PAIRS)) (RETURN (%REPLACEMENT PAIR)))
              ((ATOM Z) (RETURN Z)))
        (SETQ HEAD (SETQ END (LIST (%SUBLIS PAIRS (%CAR Z)))))
   NEXT (SETQ Z (%CDR Z))
        (COND ((SETQ PAIR (%MATCHING-PAIR Z PAIRS)) (%RPLACD END (%REPLACEMENT PAIR)) (RETURN HEAD))
              ((ATOM Z) (%RPLACD END Z) (RETURN HEAD)))
        (SETQ END (%EXTEND END (LIST (%SUBLIS PAIRS (%CAR Z)))))
        (GO NEXT)))

(DEFUN %REPLACEMENT (PAIR) (%STATIC-IF PAPER (CADR PAIR) (CDR PAIR)))

; In roots NIL may stand among the pairs, so that is no key for EQ alone.
(DEFUN %ASSOC (X PAIRS)
  (IF (AND (SYMBOLP X) (%STATIC-IF ROOTS X T)) (%BINDING X PAIRS) (%MATCHING-PAIR X PAIRS)))

(DEFUN %MATCHING-PAIR (X PAIRS)
  (COND ((NULL PAIRS) NIL)
        ((AND (%STATIC-IF ROOTS (CAR PAIRS) T) (%MATCHES X (CAAR PAIRS))) (%CAR PAIRS))
        (T (%MATCHING-PAIR X (%CDR PAIRS)))))

(DEFUN %MAPLIST (L FN)
  (PROG (%THE-NEW-LIST %THE-LAST-CELL %REMAINING)
        (SETQ %REMAINING L)
   NEXT (WHEN (NULL %REMAINING) (RETURN %THE-NEW-LIST))
        (LET ((%THE-NEW-CELL (LIST (FUNCALL FN %REMAINING))))
          (IF %THE-LAST-CELL
              (%RPLACD %THE-LAST-CELL %THE-NEW-CELL)
              (SETQ %THE-NEW-LIST %THE-NEW-CELL))
          (SETQ %THE-LAST-CELL %THE-NEW-CELL))
        (SETQ %REMAINING (CDR %REMAINING))
        (GO NEXT)))

(DEFUN %MAPCAR (L FN)
  (PROG (%THE-NEW-LIST %THE-LAST-CELL %REMAINING)
        (SETQ %REMAINING L)
   NEXT (WHEN (NULL %REMAINING) (RETURN %THE-NEW-LIST))
        (LET ((%THE-NEW-CELL (LIST (FUNCALL FN (CAR %REMAINING)))))
          (IF %THE-LAST-CELL
              (%RPLACD %THE-LAST-CELL %THE-NEW-CELL)
              (SETQ %THE-NEW-LIST %THE-NEW-CELL))
          (SETQ %THE-LAST-CELL %THE-NEW-CELL))
        (SETQ %REMAINING (%CDR %REMAINING))
        (GO NEXT)))

; LIST as a value. APPLY may have been given the list, so it is copied.
(DEFUN LIST (&REST L) (APPEND L NIL))
