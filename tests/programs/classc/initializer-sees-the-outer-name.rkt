; expect: (7 . 8)

(letC 'n (num 7)
  (letC 'f (fun #f 'n (setC (self) 'k (var 'n)))
    (letC 'o (newC (classC (voidC) (var 'f) '(k) '(m) (list (var 'f))))
      (pair-e (getC (var 'o) 'k) (disp (var 'o) 'm (num 8))))))
