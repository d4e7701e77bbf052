(* expect error: syntax *)
(* expect message: nothing to run *)
let rec loop n = loop n;;
