(* expect error: nonexpressible *)
Let("x", Newloc(Eint 1), Sum(Den "x", Eint 1));;
