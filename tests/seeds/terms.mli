type op = Plus | Times
and exp = Eint of int | Den of string | Bin of op * exp * exp | Fun of { x : string; e : exp list }
let one = Bin (Plus, Eint (-1), Den "x");; Sum (Eint 1, Eint 2)
