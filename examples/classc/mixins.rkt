; Classes are values, so a function can take one and give a subclass of it.
; Initializers run from the oldest class down, so the order of the mixins counts.

(define size (getC (self) 'size))

(define base
  (classC (voidC) (fun #f #f (setC (self) 'size (num 5))) '(size) null null))

(define doubled
  (fun #f 'parent
    (classC (var 'parent)
            (fun #f #f (setC (self) 'size (arith * (num 2) size)))
            null null null)))

(define padded
  (fun #f 'parent
    (classC (var 'parent)
            (fun #f #f (setC (self) 'size (arith + (num 3) size)))
            null null null)))

(pair-e (getC (newC base) 'size)
  (pair-e (getC (newC (call doubled base)) 'size)
    (pair-e (getC (newC (call padded (call doubled base))) 'size)
      (nul))))

; expect: (5 10 13)
