(* expect: n = Int 6 *)
(* expect: r = Int 5 *)
([Class("tick", ["c"], ("Object", []),
    ([("seen", Val(Den "c"))], [("get", Fun([], Den "seen"))],
     [Assign(Den "c", Sum(Val(Den "c"), Eint 1))]))],
 ([("n", Newloc(Eint 5)); ("r", Newloc(Eint 0))], [],
  [Assign(Den "r", Appl(Field(New("tick", [Den "n"]), "get"), []))]));;
