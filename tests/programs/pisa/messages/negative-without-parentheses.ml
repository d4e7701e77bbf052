(* expect error: syntax *)
(* expect message: `Eint (-3)` *)
Eint -3;;
