; expect: 91

(letC 'Box (classC (voidC) (fun #f #f (setC (self) 'v (num 1))) '(v) '() '())
      (letC 'p (newC (var 'Box))
            (letC 'q (newC (var 'Box))
                  (letC 'alias (var 'p)
                        (seq (setC (var 'alias) 'v (num 9))
                             (arith + (arith * (num 10) (getC (var 'p) 'v))
                                      (getC (var 'q) 'v)))))))
