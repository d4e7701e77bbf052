(* The environment is an abstract type, in a module that is never opened. *)
module type ENV = sig
  type 't env
  val emptyenv : 't -> 't env
  val bind : 't env * string * 't -> 't env
  val applyenv : 't env * string -> 't
end

module Funenv : ENV = struct
  type 't env = string -> 't
  let emptyenv x _ = x
  let bind (r, x, v) y = if y = x then v else r y
  let applyenv (r, x) = r x
end

type exp =
  | EInt of int | Den of string | Sum of (exp * exp) | Let of string * exp * exp
  | Fun of string * exp | FunCall of exp * exp

type tval = TInt | TFun | Unbound
type evT = Int of int | Unbound | FunVal of evFun
and evFun = string * exp * evT Funenv.env

let rec typeof (e : exp) (r : tval Funenv.env) : tval =
  match e with Fun _ -> TFun | Let (_, _, body) -> typeof body r | _ -> TInt

let rec sem (e, r) =
  match e with
  | EInt n -> Int n
  | Den x -> Funenv.applyenv (r, x)
  | Sum (a, b) -> (
      match (sem (a, r), sem (b, r)) with Int x, Int y -> Int (x + y) | _ -> failwith "tipo")
  | Let (x, a, b) -> sem (b, Funenv.bind (r, x, sem (a, r)))
  | Fun (x, b) -> FunVal (x, b, r)
  | FunCall (f, a) -> (
      match sem (f, r) with
      | FunVal (x, b, home) -> sem (b, Funenv.bind (home, x, sem (a, r)))
      | _ -> failwith "non è una funzione")
