; expect: 4

[let-e 'r (ref (num 3)) (arith '+ (unref (var 'r)) [num 1])]
