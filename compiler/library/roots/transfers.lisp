; Leaving several functions at once: CATCH, THROW and UNWIND-PROTECT, and the interpreter's blocks.
;
; (%UNWIND) abandons all that the innermost %ATTEMPT has called, as an error does. Each %ATTEMPT on
; the way tidies up and unwinds again, until the one that %DESTINATION names is reached.
;
; %CATCHERS     the tags of the catches in force, innermost first
; %DESTINATION  the cell of that list to which a throw is on its way; after an error, NIL
; %THROWN       the value that it carries

; Calls THUNK, and leaves its value in %THROWN. Yields NIL if it was abandoned.
(DEFUN %ATTEMPT (THUNK)
  (%PROTECT (LAMBDA ()
              (LET ((%ASKED (%CALL-CLOSURE THUNK)))
                (SETQ %THROWN %ASKED)
                T))
            T))

(DEFUN %CATCH-TAG (TAG THUNK)
  (LET* ((CATCHER (SETQ %CATCHERS (CONS TAG %CATCHERS)))
         (HAS-RETURNED (%ATTEMPT THUNK))
         (VALUE %THROWN))
    (SETQ %CATCHERS (%CDR CATCHER))
    (UNLESS (OR HAS-RETURNED (EQ %DESTINATION CATCHER)) (%UNWIND))
    (SETQ %DESTINATION NIL)
    (SETQ %THROWN NIL)
    (%WITH-MORE %MORE-VALUES VALUE)))

(DEFUN %THROW (TAG %ASKED)
  (WHEN (NULL (SETQ %DESTINATION (%MEMQL TAG %CATCHERS)))
    (SETQ %MORE-VALUES NIL)
    (%FAIL TAG TAG))
  (SETQ %THROWN %ASKED)
  (%UNWIND))

(DEFUN %UNWIND-PROTECT (THUNK CLEANUP)
  (LET* ((HAS-RETURNED (%ATTEMPT THUNK))
         (VALUE %THROWN)
         (MORE %MORE-VALUES)
         (DESTINATION %DESTINATION))
    (SETQ %MORE-VALUES NIL)
    (SETQ %DESTINATION NIL)
    (%CALL-CLOSURE CLEANUP)
    (UNLESS HAS-RETURNED
      (SETQ %MORE-VALUES MORE)
      (SETQ %THROWN VALUE)
      (SETQ %DESTINATION DESTINATION)
      (%UNWIND))
    (%WITH-MORE MORE VALUE)))

; Yields the value of THUNK, or NIL after an error. A throw goes on its way.
(DEFUN %IGNORE-ERRORS (THUNK)
  (LET ((%RESULT (%PROTECT THUNK NIL)))
    (IF %DESTINATION (%UNWIND) %RESULT)))

; Runs a PROG that is left from a function inside it. A GO puts its label in the CDR of the tag.
(DEFUN %CATCH-TRANSFERS (TAG THUNK)
  (LET ((%RESULT (%CATCH-TAG TAG THUNK)))
    (IF (%CDR TAG) (%CATCH-TRANSFERS TAG THUNK) %RESULT)))

; The rest is the interpreter's.

(DEFUN %CATCH-FORM (OPERANDS ENV)
  (LET ((TAG (%EVAL (%CAR OPERANDS) ENV)))
    (IF (EQ TAG '%JUMP) TAG (%CATCH-TAG TAG (LAMBDA () (%PROGN-FORM (%CDR OPERANDS) ENV))))))

(DEFUN %THROW-FORM (OPERANDS ENV)
  (LET* ((TAG (%EVAL (%CAR OPERANDS) ENV))
         (%ASKED (IF (EQ TAG '%JUMP) TAG (%EVAL (%CADR OPERANDS) ENV))))
    (IF (EQ %ASKED '%JUMP) %ASKED (%THROW TAG %ASKED))))

; The cleaning up may itself use GO, and must not disturb one that is under way.
(DEFUN %UNWIND-PROTECT-FORM (OPERANDS ENV)
  (%UNWIND-PROTECT (LAMBDA () (%EVAL (%CAR OPERANDS) ENV))
                   (LAMBDA ()
                     (LET ((TARGET %TARGET)
                           (LEAVING %LEAVING))
                       (%PROGN-FORM (%CDR OPERANDS) ENV)
                       (SETQ %TARGET TARGET)
                       (SETQ %LEAVING LEAVING)))))

; A block is in scope as an entry (%BLOCK name . catches). RETURN-FROM throws to the entry if it
; catches. Otherwise it jumps, with %BLOCK as the target, and the entry and its values in %LEAVING.
(DEFUN %BLOCK-FORM (OPERANDS ENV)
  (LET* ((BODY (%CDR OPERANDS))
         (ENTRY (CONS '%BLOCK (CONS (%CAR OPERANDS) (%HAS-INNER-RETURN BODY NIL))))
         (INNER (CONS (CONS ENTRY (%CAR ENV)) (%CDR ENV)))
         (%RESULT (IF (%CDR (%CDR ENTRY))
                      (%CATCH-TAG ENTRY (LAMBDA () (%PROGN-FORM BODY INNER)))
                      (%PROGN-FORM BODY INNER))))
    (COND ((NOT (EQ %RESULT '%JUMP)) %RESULT)
          ((CONSP %TARGET) (IF (%CADR ENTRY) %RESULT (%FINISH-RETURN)))
          ((AND (EQ %TARGET '%BLOCK) (EQ (%CAR %LEAVING) ENTRY))
           (LET ((VALUES (%CDR %LEAVING)))
             (SETQ %LEAVING NIL)
             (%WITH-MORE (%CAR VALUES) (%CDR VALUES))))
          (T %RESULT))))

; Whether FORM has a RETURN or a RETURN-FROM inside a function.
(DEFUN %HAS-INNER-RETURN (FORM IS-INSIDE)
  (COND ((ATOM FORM) NIL)
        ((CONSP (%CAR FORM))
         (OR (%HAS-INNER-RETURN (%CAR FORM) IS-INSIDE) (%HAS-INNER-RETURN (%CDR FORM) IS-INSIDE)))
        ((%CODEP (%CAR FORM)) NIL)
        ((AND IS-INSIDE (%MEMQ (%CAR FORM) '(RETURN RETURN-FROM %RETURN %RETURN-FROM))) T)
        (T (%HAS-INNER-RETURN (%CDR FORM)
                              (OR IS-INSIDE (%MEMQ (%CAR FORM) '(LAMBDA FLET LABELS %FLET %LABELS)))))))

(DEFUN %BLOCK-NAMED (NAME SCOPE)
  (COND ((NULL SCOPE) NIL)
        ((AND (EQ (CAAR SCOPE) '%BLOCK) (EQ (%CADR (%CAR SCOPE)) NAME)) (%CAR SCOPE))
        (T (%BLOCK-NAMED NAME (%CDR SCOPE)))))

(DEFUN %RETURN-FROM-FORM (OPERANDS ENV)
  (LET ((ENTRY (%BLOCK-NAMED (%CAR OPERANDS) (%CAR ENV))))
    (COND ((NULL (%CAR OPERANDS)) (%RETURN-FORM (%CDR OPERANDS) ENV))
          ((NULL ENTRY) (%FAIL TAG (%CAR OPERANDS)))
          (T (%LEAVE ENTRY (%EVAL (%CADR OPERANDS) ENV))))))

(DEFUN %LEAVE (ENTRY %ASKED)
  (COND ((EQ %ASKED '%JUMP) %ASKED)
        ((%CDR (%CDR ENTRY)) (%THROW ENTRY %ASKED))
        (T (SETQ %LEAVING (CONS ENTRY (CONS %MORE-VALUES %ASKED)))
           (SETQ %MORE-VALUES NIL)
           (SETQ %TARGET '%BLOCK)
           '%JUMP)))

; Unlike a PROG, it lets a RETURN pass.
(DEFUN %TAGBODY-FORM (STATEMENTS ENV)
  (PROG ((REST STATEMENTS))
   NEXT (COND ((NULL REST) (RETURN NIL))
              ((OR (ATOM (%CAR REST)) (NOT (EQ (%EVAL (%CAR REST) ENV) '%JUMP)))
               (SETQ REST (%CDR REST)))
              ((OR (CONSP %TARGET) (NULL (SETQ REST (%MEMQL %TARGET STATEMENTS))))
               (RETURN '%JUMP)))
        (GO NEXT)))

; BODY, inside a block named NAME if it may be left by that.
(DEFUN %IN-BLOCK (NAME BODY)
  (IF (%HAS-INNER-RETURN BODY T) (LIST (CONS '%BLOCK (CONS NAME BODY))) BODY))
