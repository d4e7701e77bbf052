(* expect error: type *)
Eq(Ebool true, Ebool true);;
