And(Ebool false, Eint 0);;
