([],
 ([("a", Newloc(Eint 1)); ("b", Newloc(Eint 2))],
  [("swap",
    Proc(["x"; "y"],
      ([("kept", Val(Den "x"))],
       [],
       [Assign(Den "x", Val(Den "y")); Assign(Den "y", Den "kept")])))],
  [Call(Den "swap", [Den "a"; Den "b"])]));;
