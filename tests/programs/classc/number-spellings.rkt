; expect: (-7/2 2.5 100.0 . void)

(pair-e (num -14/4) (pair-e (arith * (num 2) (num 1.25)) (pair-e (num 1e2) (voidC))))
