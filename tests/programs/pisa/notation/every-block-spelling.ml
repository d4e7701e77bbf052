(* expect: x = Int 5 *)
let add = Assign(Den "x", Sum(Val(Den "x"), Eint 1))
let spread = Proc([], [], [], [add])
let paired = Proc([], (([], []), [add]))
let short = Proc([], [], [add]);;
([], ([("x", Newloc(Eint 0))], ["p", spread; "q", paired; "r", short;],
  Block([], [add]) :: [Block(([], [], [add]))] @ [Call(Den "p", []); Call(Den "q", []); Call(Den "r", [])]));;
