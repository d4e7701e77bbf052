; expect error: syntax
; expect message: this one is still open

(seq (num 1] (num 2))
