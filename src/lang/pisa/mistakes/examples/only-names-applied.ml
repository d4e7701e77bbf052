Appl(Fun(["x"], Den "x"), [Eint 0]);;
