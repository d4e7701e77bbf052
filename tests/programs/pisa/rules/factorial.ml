(* expect: Int 2432902008176640000 *)
Let("fact", Rec("fact", Fun(["n"],
    Ifthenelse(Iszero(Den "n"), Eint 1,
      Prod(Den "n", Appl(Den "fact", [Diff(Den "n", Eint 1)]))))),
  Appl(Den "fact", [Eint 20]));;
