(* No type of values: results are expressions, and the interpreter comes out of a functor. *)
type exp =
  | Eint of int | Den of string | Sum of exp * exp | Let of string * exp * exp
  | Fun of string * exp | FunCall of exp * exp
  | Closure of exp * (string * exp) list

module Make () = struct
  let rec eval e env =
    match e with
    | Eint _ | Closure _ -> e
    | Den x -> List.assoc x env
    | Fun _ -> Closure (e, env)
    | Let (x, a, body) -> eval (FunCall (Fun (x, body), a)) env
    | Sum (a, b) -> (
        match (eval a env, eval b env) with Eint x, Eint y -> Eint (x + y) | _ -> raise Exit)
    | FunCall (f, a) -> (
        match eval f env with
        | Closure (Fun (x, body), home) -> eval body ((x, eval a env) :: home)
        | _ -> raise Exit)
end

include Make ()
