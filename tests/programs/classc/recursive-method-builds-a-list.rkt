; expect: (3 2 1 true false)

(let-e 'o (newC (classC (voidC) (fun #f #f (voidC)) null
                        (list 'down)
                        (list (fun #f 'n
                                   (if-e (eq-e (var 'n) (num 0))
                                         (pair-e (isnul (snd (pair-e (num 0) (nul))))
                                                 (pair-e (fst (pair-e (bool #f) (nul))) (nul)))
                                         (pair-e (var 'n)
                                                 (disp (self) 'down
                                                       (arith - (var 'n) (num 1)))))))))
       (disp (var 'o) 'down (num 3)))
