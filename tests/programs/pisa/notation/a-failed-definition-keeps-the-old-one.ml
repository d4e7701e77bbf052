(* expect: Int 1 *)
(* expect error: not-a-variable *)
let (r, s) = semdv [("x", Newloc(Eint 1))] (emptyenv Unbound) (emptystore Undefined);;
let s = semcl [Assign(Den "x", Eint 2); Assign(Eint 0, Eint 0)] r s;;
sem (Val(Den "x")) r s;;
