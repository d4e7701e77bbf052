([Class("base", [], ("Object", []),
    ([],
     [("size", Fun([], Eint 1));
      ("early", Fun([], Appl(Den "size", [])));
      ("late", Fun([], Appl(Field(This, "size"), [])))],
     []));
  Class("big", [], ("base", []), ([], [("size", Fun([], Eint 2))], []))],
 ([("o", New("big", []));
   ("early", Appl(Field(Den "o", "early"), []));
   ("late", Appl(Field(Den "o", "late"), []))],
  [],
  []));;
