([Class("a", [], ("Object", []), ([("x", Eint 0)], [], [])); Class("b", ["x"], ("a", []), ([("y", Den "x")], [], []))], ([("y", Field(New("b", [Eint 1]), "y"))], [], []));;
