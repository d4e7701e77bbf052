(* expect: Int 42 *)
Let("x", Newloc(Eint 41), Sum(Val(Den "x"), Eint 1));;
