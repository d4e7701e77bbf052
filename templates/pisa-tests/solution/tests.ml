(* test: a function keeps the environment where it was written *)
Let("x", Eint 1, Let("f", Fun([], Den "x"), Let("x", Eint 2, Appl(Den "f", []))));;
(* expect: Int 1 *)

(* test: a recursive function sees itself *)
Appl(
  Rec("f", Fun(["n"], Ifthenelse(Iszero(Den "n"), Eint 7, Appl(Den "f", [Eint 0])))),
  [Eint 1]);;
(* expect: Int 7 *)

(* test: one argument too many *)
Appl(Fun(["x"], Den "x"), [Eint 1; Eint 2]);;
(* expect: error *)

(* test: the other branch does not run *)
Ifthenelse(Ebool true, Eint 4, Minus(Ebool true));;
(* expect: Int 4 *)

(* test: a variable is passed by reference *)
([],
 ([("v", Newloc(Eint 0))],
  [("set", Proc(["x"], ([], [], [Assign(Den "x", Eint 9)])))],
  [Call(Den "set", [Den "v"])]));;
(* expect: v = Int 9 *)

(* test: each object has its own variables *)
([Class("cell", ["n"], ("Object", []), ([("v", Newloc(Den "n"))], [], []))],
 ([("first", Field(New("cell", [Eint 1]), "v")); ("second", Field(New("cell", [Eint 2]), "v"))],
  [], []));;
(* expect: first = Int 1 *)
(* expect: second = Int 2 *)

(* test: This is the whole object *)
([Class("a", [], ("Object", []), ([("k", Eint 1)], [("get", Fun([], Field(This, "k")))], []));
  Class("b", [], ("a", []), ([("k", Eint 2)], [], []))],
 ([("got", Appl(Field(New("b", []), "get"), []))], [], []));;
(* expect: got = Int 2 *)

(* test: a subclass's member replaces the inherited one *)
([Class("a", [], ("Object", []), ([("k", Eint 5)], [], []));
  Class("b", [], ("a", []), ([("k", Eint 6)], [], []))],
 ([("k", Field(New("b", []), "k"))], [], []));;
(* expect: k = Int 6 *)
