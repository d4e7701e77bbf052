; expect: 8

(letC 'Base
      (classC (voidC)
              (fun #f #f (setC (self) 'size (disp (self) 'initial (voidC))))
              (list 'size) (list 'initial) (list (fun #f #f (num 1))))
      (getC (newC (classC (var 'Base) (fun #f #f (voidC))
                          null (list 'initial) (list (fun #f #f (num 8)))))
            'size))
