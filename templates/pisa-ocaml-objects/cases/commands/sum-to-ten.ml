([],
 ([("n", Newloc(Eint 10)); ("total", Newloc(Eint 0))],
  [],
  [While(Not(Iszero(Val(Den "n"))),
     [Assign(Den "total", Sum(Val(Den "total"), Val(Den "n")));
      Assign(Den "n", Diff(Val(Den "n"), Eint 1))])]));;
