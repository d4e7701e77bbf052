; expect: 4

(getC (newC (classC (classC (voidC) (fun #f #f (setC (self) 'n (num 4))) '(n) null null)
                    (fun #f #f (voidC)) '(n) null null))
      'n)
