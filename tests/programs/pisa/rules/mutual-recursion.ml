(* expect: r = Bool true *)
([], ([("r", Newloc(Ebool false))],
  [("even", Fun(["n"], Ifthenelse(Iszero(Den "n"), Ebool true, Appl(Den "odd", [Diff(Den "n", Eint 1)]))));
   ("odd", Fun(["n"], Ifthenelse(Iszero(Den "n"), Ebool false, Appl(Den "even", [Diff(Den "n", Eint 1)]))))],
  [Assign(Den "r", Appl(Den "odd", [Eint 101]))]));;
