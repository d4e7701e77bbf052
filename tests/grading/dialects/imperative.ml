(* Commands without classes: curried, with blocks of two parts and locations that are references. *)
type exp =
  | Eint of int | Ebool of bool | Den of string | Sum of exp * exp | Val of exp | Newloc of exp

type com = Assign of exp * exp | While of exp * com list | Block of (string * exp) list * com list
type value = Int of int | Bool of bool | Loc of value ref

let plain = function Loc _ -> failwith "a location" | v -> v
let cell = function Loc c -> c | _ -> failwith "not a variable"

let rec semden e env =
  match e with Den x -> List.assoc x env | Newloc a -> Loc (ref (sem a env)) | _ -> sem e env

and sem e env =
  match e with
  | Eint n -> Int n
  | Ebool b -> Bool b
  | Den _ -> plain (semden e env)
  | Val a -> !(cell (semden a env))
  | Newloc _ -> failwith "not an expression"
  | Sum (a, b) -> (
      match (sem a env, sem b env) with Int x, Int y -> Int (x + y) | _ -> failwith "type")

let semdl decls env = List.fold_left (fun env (x, e) -> (x, semden e env) :: env) env decls

let rec semc c env =
  match c with
  | Assign (x, e) -> cell (semden x env) := sem e env
  | While (guard, body) -> while sem guard env = Bool true do run body env done
  | Block (decls, body) -> run body (semdl decls env)

and run cs env = List.iter (fun c -> semc c env) cs
