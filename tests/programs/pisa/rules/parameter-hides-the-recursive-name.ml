(* expect: Int 7 *)
Appl(Rec("f", Fun(["f"], Den "f")), [Eint 7]);;
