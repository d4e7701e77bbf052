([Class("a", ["x"], ("Object", []), ([], [], []))], ([("y", Field(New("a", [Eint 0]), "x"))], [], []));;
