(* expect: r = Int 2 *)
([Class("counter", ["start"], ("Object", []),
    ([("n", Newloc(Den "start")); ("step", Eint 1)],
     [("get", Fun([], Val(Den "n")));
      ("inc", Proc([], ([], [], [Assign(Den "n", Sum(Val(Den "n"), Den "step"))])))], []))],
 ([("r", Sum(Field(New("counter", [Eint 0]), "step"), Eint 1))], [], []));;
