Appl(Fun(["x"; "x"], Den "x"), [Eint 0; Eint 1]);;
