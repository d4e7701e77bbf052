(* A small language with functions and cells. The store is passed from step to step.
   To check your work: denota try . starter/interpreter.ml *)

type exp =
  | Number of int
  | Truth of bool
  | Plus of exp * exp
  | Take of exp * exp
  | Below of exp * exp
  | Choose of exp * exp * exp
  | Name of string
  | Bind of string * exp * exp
  | Lambda of string * exp
  | Invoke of exp * exp
  | Cell of exp
  | Fetch of exp
  | Update of exp * exp
  | Then of exp * exp

type value =
  | Int of int
  | Bool of bool
  | Location of int
  | Closure of string * exp * environment

and environment = (string * value) list

type store = (int * value) list

(* Evaluate operands from left to right. Raise any exception for an error. *)
let eval (e : exp) (_env : environment) (store : store) : value * store =
  match e with
  | Number n -> (Int n, store)
  | _ -> failwith "not written yet"
