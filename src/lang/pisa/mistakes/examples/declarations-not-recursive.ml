([], ([("x", Newloc(Eint 0))], [("f", Fun([], Den "y")); ("y", Eint 1)], [Assign(Den "x", Appl(Den "f", []))]));;
