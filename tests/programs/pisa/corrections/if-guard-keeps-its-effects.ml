(* expect: n = Int 1 *)
(* expect: r = Int 1 *)
([Class("tick", ["c"], ("Object", []),
    ([("seen", Val(Den "c"))], [("get", Fun([], Den "seen"))],
     [Assign(Den "c", Sum(Val(Den "c"), Eint 1))]))],
 ([("n", Newloc(Eint 0));
   ("r", Ifthenelse(Iszero(Appl(Field(New("tick", [Den "n"]), "get"), [])), Val(Den "n"), Eint 99))], [], []));;
