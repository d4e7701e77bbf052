{Show {Keys {FoldR [2 5 2 1] Insert leaf}}}
