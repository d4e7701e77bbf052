(sllgen:make-define-datatypes
 '((blank (whitespace) skip) (id (letter (arbno letter)) symbol) (int (digit) number))
 '((e (int) lit) (e (id) var) (e ("+" "(" (separated-list e ",") ")") sum)))
(define (run p) (cases e p (lit (n) n)))
(run "+(1, x)")
