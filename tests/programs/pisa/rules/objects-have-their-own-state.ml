(* expect: a = Object 0 *)
(* expect: b = Object 1 *)
(* expect: same = Object 0 *)
(* expect: x = Int 2 *)
(* expect: y = Int 10 *)
([Class("counter", ["start"], ("Object", []),
    ([("n", Newloc(Den "start")); ("step", Eint 1)],
     [("get", Fun([], Val(Den "n")));
      ("inc", Proc([], ([], [], [Assign(Den "n", Sum(Val(Den "n"), Den "step"))])))], []))],
 ([("a", New("counter", [Eint 0])); ("b", New("counter", [Eint 10])); ("same", Den "a");
   ("x", Newloc(Eint 0)); ("y", Newloc(Eint 0))], [],
  [Call(Field(Den "a", "inc"), []); Call(Field(Den "same", "inc"), []);
   Assign(Den "x", Appl(Field(Den "a", "get"), []));
   Assign(Den "y", Val(Field(Den "b", "n")))]));;
