([Class("counter", ["start"], ("Object", []),
    ([("n", Newloc(Den "start"))],
     [("tick", Proc([], ([], [], [Assign(Den "n", Sum(Val(Den "n"), Eint 1))])))],
     []))],
 ([("a", New("counter", [Eint 0]));
   ("b", New("counter", [Eint 10]));
   ("of_a", Field(Den "a", "n"));
   ("of_b", Field(Den "b", "n"))],
  [],
  [Call(Field(Den "a", "tick"), []); Call(Field(Den "a", "tick"), [])]));;
