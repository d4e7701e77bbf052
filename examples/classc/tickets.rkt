; A class keeps the environment in which it was made, so all its instances can
; share one reference while each has its own field.

(letC 'issued (ref (num 0))
  (letC 'Ticket
    (classC (voidC)
            (fun #f #f
              (setC (self) 'number
                (assign (var 'issued) (arith + (deref (var 'issued)) (num 1)))))
            '(number)
            '(share)
            (list (fun #f #f (arith / (getC (self) 'number) (deref (var 'issued))))))
    (letC 'first (newC (var 'Ticket))
      (seq (newC (var 'Ticket))
           (disp (var 'first) 'share (voidC))))))

; expect: 1/2
