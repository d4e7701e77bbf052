(* expect: Int 6 *)
(* expect: Int (-30) *)
(* expect: Int (-60) *)
let three = Eint 3;;
let double = Fun(["x"], Sum(Den "x", Den("x")))
let call : exp = Appl(double, [three;]);;
let three = Eint(-30);; (* call keeps the old (* nested comment *) three *)
let rho = emptyenv Unbound;;
sem (call, rho, emptystore Undefined, emptyheap());;
sem three rho (emptystore Undefined);;
let r' = sem (Appl(double, [three]), rho);;
