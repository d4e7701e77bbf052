{Show {Runs [a a b c c c]}}
