([Class("a", ["y"], ("Object", []), ([], [], [Assign(Den "y", Eint 1)]))], ([("x", Newloc(Eint 0))], [], [While(Let("o", New("a", [Den "x"]), Ebool false), [])]));;
