; expect error: syntax
; expect message: curly quote

(var ’n)
