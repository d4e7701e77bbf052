; expect error: syntax

(num 1) (num 2)
