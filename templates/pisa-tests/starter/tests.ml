(* Write at least eight tests. A comment that begins with the word "test" and a colon starts one.
   After its program, say in comments what it prints, a line to each.
   To check your work: denota try . starter/tests.ml *)

(* test: a sum *)
Sum(Eint 1, Eint 2);;
(* expect: Int 3 *)

(* test: a sum of the wrong things *)
Sum(Eint 1, Ebool true);;
(* expect: error *)
