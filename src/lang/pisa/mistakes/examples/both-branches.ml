Ifthenelse(Ebool true, Eint 0, Not(Eint 0));;
