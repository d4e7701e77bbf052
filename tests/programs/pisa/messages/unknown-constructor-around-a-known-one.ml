(* expect error: syntax *)
(* expect message: no constructor `Edict` *)
Let("d", Edict(Val("key", Eint 1, Empty)), Den "d");;
