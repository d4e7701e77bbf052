([Class("a", ["y"], ("Object", []), ([], [], [Assign(Den "y", Eint 1)]))], ([("x", Newloc(Eint 0)); ("y", Ifthenelse(Let("o", New("a", [Den "x"]), Ebool false), Eint 0, Eint 0))], [], []));;
