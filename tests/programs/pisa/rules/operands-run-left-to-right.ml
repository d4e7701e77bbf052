(* expect: n = Int 2 *)
(* expect: r = Int (-1) *)
([Class("tick", ["c"], ("Object", []),
    ([("seen", Val(Den "c"))], [("get", Fun([], Den "seen"))],
     [Assign(Den "c", Sum(Val(Den "c"), Eint 1))]))],
 ([("n", Newloc(Eint 0)); ("r", Diff(Appl(Field(New("tick", [Den "n"]), "get"), []), Appl(Field(New("tick", [Den "n"]), "get"), [])))], [], []));;
