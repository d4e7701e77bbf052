; expect: 15

(letC 'Tally
      (classC (voidC)
              (fun #f #f (setC (self) 'n (num 3)))
              (list 'n)
              (list 'add)
              (list (fun #f 'k
                         (setC (self) 'n (arith + (getC (self) 'n) (var 'k))))))
      (letC 't (newC (var 'Tally))
            (seq (disp (var 't) 'add (num 5))
                 (disp (var 't) 'add (num 7)))))
