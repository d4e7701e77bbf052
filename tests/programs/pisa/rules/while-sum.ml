(* expect: n = Int 0 *)
(* expect: s = Int 55 *)
([], ([("n", Newloc(Eint 10)); ("s", Newloc(Eint 0))], [],
  [While(Not(Iszero(Val(Den "n"))),
    [Assign(Den "s", Sum(Val(Den "s"), Val(Den "n")));
     Assign(Den "n", Diff(Val(Den "n"), Eint 1))])]));;
