(* expect error: illegal *)
Sum(Newloc(Eint 1), Eint 1);;
