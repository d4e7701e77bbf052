; expect: 3

(call (fun 'f 'f (var 'f)) (num 3))
