(* expect error: arity *)
Appl(Fun(["a"; "b"], Den "a"), [Eint 1]);;
