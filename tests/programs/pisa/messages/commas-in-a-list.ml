(* expect error: syntax *)
(* expect message: separated by `;` *)
Appl(Den "f", [Eint 1, Eint 2]);;
