(* expect error: illegal *)
([], ([], [("x", Newloc(Eint 1))], []));;
