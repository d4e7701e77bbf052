Let("x", Den "w", Eint 0);;
