; What DEFSTRUCT expands into.
;
; Each option is a list (keyword argument ...), and each slot a list (name default option ...).
; The property %STRUCTURE of a structure's name is (lineage slot ...), where the lineage lists
; that name and those of the structures that it includes.

(DEFUN %STRUCTURE (NAME OPTIONS SLOTS)
  (MAPCAR (FUNCTION %CHECK-OPTION) OPTIONS)
  (MAPCAR (LAMBDA (SLOT) (UNLESS (SYMBOLP (CAR SLOT)) (%MALFORMED (CAR SLOT) "this is not a name")))
          (CONS (LIST NAME) SLOTS))
  (LET* ((PARENT (%INCLUDED (CDR (ASSOC :INCLUDE OPTIONS))))
         (LINEAGE (CONS NAME (CAR PARENT)))
         (TYPE (CADR (ASSOC :TYPE OPTIONS)))
         (IS-TAGGED (AND TYPE (ASSOC :NAMED OPTIONS))))
    (WHEN IS-TAGGED (SETQ SLOTS (CONS `(NIL ',NAME) SLOTS)))
    (SETQ SLOTS (APPEND (CDR PARENT) SLOTS))
    (%PUT NAME '%STRUCTURE (CONS LINEAGE SLOTS))
    `(PROGN ,@(%CONSTRUCTORS LINEAGE TYPE SLOTS OPTIONS)
            ,@(%ACCESSORS NAME TYPE SLOTS 0 (%OPTION :CONC-NAME OPTIONS (LIST NAME "-")))
            ,@(AND (OR IS-TAGGED (NULL TYPE))
                   (%PREDICATE (%OPTION :PREDICATE OPTIONS (LIST NAME "-P"))
                               NAME TYPE (LENGTH (CDR PARENT))))
            ,@(%COPIER (%OPTION :COPIER OPTIONS (LIST "COPY-" NAME)) TYPE)
            ,@(%PRINTER NAME OPTIONS)
            ',NAME)))

(DEFUN %CHECK-OPTION (OPTION)
  (UNLESS (%MEMQ (CAR OPTION) '(:CONC-NAME :CONSTRUCTOR :COPIER :INCLUDE :NAMED :PREDICATE
                                :PRINT-FUNCTION :PRINT-OBJECT :TYPE))
    (%MALFORMED (CAR OPTION) "this is not an option that a structure may have")))

; The name that an option gives, or NIL if it asks for none. By default it is made of PIECES.
(DEFUN %OPTION (KEY OPTIONS PIECES)
  (LET ((OPTION (ASSOC KEY OPTIONS)))
    (IF (OR (CDR OPTION) (AND OPTION (EQ KEY :CONC-NAME))) (CADR OPTION) (%JOIN-NAMES PIECES))))

; The lineage and the slots that (:INCLUDE name slot ...) hands down.
(DEFUN %INCLUDED (ARGUMENTS)
  (LET ((PARENT (GET (CAR ARGUMENTS) '%STRUCTURE))
        (CHANGED (MAPCAR (FUNCTION %LISTED) (CDR ARGUMENTS))))
    (WHEN (AND ARGUMENTS (NULL PARENT)) (%MALFORMED (CAR ARGUMENTS) "no structure has this name"))
    (CONS (CAR PARENT) (MAPCAR (LAMBDA (SLOT) (OR (ASSOC (CAR SLOT) CHANGED) SLOT)) (CDR PARENT)))))

(DEFUN %CONSTRUCTORS (LINEAGE TYPE SLOTS OPTIONS)
  (PROG (DEFINITIONS NAME)
        (UNLESS (ASSOC :CONSTRUCTOR OPTIONS) (SETQ OPTIONS '((:CONSTRUCTOR))))
   NEXT (WHEN (NULL OPTIONS) (RETURN (REVERSE DEFINITIONS)))
        (WHEN (AND (EQ (CAAR OPTIONS) :CONSTRUCTOR)
                   (SETQ NAME (%OPTION :CONSTRUCTOR OPTIONS (LIST "MAKE-" (CAR LINEAGE)))))
          (LET ((MADE (IF (CDDAR OPTIONS) (%BY-POSITION (CADDAR OPTIONS) SLOTS) (%BY-KEYWORD SLOTS))))
            (SETQ DEFINITIONS
                  (CONS `(DEFUN ,NAME ,(CAR MADE) ,(%NEW-STRUCTURE LINEAGE TYPE SLOTS (CDR MADE)))
                        DEFINITIONS))))
        (SETQ OPTIONS (CDR OPTIONS))
        (GO NEXT)))

; A constructor's parameters, followed by the form for each slot.
(DEFUN %BY-KEYWORD (SLOTS)
  (COND ((NULL SLOTS) (LIST (LIST '&KEY)))
        (T (LET ((SLOT (CAR SLOTS))
                 (LATER (%BY-KEYWORD (CDR SLOTS)))
                 (VALUE (%TEMPORARY (CAAR SLOTS))))
             (IF (CAR SLOT)
                 `((&KEY ((,(%KEYWORD-FOR SLOT) ,VALUE) ,(CADR SLOT)) ,@(CDAR LATER)) ,VALUE ,@(CDR LATER))
                 `(,(CAR LATER) ,(CADR SLOT) ,@(CDR LATER)))))))

; The same for the program's own PARAMETERS. One that has no default takes its slot's.
(DEFUN %BY-POSITION (PARAMETERS SLOTS)
  (LET* ((SECTION NIL)
         (NAMES (MAPCAR (LAMBDA (PARAMETER)
                          (LET ((NAME (CAR (%LISTED PARAMETER)))) (IF (ATOM NAME) NAME (CADR NAME))))
                        PARAMETERS))
         (COMPLETE (LAMBDA (PARAMETER)
                     (LET ((SPEC (%LISTED PARAMETER)))
                       (COND ((%MEMQ PARAMETER '(&OPTIONAL &REST &KEY &ALLOW-OTHER-KEYS &AUX))
                              (SETQ SECTION PARAMETER))
                             ((OR (CDR SPEC) (NOT (%MEMQ SECTION '(&OPTIONAL &KEY)))) PARAMETER)
                             (T (LIST (CAR SPEC) (CADR (ASSOC (CAR SPEC) SLOTS)))))))))
    (CONS (MAPCAR COMPLETE PARAMETERS)
          (MAPCAR (LAMBDA (SLOT) (IF (%MEMQ (CAR SLOT) NAMES) (CAR SLOT) (CADR SLOT))) SLOTS))))

(DEFUN %NEW-STRUCTURE (LINEAGE TYPE SLOTS FORMS)
  (COND ((NULL TYPE) `(%MAKE-RECORD '(,LINEAGE ,@(MAPCAR (FUNCTION CAR) SLOTS)) (LIST ,@FORMS)))
        ((EQ TYPE 'LIST) `(LIST ,@FORMS))
        (T `(VECTOR ,@FORMS))))

; The reader and the setter of each of SLOTS, of which the first has the place INDEX.
(DEFUN %ACCESSORS (NAME TYPE SLOTS INDEX PREFIX)
  (COND ((NULL SLOTS) NIL)
        (T (APPEND (AND (CAAR SLOTS) (%ACCESSOR NAME TYPE (CAR SLOTS) INDEX PREFIX))
                   (%ACCESSORS NAME TYPE (CDR SLOTS) (1+ INDEX) PREFIX)))))

(DEFUN %ACCESSOR (NAME TYPE SLOT INDEX PREFIX)
  (LET* ((READER (IF PREFIX (%JOIN-NAMES (LIST PREFIX (CAR SLOT))) (CAR SLOT)))
         (X (%TEMPORARY 'OBJECT))
         (NEW (%TEMPORARY 'NEW))
         (FORMS (COND ((NULL TYPE)
                       (LET ((CELL (%DOWN INDEX `%CDR `(%SLOTS ,X ',NAME))))
                         `((%CAR ,CELL) (%RPLACA ,CELL ,NEW))))
                      ((EQ TYPE 'LIST)
                       (LET ((CELL (%DOWN INDEX `CDR X))) `((CAR ,CELL) (RPLACA ,CELL ,NEW))))
                      (T `((AREF ,X ,INDEX) (%SETF-AREF ,X ,INDEX ,NEW))))))
    `((DEFUN ,READER (,X) ,(CAR FORMS))
      ,@(AND (NOT (CADR (%KEY-TAIL (CDDR SLOT) :READ-ONLY)))
             `((DEFUN ,(%SETTER-NAME READER) (,NEW ,X) ,(CADR FORMS) ,NEW))))))

(DEFUN %DOWN (COUNT STEP FORM) (IF (ZEROP COUNT) FORM (LIST STEP (%DOWN (1- COUNT) STEP FORM))))

; A list or a vector that is :NAMED holds its name at the place INDEX.
(DEFUN %PREDICATE (PREDICATE NAME TYPE INDEX)
  (LET ((X (%TEMPORARY 'OBJECT)))
    (AND PREDICATE
         `((DEFUN ,PREDICATE (,X)
             ,(COND ((NULL TYPE) `(%RECORD-P ,X ',NAME))
                    ((EQ TYPE 'LIST) `(AND (CONSP ,X) (EQ (NTH ,INDEX ,X) ',NAME)))
                    (T `(AND (VECTORP ,X) (> (LENGTH ,X) ,INDEX) (EQ (AREF ,X ,INDEX) ',NAME)))))))))

(DEFUN %COPIER (COPIER TYPE)
  (LET ((X (%TEMPORARY 'OBJECT)))
    (AND COPIER `((DEFUN ,COPIER (,X) (,(IF TYPE `COPY-SEQ `%COPY-RECORD) ,X))))))

(DEFUN %PRINTER (NAME OPTIONS)
  (LET* ((WITH-DEPTH (CADR (ASSOC :PRINT-FUNCTION OPTIONS)))
         (FN (OR WITH-DEPTH (CADR (ASSOC :PRINT-OBJECT OPTIONS))))
         (NAMES (MAPCAR (FUNCTION %TEMPORARY) '(OBJECT STREAM DEPTH))))
    (AND FN
         `((%PUT ',NAME '%PRINTER
                 (LAMBDA ,NAMES (,FN ,(CAR NAMES) ,(CADR NAMES) ,@(AND WITH-DEPTH (CDDR NAMES)))))))))
