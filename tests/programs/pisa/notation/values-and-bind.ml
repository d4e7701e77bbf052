(* expect: Int 14 *)
(* expect: Int 14 *)
(* expect: Int (-1) *)
let n = 4 and name = "k";;
let env : dval env = bind(emptyenv Unbound, name, Dint 10);;
let v = eval (Sum(Den name, Eint n)) env;;
applyenv (bind env "v" v) "v";;
eval (Den "z") [("z", Int (-1))];;
