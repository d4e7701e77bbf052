(* expect: k = Int 2 *)
(* expect: m = Int 4 *)
([Class("c", [], ("Object", []), ([("k", Eint 1)], [], []));
  Class("c", [], ("Object", []), ([("k", Eint 2)], [("m", Eint 3); ("m", Eint 4)], []))],
 ([("k", Field(New("c", []), "k")); ("m", Field(New("c", []), "m"))], [], []));;
