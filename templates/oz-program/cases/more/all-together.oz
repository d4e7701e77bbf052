{Show {Totals {Keys {FoldR [3 ~1 4 ~1 5] Insert leaf}}}}
