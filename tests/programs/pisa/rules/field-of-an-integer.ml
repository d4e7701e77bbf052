(* expect error: not-an-object *)
([], ([("r", Field(Eint 1, "x"))], [], []));;
