(* expect: r = Novalue *)
([Class("counter", ["start"], ("Object", []),
    ([("n", Newloc(Den "start")); ("step", Eint 1)],
     [("get", Fun([], Val(Den "n")));
      ("inc", Proc([], ([], [], [Assign(Den "n", Sum(Val(Den "n"), Den "step"))])))], []))],
 ([("r", Field(New("counter", [Eint 4]), "start"))], [], []));;
