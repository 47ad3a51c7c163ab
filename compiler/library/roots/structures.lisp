; The records that DEFSTRUCT's functions make. A LAYOUT is ((name included-name ...) slot ...).

(DEFUN %MAKE-RECORD (LAYOUT CONTENTS) (%OBJECT 5 (CONS LAYOUT CONTENTS)))

(DEFUN %RECORD-P (X NAME) (AND (%IS-STRUCTURE X) (%MEMQ NAME (%CAR (%CAR (%CDR X)))) T))

; The list of the values of the slots, without the first COUNT, which is a multiple of 3.
(DEFUN %SLOTS (X NAME COUNT)
  (PROG ((CELL (IF (%RECORD-P X NAME) (%CDR (%CDR X)) (ERROR (LIST X 'IS 'NOT 'A NAME)))))
   NEXT (WHEN (ZEROP COUNT) (RETURN CELL))
        (SETQ CELL (%CDR (%CDR (%CDR CELL))) COUNT (- COUNT 3))
        (GO NEXT)))

(DEFUN COPY-STRUCTURE (X) (IF (%IS-STRUCTURE X) (%OBJECT 5 (APPEND (%CDR X) NIL)) (%FAIL TYPE X)))

(DEFUN %COPY-RECORD (X) (COPY-STRUCTURE X))
