; expect flags: --max-nesting 1
; expect: 5

(seq (num 1) (seq (num 2) (seq (num 3) (seq (num 4) (num 5)))))
