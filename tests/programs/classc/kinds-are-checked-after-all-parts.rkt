; expect error: unbound

(arith + (voidC) (var 'missing))
