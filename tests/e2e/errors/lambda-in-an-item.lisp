; A LAMBDA in an item may be inlined into the library's function that calls it.
(SEARCH, 1, (LAMBDA, (Y), (MAPLIST, Y, (LAMBDA, (P), (CAR, P)))), NIL, 1)
(MAPLIST, (QUOTE, (A)), (LAMBDA, (P), (CAR, (CAR, P))))
(MAPLIST, (QUOTE, (A)), (LAMBDA, (P), (LIST, (APPEND, (CAR, P), P))))
