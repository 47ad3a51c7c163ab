; How the interpreter evaluates the special forms that all dialects have.
;
; The function %name-FORM is given the operands of the form so named, and the environment. It is
; linked only if the program holds that name as data. The operands are known to be a proper list.

(DEFUN %LAMBDA-FORM (OPERANDS ENV) (%BARE-FUNCTION (CONS 'LAMBDA OPERANDS) ENV))

(DEFUN %LABEL-FORM (OPERANDS ENV) (%BARE-FUNCTION (CONS 'LABEL OPERANDS) ENV))

; In roots it does not close over the callers' variables.
(DEFUN %BARE-FUNCTION (FN ENV)
  (%STATIC-IF ROOTS
              (%SEAL (%CLOSE FN (%LEXICAL-PAIRS ENV)))
              (%FUNARG (%CLOSE FN (%CAR ENV)) ENV)))

; No function closes over a variable of DEFVAR.
(DEFUN %LEXICAL-PAIRS (ENV)
  (%STATIC-IF ROOTS (%STATIC-IF BINDINGS (%SIFT (%CAR ENV) NIL) (%CAR ENV)) (%CAR ENV)))

(DEFUN %FUNCTION-FORM (OPERANDS ENV)
  (PROG (FN ENTRY PAIR)
        (SETQ FN (%CAR OPERANDS))
        (SETQ ENTRY (%ENTRY FN))
        (COND ((CONSP FN) (SETQ FN (%CLOSE FN (%LEXICAL-PAIRS ENV))))
              ((SETQ PAIR (%LABEL-PAIR FN (%CAR ENV))) (SETQ FN (%CDR PAIR)))
              ((SETQ PAIR (%LOCAL-FUNCTION FN ENTRY ENV)) (RETURN (%CDR PAIR)))
              ((NULL ENTRY) (RETURN (%FUNCTION-VARIABLE FN (%CDR ENV))))
              (T (SETQ FN (%FUNCTION-NAMED FN NIL))))
        (RETURN (%FUNARG FN ENV))))

(DEFUN %FUNARG (FN ENV)
  (%SEAL (%STATIC-IF BINDINGS (LIST 'FUNARG FN (%CDR ENV)) FN)))

(DEFUN %DEFUN-FORM (OPERANDS ENV)
  (LET ((FN (%STATIC-IF BLOCKS (%NAMED-LAMBDA OPERANDS) (CONS 'LAMBDA (%CDR OPERANDS)))))
    (%DEFINE (%CAR OPERANDS) 'EXPR (IF (%CAR ENV) (%BARE-FUNCTION FN ENV) FN))))

(DEFUN %AND-FORM (OPERANDS ENV)
  (COND ((NULL OPERANDS) T)
        ((NULL (%CDR OPERANDS)) (%EVAL-LAST (%CAR OPERANDS) ENV))
        (T (LET ((VALUE (%EVAL (%CAR OPERANDS) ENV)))
             (COND ((NOT VALUE) %FALSE)
                   ((EQ VALUE '%JUMP) VALUE)
                   (T (%AND-FORM (%CDR OPERANDS) ENV)))))))

(DEFUN %OR-FORM (OPERANDS ENV)
  (COND ((NULL OPERANDS) %FALSE)
        ((NULL (%CDR OPERANDS)) (%EVAL-LAST (%CAR OPERANDS) ENV))
        (T (LET ((VALUE (%EVAL (%CAR OPERANDS) ENV)))
             (COND ((NOT VALUE) (%OR-FORM (%CDR OPERANDS) ENV))
                   (T (%STATIC-IF ROOTS VALUE (IF (EQ VALUE '%JUMP) VALUE T))))))))

(DEFUN %EVAL-LAST (FORM ENV)
  (%STATIC-IF LISP15
              (LET ((VALUE (%EVAL FORM ENV)))
                (IF (OR (NULL VALUE) (EQ VALUE '%JUMP)) VALUE T))
              (%EVAL FORM ENV)))

; PROG2 is a function, but its second operand is in tail position if it is the last.
(DEFUN %PROG2-FORM (OPERANDS ENV)
  (COND ((AND (%CDR OPERANDS) (NULL (%CDR (%CDR OPERANDS)))) (%PROGN-FORM OPERANDS ENV))
        (T (%EVAL-CALL (FUNCTION PROG2) OPERANDS ENV))))

(DEFUN %SETQ-FORM (OPERANDS ENV)
  (COND ((NULL OPERANDS) NIL)
        (T (LET ((VALUE (%EVAL (%CADR OPERANDS) ENV)))
             (COND ((EQ VALUE '%JUMP) VALUE)
                   (T (%SET-VARIABLE (%CAR OPERANDS) VALUE ENV)
                      (IF (%CDR (%CDR OPERANDS)) (%SETQ-FORM (%CDR (%CDR OPERANDS)) ENV) VALUE)))))))

(DEFUN %SET-VARIABLE (NAME VALUE ENV)
  (LET ((PAIR (%BINDING NAME (%CAR ENV))))
    (UNLESS PAIR (SETQ PAIR (%CALLERS-PAIR NAME ENV)))
    (IF PAIR (%RPLACD PAIR VALUE) (%SET-GLOBAL NAME VALUE))))

(DEFUN %EVAL-LET (BINDINGS BODY ENV)
  (LET ((INNER (%EVAL-BINDINGS BINDINGS (%CAR ENV) ENV)))
    (IF (EQ INNER '%JUMP) INNER (%PROGN-FORM BODY INNER))))

; ENV with the variables of a LET or a PROG. SCOPE has the pairs of those before BINDINGS.
(DEFUN %EVAL-BINDINGS (BINDINGS SCOPE ENV)
  (COND ((NULL BINDINGS) (%ENTER SCOPE (%CAR ENV) (%CDR ENV)))
        (T (LET* ((BINDING (CAR BINDINGS))
                  (PAIR (IF (ATOM BINDING)
                            (CONS BINDING NIL)
                            (CONS (%CAR BINDING) (%EVAL (CAR (%CDR BINDING)) ENV)))))
             (COND ((EQ (%CDR PAIR) '%JUMP) '%JUMP)
                   (T (%EVAL-BINDINGS (%CDR BINDINGS) (CONS PAIR SCOPE) ENV)))))))

(DEFUN %PROG-FORM (OPERANDS ENV)
  (LET ((INNER (%EVAL-BINDINGS (%CAR OPERANDS) (%CAR ENV) ENV))
        (STATEMENTS (%CDR OPERANDS)))
    (IF (EQ INNER '%JUMP) INNER (%RUN STATEMENTS (CONS STATEMENTS INNER)))))

; Runs the REST of a PROG. FRAME holds all its statements, and the environment.
(DEFUN %RUN (REST FRAME)
  (COND ((NULL REST) NIL)
        ((ATOM (CAR REST)) (%RUN (%CDR REST) FRAME))
        (T (%EXECUTE (%CAR REST) (%CDR REST) FRAME))))

; Runs the list FORM as a statement, and then the REST. The usual statements need no jump.
(DEFUN %EXECUTE (FORM REST FRAME)
  (LET ((HEAD (%CAR FORM))
        (OPERANDS (%CDR FORM)))
    (COND ((EQ HEAD 'COND) (%EXECUTE-COND OPERANDS REST FRAME))
          ((NOT (AND (EQ (%CAR (%CDR HEAD)) 'FSUBR)
                     (NOT (%MAY-BE-HIDDEN HEAD (%CDR FRAME)))
                     (CONSP OPERANDS)))
           (%EXECUTE-ANY FORM REST FRAME))
          ((%CDR OPERANDS)
           (IF (AND (%IS-NAMED SETQ HEAD) (CONSP (%CDR OPERANDS)) (NULL (%CDR (%CDR OPERANDS))))
               (LET ((VALUE (%EVAL (%CADR OPERANDS) (%CDR FRAME))))
                 (COND ((EQ VALUE '%JUMP) (%TRANSFER FRAME))
                       (T (%SET-VARIABLE (%CAR OPERANDS) VALUE (%CDR FRAME))
                          (%RUN REST FRAME))))
               (%EXECUTE-ANY FORM REST FRAME)))
          ((AND (%IS-NAMED GO HEAD) (ATOM (%CAR OPERANDS))) (%GO-TO (%CAR OPERANDS) FRAME))
          ((AND (%IS-NAMED RETURN HEAD) (NOT (%HOLDS-JUMP OPERANDS)))
           (%EVAL (%CAR OPERANDS) (%CDR FRAME)))
          (T (%EXECUTE-ANY FORM REST FRAME)))))

(DEFUN %EXECUTE-ANY (FORM REST FRAME)
  (IF (EQ (%EVAL-LIST FORM (%CDR FRAME)) '%JUMP) (%TRANSFER FRAME) (%RUN REST FRAME)))

; Finishes the GO or RETURN that is under way, unless the label is another PROG's.
(DEFUN %TRANSFER (FRAME)
  (IF (CONSP %TARGET) (%FINISH-RETURN) (%GO-TO %TARGET FRAME)))

; %TARGET holds the operand and its environment, and must not keep the variables' values alive.
(DEFUN %FINISH-RETURN ()
  (LET ((PENDING %TARGET))
    (SETQ %TARGET NIL)
    (%EVAL (%CAR PENDING) (%CDR PENDING))))

(DEFUN %GO-TO (LABEL FRAME)
  (LET ((PLACE (%MEMQL LABEL (%CAR FRAME))))
    (COND (PLACE (%RUN (%CDR PLACE) FRAME))
          (T (SETQ %TARGET LABEL) '%JUMP))))

; A COND that is a statement may fall through.
(DEFUN %EXECUTE-COND (CLAUSES REST FRAME)
  (COND ((NULL CLAUSES) (%RUN REST FRAME))
        (T (LET ((TEST (%EVAL-TEST (CAAR CLAUSES) (%CDR FRAME))))
             (IF TEST
                 (LET ((FORMS (%CDR (%CAR CLAUSES))))
                   (COND ((EQ TEST '%JUMP) (%TRANSFER FRAME))
                         ((NULL FORMS) (%RUN REST FRAME))
                         ((CDR FORMS) (%EXECUTE-COND (LIST FORMS (CONS ''T (%CDR FORMS))) REST FRAME))
                         ((CONSP (%CAR FORMS)) (%EXECUTE (%CAR FORMS) REST FRAME))
                         (T (%EVAL-ATOM (%CAR FORMS) (%CDR FRAME)) (%RUN REST FRAME))))
                 (%EXECUTE-COND (%CDR CLAUSES) REST FRAME))))))

(DEFUN %GO-FORM (OPERANDS ENV)
  (SETQ %TARGET (IF (ATOM (%CAR OPERANDS)) (%CAR OPERANDS) (%FAIL SYMBOL (%CAR OPERANDS))))
  '%JUMP)

; The PROG evaluates the operand, as a tail call, unless that may itself jump.
(DEFUN %RETURN-FORM (OPERANDS ENV)
  (LET ((FORM (%CAR OPERANDS)))
    (COND ((OR (ATOM FORM) (NOT (%MAY-JUMP FORM))) (SETQ %TARGET (CONS FORM ENV)))
          ((NOT (EQ (SETQ FORM (%EVAL FORM ENV)) '%JUMP))
           (SETQ %TARGET (LIST (LIST 'QUOTE FORM))))
          (T NIL))
    '%JUMP))

; Whether a list has GO or RETURN at its head, or at that of any list in it.
(DEFUN %MAY-JUMP (FORM)
  (LET ((HEAD (%CAR FORM)))
    (COND ((OR (EQ HEAD 'GO) (EQ HEAD 'RETURN) (EQ HEAD '%GO) (EQ HEAD '%RETURN)) T)
          ((OR (EQ HEAD 'QUOTE) (%CODEP HEAD)) NIL)
          (T (%HOLDS-JUMP FORM)))))

(DEFUN %HOLDS-JUMP (FORMS)
  (COND ((ATOM FORMS) NIL)
        ((AND (CONSP (%CAR FORMS)) (%MAY-JUMP (%CAR FORMS))) T)
        (T (%HOLDS-JUMP (%CDR FORMS)))))
