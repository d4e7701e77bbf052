(* expect error: cyclic-inheritance *)
([Class("a", [], ("b", []), ([], [], [])); Class("b", [], ("a", []), ([], [], []))],
 ([("o", New("a", []))], [], []));;
