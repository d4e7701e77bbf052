Ifthenelse(Eint 0, Eint 0, Eint 1);;
