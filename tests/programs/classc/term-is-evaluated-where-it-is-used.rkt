; expect: (2 . 11)

(define step (assign (var 'r) (arith + (deref (var 'r)) (num 1))))
(pair-e (letC 'r (ref (num 0)) (seq step step))
        (letC 'r (ref (num 10)) step))
