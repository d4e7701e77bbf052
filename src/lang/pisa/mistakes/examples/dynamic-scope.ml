Let("x", Eint 0, Let("f", Fun(["y"], Den "x"), Let("x", Eint 1, Appl(Den "f", [Eint 0]))));;
