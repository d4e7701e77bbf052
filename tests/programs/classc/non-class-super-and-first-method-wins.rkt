; expect: 12

(letC 'o (newC (classC (num 7)
                       (fun #f #f (setC (self) 'm (num 10)))
                       (list 'm)
                       (list 'm 'm)
                       (list (fun #f #f (num 2))
                             (fun #f #f (num 3)))))
      (arith + (getC (var 'o) 'm)
               (disp (var 'o) 'm (voidC))))
