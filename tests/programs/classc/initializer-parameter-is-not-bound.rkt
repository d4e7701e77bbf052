; expect error: unbound

(getC (newC (classC (voidC)
                    (fun #f 'start (setC (self) 'n (var 'start)))
                    (list 'n) null null))
      'n)
