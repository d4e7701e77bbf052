(struct lit (n)) (struct add (a b))
(define (run t) (match t [(lit n) (+ n 0)] [(add a b) (+ (run a) (run b))]))
(run (add (lit 1) (lit #\a))) #;(dotted 1.5 "s")
