([Class("a", ["y"], ("Object", []), ([], [], [Assign(Den "y", Eint 1)]))], ([("x", Newloc(Eint 0))], [], [Assign(Newloc(Eint 0), New("a", [Den "x"]))]));;
