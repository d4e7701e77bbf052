Appl(Rec("f", Fun(["f"], Den "f")), [Eint 0]);;
