(* The lecture's notation, as typed at OCaml's toplevel. Environments, stores and
   heaps are values, so an old store can be used again. *)

let lamp =
  Class("lamp", [], ("Object", []),
    ([("lit", Newloc(Ebool false))],
     [("toggle", Proc([], ([], [], [Assign(Den "lit", Not(Val(Den "lit")))])))],
     []));;

let classes = semclasslist([lamp], emptyenv Unbound);;
let (r, before, h) =
  semdv([("desk", New("lamp", []))], classes, emptystore Undefined, emptyheap());;
let (after, h) = semc(Call(Field(Den "desk", "toggle"), []), r, before, h);;

let is_lit = Val(Field(Den "desk", "lit"));;
sem(is_lit, r, after, h);;     (* expect: Bool true *)
sem(is_lit, r, before, h);;    (* expect: Bool false *)
