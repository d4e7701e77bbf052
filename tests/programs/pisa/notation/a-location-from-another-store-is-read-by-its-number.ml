(* expect: out = Int 5 *)
let (r, s) = semdv([("x", Newloc(Eint 1))], emptyenv Unbound, emptystore Undefined);;
semprog(([], ([("out", Den "x")], [], [Block([("t", Newloc(Eint 5))], [], [])])),
        r, emptystore Undefined);;
