; expect error: no-field

(setC (newC (classC (voidC) (fun #f #f (voidC)) (list 'a) null null))
      'b
      (num 1))
