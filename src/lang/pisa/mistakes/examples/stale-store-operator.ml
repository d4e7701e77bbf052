([Class("a", ["y"], ("Object", []), ([], [], [Assign(Den "y", Eint 1)]))], ([("x", Newloc(Eint 0)); ("y", Appl(Let("o", New("a", [Den "x"]), Fun([], Eint 0)), []))], [], []));;
