; expect: 2

(letC 'K
      (classC (voidC)
              (fun #f #f (setC (self) 'id (num 1)))
              (list 'id)
              (list 'reader 'run)
              (list (fun #f #f (fun #f #f (getC (self) 'id)))
                    (fun #f 'f (call (var 'f) (voidC)))))
      (letC 'maker (newC (var 'K))
            (letC 'runner (newC (var 'K))
                  (seq (setC (var 'runner) 'id (num 2))
                       (disp (var 'runner) 'run
                             (disp (var 'maker) 'reader (voidC)))))))
