(* expect error: type *)
Sum(Den "nobody", Eint 1);;
