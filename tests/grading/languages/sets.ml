(* A language with sets of integers, and one operation that only its author uses. *)
type exp =
  | Num of int
  | Truth of bool
  | Var of string
  | Same of exp * exp
  | If of exp * exp * exp
  | Fun of string * exp
  | Letrec of string * string * exp * exp
  | Call of exp * exp
  | Nothing
  | Listed of exp list
  | Put of exp * exp
  | Drop of exp * exp
  | Has of exp * exp
  | Join of exp * exp
  | Least of exp
  | Every of exp * exp
  | Image of exp * exp
  | Rest of exp

type value =
  | Int of int
  | Bool of bool
  | Set of int list
  | Closure of string option * string * exp * (string * value) list

let tidy = List.sort_uniq compare
let int = function Int n -> n | _ -> failwith "not an integer"
let bool = function Bool b -> b | _ -> failwith "not a boolean"
let set = function Set all -> all | _ -> failwith "not a set"

let rec eval e r =
  match e with
  | Num n -> Int n
  | Truth b -> Bool b
  | Var x -> List.assoc x r
  | Same (a, b) -> Bool (int (eval a r) = int (eval b r))
  | If (c, a, b) -> if bool (eval c r) then eval a r else eval b r
  | Fun (x, body) -> Closure (None, x, body, r)
  | Letrec (f, x, body, rest) -> eval rest ((f, Closure (Some f, x, body, r)) :: r)
  | Call (f, a) -> callable (eval f r) (eval a r)
  | Nothing -> Set []
  | Listed all -> Set (tidy (List.map (fun a -> int (eval a r)) all))
  | Put (s, a) -> Set (tidy (int (eval a r) :: set (eval s r)))
  | Drop (s, a) -> Set (without (int (eval a r)) (set (eval s r)))
  | Has (s, a) -> Bool (List.mem (int (eval a r)) (set (eval s r)))
  | Join (a, b) -> Set (tidy (set (eval a r) @ set (eval b r)))
  | Least s -> Int (List.hd (set (eval s r)))
  | Every (f, s) -> let test = callable (eval f r) in
    Bool (List.for_all (fun n -> bool (test (Int n))) (set (eval s r)))
  | Image (f, s) -> let change = callable (eval f r) in
    Set (tidy (List.map (fun n -> int (change (Int n))) (set (eval s r))))
  | Rest s -> Set (List.tl (set (eval s r)))

and without n = function [] -> [] | m :: rest -> if m = n then rest else m :: without n rest

and callable f =
  match f with
  | Closure (None, x, body, r) -> fun v -> eval body ((x, v) :: r)
  | Closure (Some name, x, body, r) -> fun v -> eval body ((x, v) :: (name, f) :: r)
  | _ -> failwith "not a function"
