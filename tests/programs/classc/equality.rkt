; expect: (false false false . true)

(letC 'f (fun #f #f (voidC))
  (pair-e (eq-e (num 1) (num 1.0))
    (pair-e (eq-e (var 'f) (var 'f))
      (pair-e (eq-e (voidC) (voidC))
        (eq-e (pair-e (num 1) (nul)) (pair-e (num 1) (nul)))))))
