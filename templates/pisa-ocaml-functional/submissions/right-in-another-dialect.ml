(* Other spellings, one parameter to a function, and a list for the environment. *)

type exp =
  | CstInt of int
  | CstTrue
  | CstFalse
  | Den of string
  | Sum of exp * exp
  | Sub of exp * exp
  | Times of exp * exp
  | Neg of exp
  | Eq of exp * exp
  | IsZero of exp
  | And of exp * exp
  | Or of exp * exp
  | Not of exp
  | IfThenElse of exp * exp * exp
  | Let of string * exp * exp
  | Fun of string * exp
  | Letrec of string * string * exp * exp
  | Apply of exp * exp

type evT = Num of int | Truth of bool | FunVal of (evT -> evT)

exception Wrong of string

let rec sem (e, env) =
  let num e = match sem (e, env) with Num n -> n | _ -> raise (Wrong "number") in
  let truth e = match sem (e, env) with Truth b -> b | _ -> raise (Wrong "truth") in
  match e with
  | CstInt n -> Num n
  | CstTrue -> Truth true
  | CstFalse -> Truth false
  | Den x -> List.assoc x env
  | Sum (a, b) -> Num (num a + num b)
  | Sub (a, b) -> Num (num a - num b)
  | Times (a, b) -> Num (num a * num b)
  | Neg a -> Num (-num a)
  | Eq (a, b) -> Truth (num a = num b)
  | IsZero a -> Truth (num a = 0)
  | And (a, b) -> Truth (truth a && truth b)
  | Or (a, b) -> Truth (truth a || truth b)
  | Not a -> Truth (not (truth a))
  | IfThenElse (guard, a, b) -> sem ((if truth guard then a else b), env)
  | Let (x, a, body) -> sem (body, (x, sem (a, env)) :: env)
  | Fun (x, body) -> FunVal (fun v -> sem (body, (x, v) :: env))
  | Letrec (f, x, result, body) ->
      let rec call v = sem (result, (x, v) :: (f, FunVal call) :: env) in
      sem (body, (f, FunVal call) :: env)
  | Apply (f, a) -> (
      match sem (f, env) with FunVal call -> call (sem (a, env)) | _ -> raise (Wrong "function"))
