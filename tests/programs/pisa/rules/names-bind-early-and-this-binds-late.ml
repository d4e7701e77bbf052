(* expect: o = Object 0 *)
(* expect: early = Int 1 *)
(* expect: late = Int 2 *)
([Class("a", [], ("Object", []),
    ([], [("who", Fun([], Eint 1));
          ("byname", Fun([], Appl(Den "who", [])));
          ("bythis", Fun([], Appl(Field(This, "who"), [])))], []));
  Class("b", [], ("a", []), ([], [("who", Fun([], Eint 2))], []))],
 ([("o", New("b", []));
   ("early", Appl(Field(Den "o", "byname"), []));
   ("late", Appl(Field(Den "o", "bythis"), []))], [], []));;
