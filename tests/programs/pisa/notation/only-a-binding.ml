(* expect: Int 42 *)
let e = Prod(Eint 6, Eint 7)
