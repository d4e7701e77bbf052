; expect error: syntax
; expect message: a variable is written `(var 'n)`

(letC 'n (num 1) n)
