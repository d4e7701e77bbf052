(* expect: Int 1 *)
(* expect: Int 2 *)
let first : evT env = fun (x : ide) -> Unbound
let second _ = Unbound;;
eval (Eint 1) first;;
eval (Den "x") (bind second "x" (Int 2));;
