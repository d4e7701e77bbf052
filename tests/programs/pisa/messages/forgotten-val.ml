(* expect error: nonexpressible *)
(* expect message: `Val(Den "n")` gives its content *)
(* expect message: rule *)
Let("n", Newloc(Eint 1), Sum(Den "n", Eint 1));;
