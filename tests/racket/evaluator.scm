(define globals (list (cons 'x (vector 10))))

(define (cell name)
  (cdr (assq name globals)))

(define (eval-program pgm)
  (cases program pgm
    (a-program (body) (value body))))

(define (value exp)
  (cases expression exp
    (lit-exp (n) n)
    (var-exp (name) (vector-ref (cell name) 0))
    (sum-exp (a b) (+ (value a) (value b)))
    (set-exp (name rhs) (vector-set! (cell name) 0 (value rhs)))
    (begin-exp (a b) (value a) (value b))))
