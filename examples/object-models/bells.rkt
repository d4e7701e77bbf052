(letC 'bell
  (classC (voidC)
          (fun #f #f (setC (self) 'pitch (num 1)))
          '(pitch)
          '(tone ring)
          (list (fun #f #f (getC (self) 'pitch))
                (fun #f #f (arith * (num 10) (disp (self) 'tone (voidC))))))
  (letC 'chime
    (classC (var 'bell)
            (fun #f #f (setC (self) 'pitch (num 2)))
            '(pitch)
            null
            null)
    (disp (newC (var 'chime)) 'ring (voidC))))

; expect: 20
