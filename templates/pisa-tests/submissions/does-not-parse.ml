Sum(Eint 1, Eint 2;;
(* expect: Int 3 *)
