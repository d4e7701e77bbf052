([Class("a", [], ("Object", []), ([], [("x", Eint 0); ("f", Fun([], Den "x"))], [])); Class("b", [], ("a", []), ([("x", Eint 1)], [], []))], ([("y", Appl(Field(New("b", []), "f"), []))], [], []));;
