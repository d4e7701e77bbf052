(* expect: a = Int 9 *)
(* expect: b = Int 9 *)
(* expect: c = Int 1 *)
([], ([("a", Newloc(Eint 1)); ("b", Den "a"); ("c", Newloc(Val(Den "a")))], [],
  [Assign(Den "b", Eint 9)]));;
