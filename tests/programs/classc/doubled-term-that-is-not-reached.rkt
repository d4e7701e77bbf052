; expect flags: --max-source-bytes 2000
; expect: 16

(define a0 (num 1))
(define a1 (arith + a0 a0))
(define a2 (arith + a1 a1))
(define a3 (arith + a2 a2))
(define a4 (arith + a3 a3))
(define a5 (arith + a4 a4))
(define a6 (arith + a5 a5))
(define a7 (arith + a6 a6))
(define a8 (arith + a7 a7))
(define a9 (arith + a8 a8))
(define a10 (arith + a9 a9))
(define a11 (arith + a10 a10))
(define a12 (arith + a11 a11))
(if-e (bool #t) a4 a12)
