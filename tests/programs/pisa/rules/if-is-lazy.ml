(* expect: Int 1 *)
Ifthenelse(Ebool true, Eint 1, Sum(Ebool true, Eint 1));;
