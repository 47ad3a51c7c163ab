; The directives of FORMAT for numbers. PS lists a directive's parameters, and any may be NIL.

(DEFUN %SIGNED (X AT TEXT)
  (COND ((MINUSP X) (CONS #\- TEXT))
        (AT (CONS #\+ TEXT))
        (T TEXT)))

(DEFUN %FORMAT-INTEGER (N RADIX COLON AT PS OUT)
  (IF (FIXP N)
      (LET ((DIGITS (%DIGITS (ABS N) RADIX NIL)))
        (WHEN COLON (SETQ DIGITS (%GROUPED DIGITS (OR (CADDR PS) #\,) (OR (CADDDR PS) 3))))
        (%EMIT-PADDED (%SIGNED N AT DIGITS) (CAR PS) (CADR PS) T OUT))
      (%EMIT-ALL (%SPELLING N NIL) OUT)))

(DEFUN %GROUPED (DIGITS COMMA SIZE)
  (LET ((LATER (%CDR DIGITS)))
    (COND ((NULL LATER) DIGITS)
          ((ZEROP (REMAINDER (%COUNT LATER 0) SIZE))
           (CONS (%CAR DIGITS) (CONS COMMA (%GROUPED LATER COMMA SIZE))))
          (T (CONS (%CAR DIGITS) (%GROUPED LATER COMMA SIZE))))))

; Integers in words, and in Roman numerals.

(DEFUN %FORMAT-RADIX (N COLON AT PS OUT)
  (COND ((CAR PS) (%FORMAT-INTEGER N (%CAR PS) COLON AT (%CDR PS) OUT))
        ((NOT AT) (%IN-WORDS (%INTEGER N) COLON OUT))
        ((AND COLON (< 0 (%INTEGER N) 5000))
         (%IN-ROMAN N '(1000 "M" 500 "D" 100 "C" 50 "L" 10 "X" 5 "V" 1 "I") OUT))
        ((< 0 (%INTEGER N) 4000)
         (%IN-ROMAN N '(1000 "M" 900 "CM" 500 "D" 400 "CD" 100 "C" 90 "XC" 50 "L" 40 "XL" 10 "X"
                        9 "IX" 5 "V" 4 "IV" 1 "I")
                    OUT))
        (T (%FAIL DOMAIN N))))

(DEFUN %IN-ROMAN (N NUMERALS OUT)
  (COND ((ZEROP N) NIL)
        ((< N (%CAR NUMERALS)) (%IN-ROMAN N (CDDR NUMERALS) OUT))
        (T (%EMIT-TEXT (CADR NUMERALS) OUT)
           (%IN-ROMAN (- N (%CAR NUMERALS)) NUMERALS OUT))))

(DEFUN %EMIT-WORD (SYMBOL OUT) (%EMIT-ALL (%LOWERED (%CHARACTERS-OF SYMBOL)) OUT))

(DEFUN %IN-WORDS (N IS-ORDINAL OUT)
  (COND ((MINUSP N) (%EMIT-TEXT "negative " OUT) (%IN-WORDS (- N) IS-ORDINAL OUT))
        ((>= N 1000000000) (%IN-UNITS N 1000000000 'BILLION IS-ORDINAL OUT))
        ((>= N 1000000) (%IN-UNITS N 1000000 'MILLION IS-ORDINAL OUT))
        ((>= N 1000) (%IN-UNITS N 1000 'THOUSAND IS-ORDINAL OUT))
        ((>= N 100) (%IN-UNITS N 100 'HUNDRED IS-ORDINAL OUT))
        ((>= N 20) (%IN-TENS (QUOTIENT N 10) (REMAINDER N 10) IS-ORDINAL OUT))
        ((AND IS-ORDINAL (< N 13))
         (%EMIT-WORD (NTH N '(ZEROTH FIRST SECOND THIRD FOURTH FIFTH SIXTH SEVENTH EIGHTH NINTH
                              TENTH ELEVENTH TWELFTH))
                     OUT))
        (T (%EMIT-WORD (NTH N '(ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE TEN ELEVEN TWELVE
                                THIRTEEN FOURTEEN FIFTEEN SIXTEEN SEVENTEEN EIGHTEEN NINETEEN))
                       OUT)
           (AND IS-ORDINAL (%EMIT-TEXT "th" OUT)))))

(DEFUN %IN-UNITS (N UNIT NAME IS-ORDINAL OUT)
  (%IN-WORDS (QUOTIENT N UNIT) NIL OUT)
  (%EMIT #\Space OUT)
  (%EMIT-WORD NAME OUT)
  (COND ((ZEROP (REMAINDER N UNIT)) (AND IS-ORDINAL (%EMIT-TEXT "th" OUT)))
        (T (%EMIT #\Space OUT)
           (%IN-WORDS (REMAINDER N UNIT) IS-ORDINAL OUT))))

(DEFUN %IN-TENS (TENS ONES IS-ORDINAL OUT)
  (%EMIT-WORD (NTH (- TENS 2) '(TWENT THIRT FORT FIFT SIXT SEVENT EIGHT NINET)) OUT)
  (COND ((ZEROP ONES) (%EMIT-TEXT (IF IS-ORDINAL "ieth" "y") OUT))
        (T (%EMIT-TEXT "y-" OUT)
           (%IN-WORDS ONES IS-ORDINAL OUT))))

; Floats. A decimal is a pair (m . s), which stands for the integer m divided by 10 to the s.

; The magnitude of X, with the digits that PRINT would show.
(DEFUN %DECIMAL (X)
  (PROG ((TEXT (%CHARACTERS-OF (ABS X))) (M 0) S)
   NEXT (COND ((NULL TEXT) (RETURN (%SHORTENED M (OR S 0))))
              ((EQ (%CAR TEXT) #\E)
               (RETURN (%SHORTENED M (- S (PARSE-INTEGER (%STRING (%CDR TEXT)))))))
              ((EQ (%CAR TEXT) #\.) (SETQ S 0))
              (T (SETQ M (+ (* M 10) (DIGIT-CHAR-P (%CAR TEXT))) S (AND S (1+ S)))))
        (SETQ TEXT (%CDR TEXT))
        (GO NEXT)))

(DEFUN %SHORTENED (M S)
  (COND ((ZEROP M) (CONS 0 0))
        ((ZEROP (REMAINDER M 10)) (%SHORTENED (QUOTIENT M 10) (1- S)))
        (T (CONS M S))))

; The digits of a decimal times 10 to the PLACES, rounded to an integer.
(DEFUN %SCALED-DIGITS (DECIMAL PLACES)
  (LET ((M (%CAR DECIMAL))
        (EXCESS (- (%CDR DECIMAL) PLACES)))
    (COND ((OR (ZEROP M) (> EXCESS 10)) NIL)
          ((> EXCESS 0) (%DIGITS (QUOTIENT (+ (QUOTIENT M (%POWER 10 (1- EXCESS) 1)) 5) 10) 10 NIL))
          (T (%DIGITS M 10 (%REPEAT (- EXCESS) #\0 NIL))))))

; DIGITS with a point before the last PLACES of them, and at least LEAST digits before the point.
(DEFUN %POINTED (DIGITS PLACES LEAST)
  (LET* ((ALL (%REPEAT (- (+ PLACES LEAST) (LENGTH DIGITS)) #\0 DIGITS))
         (WHOLE (- (LENGTH ALL) PLACES)))
    (NCONC (%TAKE ALL WHOLE) (CONS #\. (%NTHCDR WHOLE ALL)))))

; The magnitude of X to so many PLACES. A float is good for a digit more than PRINT shows.
(DEFUN %FIXED-TEXT (X PLACES LEAST)
  (SETQ X (ABS X))
  (%POINTED (IF (AND (< PLACES 5) (< X 3000000))
                (LET ((UNIT (%POWER 10 PLACES 1)))
                  (%DIGITS (+ (* (FIX X) UNIT) (FIX (+ (* (- X (FIX X)) UNIT) 0.5))) 10 NIL))
                (%SCALED-DIGITS (%DECIMAL X) PLACES))
            PLACES LEAST))

(DEFUN %FORMAT-FIXED (X AT PS OUT)
  (PROG ((WIDTH (CAR PS)) (PLACES (CADR PS)) TEXT)
        (UNLESS (NUMBERP X) (RETURN (%EMIT-PADDED (%SPELLING X NIL) WIDTH NIL NIL OUT)))
        (WHEN (CADDR PS) (SETQ X (* X (EXPT 10.0 (CADDR PS)))))
        (UNLESS PLACES
          (SETQ PLACES (MAX 1 (%CDR (%DECIMAL X))))
          (WHEN WIDTH
            (LET ((BEFORE (- (LENGTH (%SIGNED X AT (%FIXED-TEXT X PLACES 0))) PLACES)))
              (SETQ PLACES (MAX 0 (MIN PLACES (- WIDTH BEFORE)))))))
        (SETQ TEXT (%FIXED-TEXT X PLACES 1))
        (WHEN (AND WIDTH (EQ (%CAR TEXT) #\0) (> PLACES 0) (> (LENGTH (%SIGNED X AT TEXT)) WIDTH))
          (SETQ TEXT (%CDR TEXT)))
        (SETQ TEXT (%SIGNED X AT TEXT))
        (RETURN (IF (AND WIDTH (CADDDR PS) (> (LENGTH TEXT) WIDTH))
                    (%EMIT-MANY WIDTH (CADDDR PS) OUT)
                    (%EMIT-PADDED TEXT WIDTH (CADDDDR PS) T OUT)))))

(DEFUN %FORMAT-MONEY (X AT PS OUT)
  (%EMIT-PADDED (IF (NUMBERP X)
                    (%SIGNED X AT (%FIXED-TEXT X (OR (CAR PS) 2) (OR (CADR PS) 1)))
                    (%SPELLING X NIL))
                (CADDR PS) (CADDDR PS) T OUT))

(DEFUN %FORMAT-EXPONENTIAL (X AT PS OUT)
  (LET* ((DECIMAL (%DECIMAL X))
         (LATER (1- (LENGTH (%DIGITS (%CAR DECIMAL) 10 NIL))))
         (PLACES (OR (CADR PS) (MAX LATER 1)))
         (POWER (- LATER (%CDR DECIMAL)))
         (MANTISSA (%POINTED (%SCALED-DIGITS (CONS (%CAR DECIMAL) LATER) PLACES) PLACES 1))
         (DIGITS (%DIGITS (ABS POWER) 10 NIL))
         (SCALE (%SIGNED POWER T (%REPEAT (- (OR (CADDR PS) 0) (LENGTH DIGITS)) #\0 DIGITS))))
    (%EMIT-PADDED (%SIGNED X AT (NCONC MANTISSA (CONS #\e SCALE))) (CAR PS) NIL T OUT)))

; As ~F if the point falls among the digits, with blanks where an exponent would be. Otherwise as ~E.
(DEFUN %FORMAT-GENERAL (X AT PS OUT)
  (LET* ((DECIMAL (%DECIMAL X))
         (COUNT (LENGTH (%DIGITS (%CAR DECIMAL) 10 NIL)))
         (BEFORE (IF (ZEROP X) 0 (- COUNT (%CDR DECIMAL))))
         (DIGITS (OR (CADR PS) (MAX COUNT (MIN BEFORE 7))))
         (BLANKS (+ (OR (CADDR PS) 2) 2)))
    (COND ((<= 0 BEFORE DIGITS)
           (%FORMAT-FIXED X AT (LIST (AND (CAR PS) (- (%CAR PS) BLANKS)) (- DIGITS BEFORE)) OUT)
           (%EMIT-MANY BLANKS #\Space OUT))
          (T (%FORMAT-EXPONENTIAL X AT (LIST (CAR PS) DIGITS (CADDR PS)) OUT)))))
