(* expect error: syntax *)
(* expect message: missing? *)
Sum(Eint 1 Eint 2);;
