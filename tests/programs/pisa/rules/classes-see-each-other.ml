(* expect: o = Object 1 *)
(* expect: r = Int 7 *)
([Class("early", [], ("late", []), ([], [("make", Fun([], New("late", [])))], []));
  Class("late", [], ("Object", []), ([("k", Eint 7)], [], []))],
 ([("o", Appl(Field(New("early", []), "make"), [])); ("r", Field(Den "o", "k"))], [], []));;
