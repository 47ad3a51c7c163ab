; The atoms of roots that are neither symbols nor numbers.
;
; Such an object is one word among the symbols, so ATOM is true of it and the collector needs to
; know nothing more. Its CAR is its type, and its CDR its contents:
;
;   1  character       its ASCII code
;   2  string          the list of its characters
;   3  vector          (length . block)
;   4  other array     (block fill-pointer . dimensions)
;   5  structure       (((name included-name ...) slot ...) . values)
;   6  hash table      (test block count . entries), the newest entry first
;   7  string stream   the characters written so far, last first; or those still to be read
;
; A block is a list whose cells are consecutive words of core, so that %SKIP finds any of them.

(DEFUN %HAS-TYPE (X TYPE) (AND (%AMONG-SYMBOLS X) (EQ (%CAR X) TYPE)))

; SYMBOLP, in a program that has objects.
(DEFUN %IS-SYMBOL (X) (AND (%AMONG-SYMBOLS X) (NOT (FIXP (%CAR X)))))

(DEFUN CHARACTERP (X) (%HAS-TYPE X 1))

(DEFUN STRINGP (X) (%HAS-TYPE X 2))

(DEFUN SIMPLE-VECTOR-P (X) (%HAS-TYPE X 3))

(DEFUN %IS-OTHER-ARRAY (X) (%HAS-TYPE X 4))

(DEFUN %IS-STRUCTURE (X) (%HAS-TYPE X 5))

(DEFUN HASH-TABLE-P (X) (%HAS-TYPE X 6))

(DEFUN %IS-STRING-STREAM (X) (%HAS-TYPE X 7))

(DEFUN VECTORP (X)
  (OR (STRINGP X)
      (SIMPLE-VECTOR-P X)
      (AND (%IS-OTHER-ARRAY X) (%DIMENSIONS X) (NULL (%CDR (%DIMENSIONS X))))))

(DEFUN %DIMENSIONS (ARRAY) (%CDR (%CDR (%CDR ARRAY))))

(DEFUN %FILL-POINTER (ARRAY) (%CAR (%CDR (%CDR ARRAY))))

; A keyword's print name starts with a colon, whose two codes are 16 33 in octal, and goes on.
(DEFUN KEYWORDP (X)
  (AND X (SYMBOLP X) (< -1 (- (QUOTIENT (CAR (GET X 'PNAME)) 262144) #o163300) #o77)))

; Characters. Each is a constant, so that EQ compares them.

(DEFUN CHAR-CODE (C) (IF (CHARACTERP C) (%CDR C) (%FAIL CHARACTER C)))

(DEFUN CODE-CHAR (CODE)
  (COND ((NOT (FIXP CODE)) (%FAIL INTEGER CODE))
        ((< 31 CODE 127) (%CAR (%SKIP (%CDR (%PRINTING-CHARACTERS)) (- CODE 32))))
        (T (%CONTROL-CHARACTER CODE (%CHARACTER-NAMES)))))

(DEFUN %PRINTING-CHARACTERS ()
  " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~")

(DEFUN %CHARACTER-NAMES ()
  '((#\Space . "Space") (#\Newline . "Newline") (#\Tab . "Tab") (#\Return . "Return")
    (#\Page . "Page") (#\Backspace . "Backspace") (#\Escape . "Esc") (#\Rubout . "Rubout")
    (#\Nul . "Nul")))

(DEFUN %CONTROL-CHARACTER (CODE NAMES)
  (COND ((NULL NAMES) (%FAIL CHARACTER CODE))
        ((EQ (%CDR (CAAR NAMES)) CODE) (CAAR NAMES))
        (T (%CONTROL-CHARACTER CODE (%CDR NAMES)))))

(DEFUN LOWER-CASE-P (C) (< 96 (CHAR-CODE C) 123))

(DEFUN CHAR-UPCASE (C) (IF (LOWER-CASE-P C) (CODE-CHAR (- (%CDR C) 32)) C))

; Strings and vectors.

(DEFUN %STRING (CHARACTERS) (%OBJECT 2 CHARACTERS))

(DEFUN %VECTOR (ELEMENTS)
  (LET ((SIZE (%COUNT ELEMENTS 0)))
    (%OBJECT 3 (CONS SIZE (%OVERWRITE (%BLOCK SIZE) ELEMENTS)))))

; Puts ELEMENTS in the CARs of CELLS, as far as both go.
(DEFUN %OVERWRITE (CELLS ELEMENTS)
  (PROG ((CELL CELLS))
   NEXT (WHEN (OR (NULL CELL) (NULL ELEMENTS)) (RETURN CELLS))
        (%RPLACA CELL (CAR ELEMENTS))
        (SETQ CELL (%CDR CELL))
        (SETQ ELEMENTS (%CDR ELEMENTS))
        (GO NEXT)))

; The characters that spell a symbol or a number, and the codes of a list of characters.

(DEFUN %CHARACTERS-OF (X)
  (LET ((NAME (%RECODE (%CODES X))))
    ; The compiler spells a leading % as $=.
    (IF (AND (EQ (CAR NAME) #\$) (EQ (CADR NAME) #\=)) (%RPLACA (%CDR NAME) #\%) NAME)))

(DEFUN %RECODE (CODES)
  (IF CODES (CONS (CODE-CHAR (%CAR CODES)) (%RECODE (%CDR CODES))) NIL))

(DEFUN %CODES-OF (CHARACTERS)
  (IF CHARACTERS (CONS (CHAR-CODE (%CAR CHARACTERS)) (%CODES-OF (%CDR CHARACTERS))) NIL))

; The elements of any sequence, as a list that may be the sequence's own.
(DEFUN %ELEMENTS (S) (%STATIC-IF OBJECTS (IF (LISTP S) S (%VECTOR-ELEMENTS S)) S))

(DEFUN %LENGTH (S) (IF (SIMPLE-VECTOR-P S) (%CAR (%CDR S)) (%COUNT (%ELEMENTS S) 0)))

(DEFUN %VECTOR-ELEMENTS (S)
  (COND ((STRINGP S) (%CDR S))
        ((SIMPLE-VECTOR-P S) (%CDR (%CDR S)))
        ((NOT (VECTORP S)) (%FAIL SEQUENCE S))
        ((%FILL-POINTER S) (%TAKE (%CAR (%CDR S)) (%FILL-POINTER S)))
        (T (%CAR (%CDR S)))))

; A sequence of the same kind as S, made of the new list ELEMENTS.
(DEFUN %LIKE (S ELEMENTS)
  (%STATIC-IF OBJECTS
              (COND ((LISTP S) ELEMENTS)
                    ((STRINGP S) (%STRING ELEMENTS))
                    (T (%STATIC-IF VECTORS (%VECTOR ELEMENTS))))
              ELEMENTS))

; A copy of the first N elements of L, which must have so many.
(DEFUN %TAKE (L N)
  (PROG (TAKEN (LEFT N))
   NEXT (COND ((ZEROP LEFT) (RETURN (%REVERSE-IN-PLACE TAKEN)))
              ((OR (NULL L) (MINUSP LEFT)) (%FAIL INDEX N)))
        (SETQ TAKEN (CONS (CAR L) TAKEN))
        (SETQ L (%CDR L))
        (SETQ LEFT (1- LEFT))
        (GO NEXT)))

; What EQUAL asks of two atoms that are not EQL.
(DEFUN %SAME-TEXT (X Y) (AND (STRINGP X) (STRINGP Y) (%SAME-ELEMENTS (%CDR X) (%CDR Y))))

(DEFUN %SAME-ELEMENTS (XS YS)
  (COND ((OR (NULL XS) (NULL YS)) (EQ XS YS))
        (T (AND (EQ (%CAR XS) (%CAR YS)) (%SAME-ELEMENTS (%CDR XS) (%CDR YS))))))
