; expect error: arity

(classC (voidC) (fun #f #f (voidC)) null '(m) null)
