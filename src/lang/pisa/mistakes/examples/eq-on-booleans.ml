Eq(Ebool false, Ebool false);;
