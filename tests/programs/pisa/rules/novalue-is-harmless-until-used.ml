(* expect: Int 1 *)
Let("x", Den "nobody", Eint 1);;
