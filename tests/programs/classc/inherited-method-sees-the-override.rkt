; expect: 2010

(letC 'Base
      (classC (voidC) (fun #f #f (voidC)) null
              (list 'price 'double)
              (list (fun #f #f (num 5))
                    (fun #f #f (arith * (num 2) (disp (self) 'price (voidC))))))
      (letC 'Fancy
            (classC (var 'Base) (fun #f #f (voidC)) null
                    (list 'price)
                    (list (fun #f #f (num 1000))))
            (arith + (disp (newC (var 'Fancy)) 'double (voidC))
                     (disp (newC (var 'Base)) 'double (voidC)))))
