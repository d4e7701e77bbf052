(* Complete this interpreter. Raise an exception when a program is wrong.
   To check your work: denota try . starter/interpreter.ml *)

type ide = string

type exp =
  | Eint of int
  | Ebool of bool
  | Den of ide
  | Sum of exp * exp
  | Diff of exp * exp
  | Prod of exp * exp
  | Minus of exp
  | Eq of exp * exp
  | Iszero of exp
  | And of exp * exp
  | Or of exp * exp
  | Not of exp
  | Ifthenelse of exp * exp * exp
  | Let of ide * exp * exp
  | Fun of ide list * exp
  | Appl of exp * exp list
  | Rec of ide * exp

type 'v env = ide -> 'v

(* Add what you need for functions. *)
type value = Int of int | Bool of bool | Unbound

let emptyenv (nothing : 'v) : 'v env = fun _ -> nothing

let eval (e : exp) (_ : value env) : value =
  match e with
  | Eint n -> Int n
  | _ -> failwith "not written yet"
