(* expect: <fun> *)
Fun(["x"], Den "x");;
