#lang plai

(define-type Term
  [lit (n number?)]
  [minus (left Term?) (right Term?)]
  [ask]
  [tell (e Term?)])

(define (calc term)
  (type-case Term term
    [lit (n) n]
    [minus (left right) (let* ([a (calc left)] [b (calc right)]) (- a b))]
    [ask () (read)]
    [tell (e) (let ([n (calc e)]) (displayln n) n)]))
