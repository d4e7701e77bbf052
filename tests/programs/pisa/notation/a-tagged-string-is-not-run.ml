let note = {x| first;; Eint 1;; |} Eint 2;; |x};;
Let({x|k|x}, Eint 3, Den "k");;
(* expect: Int 3 *)
