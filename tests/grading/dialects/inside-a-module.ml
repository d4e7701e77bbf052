(* Everything in a module, with a store that is a pair and an environment that is a variant. *)
module Interprete = struct
  type exp =
    | Eint of int | Den of string | Sum of exp * exp | Let of string * exp * exp
    | Fun of string * exp | Apply of exp * exp;;

  type dval = Dint of int | Funval of (dval -> store -> dval * store) | Undefined
  and env = Vuoto | Legame of string * dval * env
  and store = (int -> dval) * int

  let emptystore v : store = ((fun _ -> v), 0)
  let rec cerca x = function
    | Vuoto -> raise Not_found
    | Legame (y, v, r) -> if x = y then v else cerca x r

  let rec sem (e : exp) (r : env) (s : store) : dval * store =
    let intero e = match fst (sem e r s) with Dint n -> n | _ -> exit 1 in
    match e with
    | Eint n -> (Dint n, s)
    | Den x -> print_endline ("cerco " ^ x); (cerca x r, s)
    | Sum (a, b) -> (Dint (intero a + intero b), s)
    | Let (x, a, b) -> sem b (Legame (x, fst (sem a r s), r)) s
    | Fun (x, b) -> (Funval (fun v -> sem b (Legame (x, v, r))), s)
    | Apply (f, a) -> (
        match sem f r s with Funval g, s1 -> g (fst (sem a r s1)) s1 | _ -> assert false)
end
