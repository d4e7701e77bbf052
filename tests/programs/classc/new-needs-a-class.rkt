; expect error: type

(letC 'o (newC (classC (voidC) (fun #f #f (voidC)) null null null))
      (newC (var 'o)))
