(* expect: r = Int 299 *)
([Class("pair", ["a"; "b"], ("Object", []), ([("diff", Diff(Den "a", Den "b"))], [], []));
  Class("flipped", ["p"; "q"; "z"], ("pair", ["z"; "p"]), ([], [], []))],
 ([("r", Field(New("flipped", [Eint 1; Eint 20; Eint 300]), "diff"))], [], []));;
