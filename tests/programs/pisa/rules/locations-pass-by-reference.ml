(* expect: a = Int 2 *)
(* expect: b = Int 1 *)
([], ([("a", Newloc(Eint 1)); ("b", Newloc(Eint 2))],
  [("swap", Proc(["p"; "q"], ([("t", Val(Den "p"))], [],
    [Assign(Den "p", Val(Den "q")); Assign(Den "q", Den "t")])))],
  [Call(Den "swap", [Den "a"; Den "b"])]));;
