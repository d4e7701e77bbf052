; expect: 32

(letC 'with-bonus
      (fun #f 'parent
           (fun #f 'bonus
                (classC (var 'parent)
                        (fun #f #f
                             (setC (self) 'score (arith + (getC (self) 'score) (var 'bonus))))
                        null null null)))
      (letC 'Plain (classC (voidC) (fun #f #f (setC (self) 'score (num 2))) '(score) null null)
            (getC (newC (call (call (var 'with-bonus)
                                    (call (call (var 'with-bonus) (var 'Plain)) (num 10)))
                              (num 20)))
                  'score)))
