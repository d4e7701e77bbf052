([], ([("x", Newloc(Eint 0))], [], [Call(Proc(["y"], ([], [], [Assign(Den "y", Eint 1)])), [Den "x"])]));;
