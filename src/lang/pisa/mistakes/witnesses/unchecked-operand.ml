Not(Eint 0);;
