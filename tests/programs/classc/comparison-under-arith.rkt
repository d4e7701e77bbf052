; expect error: syntax
; expect message: one of + - * /

(arith < (num 1) (num 2))
