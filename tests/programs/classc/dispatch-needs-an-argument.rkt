; expect error: syntax

(disp (newC (classC (voidC) (fun #f #f (voidC))
                    null (list 'm) (list (fun #f #f (num 1)))))
      'm)
