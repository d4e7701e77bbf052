(* expect error: type *)
Ifthenelse(Eint 1, Eint 2, Eint 3);;
