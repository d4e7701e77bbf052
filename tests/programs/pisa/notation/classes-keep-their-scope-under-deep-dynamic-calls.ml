(* expect flags: --mistake dynamic-scope *)
(* expect: Int 7 *)
let r = semclasslist([Class("a", [], ("Object", []), ([("v", Eint 7)], [], []))], emptyenv Unbound);;
let r = semclasslist([Class("b", [], ("a", []), ([], [], []))], r);;
sem(Appl(Rec("f", Fun(["a"],
           Ifthenelse(Iszero(Den "a"), Field(New("b", []), "v"),
                      Appl(Den "f", [Diff(Den "a", Eint 1)])))),
         [Eint 70]), r);;
