(* expect: Int 2 *)
(* expect error: syntax *)
(* expect message: no constructor `Estring` *)
eval (Sum(Estring "a", Eint 1)) (emptyenv Unbound);;
Eint 2;;
