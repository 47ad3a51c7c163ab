; Tracing, catching errors, and the loop behind the prompt.

(DEFUN %TRACE (NAMES)
  (SETQ %IS-WARY T)
  (COND ((NULL NAMES) NIL)
        (T (%PUT (CAR NAMES) '%TRACED T)
           (%TRACE (%CDR NAMES)))))

(DEFUN %UNTRACE (NAMES)
  (COND ((NULL NAMES) NIL)
        (T (REMPROP (CAR NAMES) '%TRACED)
           (%UNTRACE (%CDR NAMES)))))

; FN, made to show its arguments and its value if NAME is being traced.
(DEFUN %WATCHED (NAME FN)
  (COND ((NULL (GET NAME '%TRACED)) FN)
        (T (%VARIADIC (LAMBDA (ARGS)
                        (%SHOW NIL (CONS NAME ARGS))
                        (%SHOW NAME (%APPLY-KNOWN FN ARGS)))))))

; Shows a call, or the value of the function NAME. The indentation starts again after 30 levels.
(DEFUN %SHOW (NAME X)
  (WHEN NAME (SETQ %DEPTH (SUB1 %DEPTH)))
  (%ASIDE T)
  (%TAB (TIMES 2 (REMAINDER %DEPTH 30)))
  (COND (NAME (PRIN1 NAME) (PRIN1 '$$/ = /))
        (T (SETQ %DEPTH (ADD1 %DEPTH))))
  (PRINT X)
  (%ASIDE NIL)
  X)

; Yields the value of THUNK, or NIL after an error, which is reported if LOUD.
(DEFUN %PROTECT (THUNK LOUD)
  (LET* ((PAIRS %ALIST)
         (DEPTH %DEPTH)
         (VALUE (%KEEPING-PAIRS (%CATCH THUNK LOUD))))
    (SETQ %DEPTH DEPTH)
    (%RESTORE PAIRS VALUE)))

; Each item starts with this, in case an error ended the one before.
(DEFUN %UNBIND-ALL () (%UNDO-BINDINGS))

; The runtime calls this by the symbol (TRY).
(DEFUN %TRY (THUNK) (%CALL-CLOSURE THUNK))

; An error may have cut a RETURN short, and left its variables in %TARGET.
(DEFUN %REPL ()
  (PROG ()
   NEXT (SETQ %TARGET NIL)
        (%PROTECT (LAMBDA ()
                    (%ASIDE T)
                    (%PRINT-ATOM '%READY)
                    (%END-LINE)
                    (%ASIDE NIL)
                    (%OBEY (READ)))
                  T)
        (GO NEXT)))

; What is not one of the host's entries was left on its card by the program's own READ.
(DEFUN %OBEY (ENTRY)
  (COND ((ATOM ENTRY) NIL)
        ((EQ (CAR ENTRY) '%PRINT) (PRINT (%EVAL-ITEM (CADR ENTRY))))
        ((EQ (CAR ENTRY) '%EVAL) (%EVAL-ITEM (CADR ENTRY)))
        ((EQ (CAR ENTRY) '%DEFINE) (%DEFINE (CADR ENTRY) (CADDR ENTRY) (CADDDR ENTRY)))
        (T NIL)))
