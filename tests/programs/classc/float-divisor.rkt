; expect error: division-by-zero

(arith / (num 1) (num 0.0))
