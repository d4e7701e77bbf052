(* expect error: nonstorable *)
Let("x", Newloc(Fun([], Eint 1)), Eint 0);;
