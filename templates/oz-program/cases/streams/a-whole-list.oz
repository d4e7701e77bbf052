{Show {Totals [1 2 3]}}
