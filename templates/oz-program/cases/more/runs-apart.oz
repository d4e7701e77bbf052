{Show {Runs [a b a a f(1) f(1)]}}
