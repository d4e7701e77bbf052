; expect: 55

(letC 'r (ref (num 1))
      (letC 'alias (var 'r)
            (arith + (assign (var 'alias) (num 5))
                     (arith * (num 10) (deref (var 'r))))))
