(* expect: n = Int 2 *)
(* expect: r = Int 10 *)
([Class("tick", ["c"], ("Object", []),
    ([("seen", Val(Den "c"))], [("get", Fun([], Den "seen"))],
     [Assign(Den "c", Sum(Val(Den "c"), Eint 1))]))],
 ([("n", Newloc(Eint 0));
   ("r", Appl(Let("k", Appl(Field(New("tick", [Den "n"]), "get"), []),
                Fun(["a"], Sum(Prod(Den "k", Eint 10), Den "a"))),
              [Appl(Field(New("tick", [Den "n"]), "get"), [])]))], [], []));;
