(* expect: Int 1 *)
Let("x", Eint 1,
  Let("f", Fun([], Den "x"),
    Let("x", Eint 2, Appl(Den "f", []))));;
