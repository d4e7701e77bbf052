(* expect: Novalue *)
Den "nobody";;
