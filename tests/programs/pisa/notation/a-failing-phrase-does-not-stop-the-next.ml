(* expect: Int 2 *)
(* expect error: type *)
eval (Sum(Eint 1, Ebool true)) (emptyenv Unbound);;
eval (Eint 2) (emptyenv Unbound);;
