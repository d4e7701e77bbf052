(* expect: n = Int 4 *)
(* expect: turns = Int 3 *)
([Class("tick", ["c"], ("Object", []),
    ([("seen", Val(Den "c"))], [("get", Fun([], Den "seen"))],
     [Assign(Den "c", Sum(Val(Den "c"), Eint 1))]))],
 ([("n", Newloc(Eint 0)); ("turns", Newloc(Eint 0))], [],
  [While(Not(Eq(Appl(Field(New("tick", [Den "n"]), "get"), []), Eint 3)),
    [Assign(Den "turns", Sum(Val(Den "turns"), Eint 1))])]));;
