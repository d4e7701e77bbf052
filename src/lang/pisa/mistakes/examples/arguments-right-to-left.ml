([Class("a", ["y"], ("Object", []), ([], [], [Assign(Den "y", Eint 1)]))], ([("x", Newloc(Eint 0)); ("y", Appl(Fun(["y"; "o"], Den "y"), [Val(Den "x"); New("a", [Den "x"])]))], [], []));;
