(* expect error: not-a-variable *)
([], ([("k", Eint 1)], [], [Assign(Den "k", Eint 2)]));;
