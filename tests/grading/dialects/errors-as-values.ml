(* Another name, the environment first and in a map, labels, and no exceptions. *)
module Names = Map.Make (String)

type op = Plus | Times

type term =
  | Var of string
  | Num of int
  | BinOp of op * term * term
  | Let of { name : string; bound : term; body : term }
  | Lambda of string list * term
  | App of term * term list

type value = VInt of int | VClosure of { params : string list; code : term; home : value Names.t }

let ( let* ) = Result.bind

let rec compute ?(depth = 0) ~env term : (value, string) result =
  let go env = compute ~depth:(depth + 1) ~env in
  match term with
  | Num n -> Ok (VInt n)
  | Var x -> Option.to_result ~none:"unbound" (Names.find_opt x env)
  | BinOp (op, a, b) -> (
      match (go env a, go env b) with
      | Ok (VInt x), Ok (VInt y) -> Ok (VInt (if op = Plus then x + y else x * y))
      | _ -> Error "type")
  | Let { name; bound; body } ->
      let* v = go env bound in
      go (Names.add name v env) body
  | Lambda (params, code) -> Ok (VClosure { params; code; home = env })
  | App (f, args) -> (
      match (go env f, args) with
      | Ok (VClosure { params = [ x ]; code; home }), [ a ] ->
          let* v = go env a in
          go (Names.add x v home) code
      | _ -> Error "call")
