(* expect: make = <fun> *)
(* expect: r = Int 3 *)
([Class("counter", ["start"], ("Object", []),
    ([("n", Newloc(Den "start")); ("step", Eint 1)],
     [("get", Fun([], Val(Den "n")));
      ("inc", Proc([], ([], [], [Assign(Den "n", Sum(Val(Den "n"), Den "step"))])))], []))],
 ([("make", Fun(["c"], New("c", [Eint 3])));
   ("r", Appl(Field(Appl(Den "make", [Den "counter"]), "get"), []))], [], []));;
