(letC 'Jar
      (classC (voidC)
              (fun #f #f (setC (self) 'coins (num 2)))
              (list 'coins)
              (list 'drop)
              (list (fun #f 'n (setC (self) 'coins (arith + (getC (self) 'coins) (var 'n))))))
      (letC 'jar (newC (var 'Jar))
            (seq (disp (var 'jar) 'drop (num 5)) (getC (var 'jar) 'coins))))
