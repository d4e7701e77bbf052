; expect: 2

(define one (num 1))
(define two (arith + one one))
