([Class("a", ["x"], ("Object", []), ([("y", Den "x")], [], [])); Class("b", ["x"; "z"], ("a", ["z"]), ([], [], []))], ([("y", Field(New("b", [Eint 0; Eint 1]), "y"))], [], []));;
