; expect: 120

(call (fun 'fact 'n
           (if-e (comp '<= (var 'n) (num 0))
                 (num 1)
                 (arith '* (var 'n)
                           (call (var 'fact) (arith '- (var 'n) (num 1))))))
      (num 5))
