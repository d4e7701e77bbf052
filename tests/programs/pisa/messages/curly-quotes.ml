(* expect error: syntax *)
(* expect message: is a curly quote *)
Den “x”;;
