; expect error: uninitialized

(getC (newC (classC (voidC) (fun #f #f (voidC)) '(n) null null)) 'n)
