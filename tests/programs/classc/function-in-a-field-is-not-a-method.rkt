; expect error: no-method

(disp (newC (classC (voidC)
                    (fun #f #f (setC (self) 'go (fun #f 'v (var 'v))))
                    (list 'go) null null))
      'go
      (num 1))
