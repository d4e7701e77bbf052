(* expect: x = Int 1 *)
(* expect: y = Int 6 *)
([], ([("x", Newloc(Eint 1)); ("y", Newloc(Eint 0))], [],
  [Block([("x", Newloc(Eint 5))], [], [Assign(Den "x", Eint 6); Assign(Den "y", Val(Den "x"))])]));;
