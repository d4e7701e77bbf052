([Class("a", ["y"], ("Object", []), ([("x", Newloc(Den "y"))], [], []))], ([("x", Field(New("a", [Eint 0]), "x")); ("o", New("a", [Eint 1]))], [], []));;
