(* expect: Int 10 *)
(* expect: Int 1 *)
(* expect: Int 10 *)
let (r, s) = semdv [("x", Newloc(Eint 1))] (emptyenv Unbound) (emptystore Undefined);;
let s' = semcl [Assign(Den "x", Eint 5); Block(([("y", Eint 2)], []), [Assign(Den "x", Prod(Val(Den "x"), Den "y"))])] r s;;
sem (Val(Den "x")) r s';;
sem (Val(Den "x")) r s;;
applystore (s', 0);;
