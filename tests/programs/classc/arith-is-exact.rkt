; expect: 23/6

(arith + (arith / (num 1) (num 3))
         (arith - (arith * (num 2) (num 2))
                  (arith / (num 1) (num 2))))
