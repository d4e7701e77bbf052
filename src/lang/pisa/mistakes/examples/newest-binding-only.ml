Let("x", Eint 0, Let("y", Eint 0, Den "x"));;
