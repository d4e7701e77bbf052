(* expect: Int (-4611686018427387904) *)
Minus(Sum(Eint 4611686018427387903, Eint 1));;
