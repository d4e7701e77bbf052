(* expect: order = Int 123 *)
(* expect: o = Object 0 *)
([Class("a", ["log"], ("Object", []), ([], [], [Assign(Den "log", Sum(Prod(Val(Den "log"), Eint 10), Eint 1))]));
  Class("b", ["log"], ("a", ["log"]), ([], [], [Assign(Den "log", Sum(Prod(Val(Den "log"), Eint 10), Eint 2))]));
  Class("c", ["log"], ("b", ["log"]), ([], [], [Assign(Den "log", Sum(Prod(Val(Den "log"), Eint 10), Eint 3))]))],
 ([("order", Newloc(Eint 0)); ("o", New("c", [Den "order"]))], [], []));;
