([Class("a", ["y"], ("Object", []), ([], [], [Assign(Den "y", Eint 1)]))], ([("x", Newloc(Eint 0)); ("y", Sum(Val(Den "x"), Let("o", New("a", [Den "x"]), Eint 0)))], [], []));;
