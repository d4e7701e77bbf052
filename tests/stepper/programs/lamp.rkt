(define lamp
  (classC (voidC) (fun #f #f (setC (self) 'power (ref (num 20))))
          '(power) '() '()))
(define dimmer
  (classC lamp (fun #f #f (setC (self) 'level (num 1)))
          '(level) '(draw)
          (list (fun #f 'n (arith * (var 'n) (deref (getC (self) 'power)))))))
(letC 'desk (newC dimmer)
  (seq (newC lamp)
       (disp (var 'desk) 'draw (num 3))))
