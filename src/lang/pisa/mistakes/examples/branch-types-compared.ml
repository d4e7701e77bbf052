Ifthenelse(Ebool true, Eint 0, Ebool false);;
