(* expect error: syntax *)
Sum(Eint 1, Eint 2;;
