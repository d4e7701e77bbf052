(* expect: Int (-8) *)
Diff(Prod(Eint 6, Eint 7), Minus(Eint (-50)));;
