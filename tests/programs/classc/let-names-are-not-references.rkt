; expect error: type

(letC 'n (num 1) (assign (var 'n) (num 2)))
