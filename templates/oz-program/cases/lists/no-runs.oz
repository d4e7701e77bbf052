{Show {Runs nil}}
