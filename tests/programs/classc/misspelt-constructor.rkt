; expect error: syntax
; expect message: did you mean `letC`?

(letc 'n (num 1) (var 'n))
