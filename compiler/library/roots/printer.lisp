; The printer of a program that has objects. The runtime spells symbols and numbers.
;
; OUT is a string stream, or NIL for the line printer. With ESCAPE a value is written so that READ
; could read it, and without for people.

(DEFUN %PRIN1 (X) (%STATIC-IF TEXT (%WRITE X T (%OUT NIL)) (PROG2 (%SHOW (%VET X)) X)))

(DEFUN %PRINT-LINE (X)
  (%PRIN1 X)
  (%STATIC-IF TEXT (%NEW-LINE NIL) (%END-LINE))
  X)

(DEFUN %NEW-LINE (STREAM) (%EMIT #\Newline (%OUT STREAM)))

; The OUT for a stream. T is the line printer, and NIL stands for *STANDARD-OUTPUT*.
(DEFUN %OUT (STREAM)
  (%STATIC-IF REDIRECTS (UNLESS STREAM (SETQ STREAM (CDR (%BINDING '*STANDARD-OUTPUT* %ALIST)))))
  (COND ((OR (NULL STREAM) (EQ STREAM T)) NIL)
        ((%IS-STRING-STREAM STREAM) STREAM)
        (T (%FAIL TYPE STREAM))))

(DEFUN %WRITE (X ESCAPE OUT)
  (%WRITE-ANY (%VET X) ESCAPE OUT)
  X)

(DEFUN %EMIT (C OUT) (%EMIT-ALL (LIST C) OUT))

(DEFUN %EMIT-TEXT (STRING OUT) (%EMIT-ALL (%CDR STRING) OUT))

(DEFUN %EMIT-ALL (CHARACTERS OUT)
  (IF OUT (%RPLACD OUT (%REVERSE-ONTO CHARACTERS (%CDR OUT))) (%TEXT CHARACTERS))
  NIL)

(DEFUN %WRITE-ANY (X ESCAPE OUT)
  (COND ((CONSP X) (IF (%CODEP (%CAR X)) (%WRITE-PLAIN 'FUNARG OUT) (%WRITE-LIST X ESCAPE OUT)))
        ((SYMBOLP X) (%WRITE-SYMBOL X ESCAPE OUT))
        ((STRINGP X) (IF ESCAPE (%ENCLOSE (%CDR X) #\" OUT) (%EMIT-TEXT X OUT)))
        ((CHARACTERP X) (IF ESCAPE (%WRITE-CHARACTER X OUT) (%EMIT X OUT)))
        ((NOT (%AMONG-SYMBOLS X)) (%WRITE-PLAIN X OUT))
        ((%IS-STRUCTURE X) (%STATIC-IF STRUCTURES (%WRITE-STRUCTURE X ESCAPE OUT)))
        ((HASH-TABLE-P X) (%EMIT-TEXT "#<HASH-TABLE>" OUT))
        ((%IS-STRING-STREAM X) (%EMIT-TEXT "#<STREAM>" OUT))
        (T (%STATIC-IF VECTORS (%WRITE-ARRAY X ESCAPE OUT)))))

(DEFUN %WRITE-PLAIN (X OUT) (IF OUT (%EMIT-ALL (%CHARACTERS-OF X) OUT) (%PRINT-ATOM X)))

(DEFUN %WRITE-LIST (L ESCAPE OUT)
  (PROG ()
        (%EMIT #\( OUT)
   NEXT (%WRITE-ANY (%CAR L) ESCAPE OUT)
        (SETQ L (%CDR L))
        (WHEN (AND (CONSP L) (NOT (%CODEP (%CAR L))))
          (%EMIT #\Space OUT)
          (GO NEXT))
        (WHEN L
          (%EMIT-TEXT " . " OUT)
          (%WRITE-ANY L ESCAPE OUT))
        (%EMIT #\) OUT)))

(DEFUN %WRITE-SYMBOL (X ESCAPE OUT)
  (LET ((NAME (%CHARACTERS-OF X)))
    (COND ((NOT ESCAPE) (%EMIT-ALL (%WITHOUT-COLON NAME) OUT))
          ((OR (%NEEDS-BARS NAME) (%IS-LIKE-NUMBER NAME)) (%ENCLOSE NAME #\| OUT))
          (T (%EMIT-ALL NAME OUT)))))

; A keyword is a symbol whose print name starts with a colon.
(DEFUN %WITHOUT-COLON (NAME) (IF (AND (EQ (CAR NAME) #\:) (%CDR NAME)) (%CDR NAME) NAME))

(DEFUN %NEEDS-BARS (NAME)
  (AND NAME
       (OR (LOWER-CASE-P (%CAR NAME))
           (%MEMQ (%CAR NAME) (%CDR "\"`;|\\"))
           (%NEEDS-BARS (%CDR NAME)))))

; Whether NAME is what Common Lisp calls a potential number, as 123-45 and 3D are.
(DEFUN %IS-LIKE-NUMBER (NAME)
  (PROG (C HAS-DIGIT (BARS-LETTER T))
   NEXT (WHEN (NULL NAME) (RETURN (AND HAS-DIGIT (NOT (%MEMQ C (%CDR "+-"))))))
        (SETQ C (%CAR NAME) NAME (%CDR NAME))
        (COND ((< 47 (%CDR C) 58) (SETQ HAS-DIGIT T BARS-LETTER NIL))
              ((%MEMQ C (%CDR "+-./^_")) (SETQ BARS-LETTER NIL))
              ((OR BARS-LETTER (NOT (< 64 (%CDR C) 91))) (RETURN NIL))
              (T (SETQ BARS-LETTER T)))
        (GO NEXT)))

(DEFUN %ENCLOSE (CHARACTERS MARK OUT)
  (PROG ()
        (%EMIT MARK OUT)
   NEXT (WHEN (NULL CHARACTERS) (RETURN (%EMIT MARK OUT)))
        (WHEN (OR (EQ (%CAR CHARACTERS) MARK) (EQ (%CAR CHARACTERS) #\\)) (%EMIT #\\ OUT))
        (%EMIT (%CAR CHARACTERS) OUT)
        (SETQ CHARACTERS (%CDR CHARACTERS))
        (GO NEXT)))

(DEFUN %WRITE-CHARACTER (C OUT)
  (%EMIT-TEXT "#\\" OUT)
  (IF (< 31 (%CDR C) 127) (%EMIT C OUT) (%EMIT-TEXT (%CDR (%BINDING C (%CHARACTER-NAMES))) OUT)))

(DEFUN %WRITE-ARRAY (X ESCAPE OUT)
  (%EMIT #\# OUT)
  (COND ((VECTORP X)
         (LET ((ELEMENTS (%VECTOR-ELEMENTS X)))
           (%WRITE-ROWS ELEMENTS (LIST (%COUNT ELEMENTS 0)) ESCAPE OUT)))
        (T (%WRITE-PLAIN (%COUNT (%DIMENSIONS X) 0) OUT)
           (%EMIT #\A OUT)
           (%WRITE-ROWS (%CAR (%CDR X)) (%DIMENSIONS X) ESCAPE OUT))))

; Writes as many of CELLS as the dimensions hold, and yields the others.
(DEFUN %WRITE-ROWS (CELLS DIMENSIONS ESCAPE OUT)
  (PROG ((ROW 0))
        (WHEN (NULL DIMENSIONS)
          (%WRITE (%CAR CELLS) ESCAPE OUT)
          (RETURN (%CDR CELLS)))
        (%EMIT #\( OUT)
   NEXT (WHEN (= ROW (%CAR DIMENSIONS))
          (%EMIT #\) OUT)
          (RETURN CELLS))
        (WHEN (> ROW 0) (%EMIT #\Space OUT))
        (SETQ CELLS (%WRITE-ROWS CELLS (%CDR DIMENSIONS) ESCAPE OUT))
        (SETQ ROW (1+ ROW))
        (GO NEXT)))

(DEFUN %WRITE-STRUCTURE (X ESCAPE OUT)
  (PROG ((NAME (CAAAR (%CDR X))) (SLOTS (CDAR (%CDR X))) (CONTENTS (%CDR (%CDR X))))
        (%STATIC-IF PRINTERS
                    (WHEN (GET NAME '%PRINTER)
                      (RETURN (FUNCALL (GET NAME '%PRINTER) X (OR OUT T) 0))))
        (%EMIT-TEXT "#S(" OUT)
        (%WRITE-PLAIN NAME OUT)
   NEXT (WHEN (NULL SLOTS) (RETURN (%EMIT #\) OUT)))
        (%EMIT-TEXT " :" OUT)
        (%WRITE-SYMBOL (%CAR SLOTS) NIL OUT)
        (%EMIT #\Space OUT)
        (%WRITE (%CAR CONTENTS) ESCAPE OUT)
        (SETQ SLOTS (%CDR SLOTS))
        (SETQ CONTENTS (%CDR CONTENTS))
        (GO NEXT)))

; PRIN1 where the only objects are structures. It has no need of characters, so it is much shorter.
(DEFUN %SHOW (X)
  (COND ((%IS-STRUCTURE X)
         (%PRINT-ATOM '$$/#S(/)
         (%PRINT-ATOM (%CAR (%CAR (%CAR (%CDR X)))))
         (%SHOW-SLOTS (%CDR (%CAR (%CDR X))) (%CDR (%CDR X))))
        ((OR (ATOM X) (%CODEP (%CAR X))) (%PRINT-ATOM X))
        (T (%PRINT-ATOM '$$/(/)
           (%SHOW-ELEMENTS X))))

(DEFUN %SHOW-SLOTS (NAMES CONTENTS)
  (COND ((NULL NAMES) (%PRINT-ATOM '$$/)/))
        (T (%PRINT-ATOM '$$/ :/)
           (%PRINT-ATOM (%CAR NAMES))
           (%PRINT-ATOM '$$/ /)
           (%SHOW (%VET (%CAR CONTENTS)))
           (%SHOW-SLOTS (%CDR NAMES) (%CDR CONTENTS)))))

(DEFUN %SHOW-ELEMENTS (L)
  (%SHOW (%CAR L))
  (SETQ L (%CDR L))
  (COND ((AND (CONSP L) (NOT (%CODEP (%CAR L))))
         (%PRINT-ATOM '$$/ /)
         (%SHOW-ELEMENTS L))
        (T (WHEN L
             (%PRINT-ATOM '$$/ . /)
             (%SHOW L))
           (%PRINT-ATOM '$$/)/))))
