(* expect error: type *)
And(Ebool false, Eint 1);;
