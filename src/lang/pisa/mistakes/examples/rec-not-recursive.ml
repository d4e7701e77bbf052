Appl(Rec("f", Fun(["x"], Den "f")), [Eint 0]);;
