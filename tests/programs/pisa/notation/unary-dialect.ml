(* expect: Int 55 *)
let env0 = emptyenv Unbound;;
let sum = Letrec("s", Fun("n", Ifthenelse(IsZero(Den "n"), Eint 0,
            Sum(Den "n", FunCall(Den "s", Diff(Den "n", Eint 1))))),
          FunCall(Den "s", Eint 10));;
eval sum env0;;
