; expect: 212

(letC 'count (ref (num 0))
      (letC 'K
            (classC (voidC)
                    (fun #f #f
                         (setC (self) 'id
                               (assign (var 'count) (arith + (deref (var 'count)) (num 1)))))
                    (list 'id)
                    (list 'scaled 'outer)
                    (list (fun #f 'v
                               (arith + (arith * (num 100) (getC (self) 'id)) (var 'v)))
                          (fun #f 'cls
                               (arith + (disp (newC (var 'cls)) 'scaled
                                              (arith + (deref (var 'count))
                                                       (arith * (num 9) (getC (self) 'id))))
                                        (getC (self) 'id)))))
            (disp (newC (var 'K)) 'outer (var 'K))))
