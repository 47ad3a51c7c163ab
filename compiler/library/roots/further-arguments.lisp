; The optional arguments of functions that also have a plain definition, or are open code.
; A call that gives none of them does not come here.

(DEFUN LAST (L &OPTIONAL N) (IF N (%NTHCDR (%ALL-BUT N L) L) (LAST L)))

(DEFUN GET (X INDICATOR &OPTIONAL DEFAULT) (GETF (%PROPERTIES X) INDICATOR DEFAULT))

; There is one kind of float.
(DEFUN FLOAT (X &OPTIONAL PROTOTYPE) (FLOAT X))

; Every such name starts with G.
(DEFUN GENSYM (&OPTIONAL PREFIX) (GENSYM))

(DEFUN READ (&OPTIONAL STREAM (MUST-FIND T) OTHERWISE)
  (COND ((OR (NULL STREAM) (EQ STREAM T)) (READ))
        (T (%STATIC-IF OBJECTS (%READ-TEXT (%IN STREAM) MUST-FIND OTHERWISE) (%FAIL TYPE STREAM)))))

; Without objects, the only stream is the line printer.

(DEFUN PRIN1 (X &OPTIONAL STREAM) (%STATIC-IF OBJECTS (%WRITE X T (%OUT STREAM)) (PRIN1 X)))

(DEFUN TERPRI (&OPTIONAL STREAM) (%STATIC-IF OBJECTS (%NEW-LINE STREAM) (TERPRI)))

(DEFUN PRINT (X &OPTIONAL STREAM)
  (PRIN1 X STREAM)
  (TERPRI STREAM)
  X)

(DEFUN ERROR (DATUM &REST ARGS) (%FAIL RAISED (%MESSAGE DATUM ARGS)))

; The value that an error shows. Beside the whole basic library FORMAT would not fit, unless a
; prompt has loaded it.
(DEFUN %MESSAGE (DATUM ARGS)
  (COND ((STRINGP DATUM)
         (%STATIC-IF OBJECTS
                     (%STATIC-IF OPEN
                                 (IF (%ENTRY '%%FORMAT)
                                     (%APPLY-KNOWN '%%FORMAT (LIST NIL DATUM ARGS))
                                     (%PLAIN-MESSAGE (%CDR DATUM) ARGS (%OBJECT 7 NIL)))
                                 (%FORMAT NIL DATUM ARGS))))
        (ARGS (CONS DATUM ARGS))
        (T DATUM)))

; Takes ~% and ~& for a newline, ~S for PRIN1, and any other letter for PRINC.
(DEFUN %PLAIN-MESSAGE (CONTROL ARGS OUT)
  (PROG (C IN-DIRECTIVE)
   NEXT (WHEN (NULL CONTROL) (RETURN (%STRING (%REVERSE-IN-PLACE (%CDR OUT)))))
        (SETQ C (%CAR CONTROL) CONTROL (%CDR CONTROL))
        (COND ((EQ C #\~) (SETQ IN-DIRECTIVE T))
              ((NOT IN-DIRECTIVE) (%EMIT C OUT))
              ((%MEMQ C (%CDR "%&")) (SETQ IN-DIRECTIVE (%EMIT #\Newline OUT)))
              ((< 64 (%CDR C) 123)
               (%WRITE (CAR ARGS) (%MEMQ C (%CDR "Ss")) OUT)
               (SETQ ARGS (CDR ARGS) IN-DIRECTIVE NIL)))
        (GO NEXT)))
