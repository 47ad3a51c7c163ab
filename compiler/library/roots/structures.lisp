; The records that DEFSTRUCT's functions make. A LAYOUT is ((name included-name ...) slot ...).

(DEFUN %MAKE-RECORD (LAYOUT CONTENTS) (%OBJECT 5 (CONS LAYOUT CONTENTS)))

(DEFUN %RECORD-P (X NAME) (AND (%IS-STRUCTURE X) (%MEMQ NAME (%CAR (%CAR (%CDR X)))) T))

; The list of the values of the slots.
(DEFUN %SLOTS (X NAME)
  (IF (%RECORD-P X NAME) (%CDR (%CDR X)) (ERROR (LIST X 'IS 'NOT 'A NAME))))

(DEFUN COPY-STRUCTURE (X) (IF (%IS-STRUCTURE X) (%OBJECT 5 (APPEND (%CDR X) NIL)) (%FAIL TYPE X)))

(DEFUN %COPY-RECORD (X) (COPY-STRUCTURE X))
