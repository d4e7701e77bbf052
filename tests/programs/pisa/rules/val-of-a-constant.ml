(* expect error: not-a-variable *)
Let("x", Eint 1, Val(Den "x"));;
