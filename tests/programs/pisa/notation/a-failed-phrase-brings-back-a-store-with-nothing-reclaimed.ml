(* expect: Int 20 *)
(* expect error: not-a-variable *)
let (r, s) = semdv([], emptyenv Unbound, emptystore Undefined);;
let s1 = semc(Block([("t", Newloc(Eint 5))], [], []), r, s);;
let (r, s2) = semdv([("x", Newloc(Eint 1))], r, s1);;
let s = semc(Assign(Eint 0, Eint 0), r, s2);;
sem(Let("a", Newloc(Eint 10), Let("b", Newloc(Eint 20), Val(Den "x"))), r, s);;
