(* expect: o = Object 0 *)
(* expect: c = Object 1 *)
([Class("leaf", [], ("Object", []), ([], [], []));
  Class("node", [], ("leaf", []), ([("child", Newloc(New("leaf", [])))], [], []))],
 ([("o", New("node", [])); ("c", Val(Field(Den "o", "child")))], [], []));;
