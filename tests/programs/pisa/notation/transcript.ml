(* expect: Int 8 *)
(* expect error: type *)
        OCaml version 4.13.1

# let twice =
    Fun(["n"], Prod(Eint 2, Den "n"));;
val twice : exp = Fun (["n"], Prod (Eint 2, Den "n"))
# eval (Appl(twice, [Ebool true])) (emptyenv Unbound);;
Exception: Failure "it's not an (* integer".
# eval (Appl(twice, [Eint 4])) (emptyenv Unbound);;
- : eval = Int 8
#
