(* expect: r = Novalue *)
([Class("a", [], ("Object", []), ([("k", Eint 1); ("peek", Field(This, "k"))], [], []))],
 ([("r", Field(New("a", []), "peek"))], [], []));;
