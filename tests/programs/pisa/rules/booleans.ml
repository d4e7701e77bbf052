(* expect: Bool true *)
Or(And(Ebool true, Not(Iszero(Eint 0))), Eq(Eint 2, Sum(Eint 1, Eint 1)));;
