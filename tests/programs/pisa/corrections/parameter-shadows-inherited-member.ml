(* expect: o = Object 0 *)
(* expect: seen = Int 2 *)
(* expect: hidden = Novalue *)
([Class("a", [], ("Object", []), ([("x", Eint 1)], [], []));
  Class("b", ["x"], ("a", []), ([("seen", Den "x")], [], []))],
 ([("o", New("b", [Eint 2])); ("seen", Field(Den "o", "seen")); ("hidden", Field(Den "o", "x"))], [], []));;
