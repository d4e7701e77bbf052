(* expect: o = Object 0 *)
(* expect: r = Object 0 *)
([Class("counter", ["start"], ("Object", []),
    ([("n", Newloc(Den "start")); ("step", Eint 1)],
     [("get", Fun([], Val(Den "n")));
      ("inc", Proc([], ([], [], [Assign(Den "n", Sum(Val(Den "n"), Den "step"))])))], []))],
 ([("o", New("counter", [Eint 4])); ("r", Field(Den "o", "this"))], [], []));;
