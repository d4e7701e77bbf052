([Class("a", [], ("Object", []), ([("x", Newloc(Eint 0))], [], []))], ([("o", New("a", [])); ("u", Den "o"); ("x", Field(Den "o", "x"))], [], [Assign(Field(Den "u", "x"), Eint 1)]));;
