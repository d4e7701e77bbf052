; expect error: syntax
; expect message: a number is written `(num 3)`

(arith + 1 (num 2))
