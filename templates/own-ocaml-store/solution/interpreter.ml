(* A small language with functions and cells. The store is passed from step to step. *)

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

let integer = function Int n -> n | _ -> failwith "an integer is needed"
let boolean = function Bool b -> b | _ -> failwith "a boolean is needed"
let location = function Location l -> l | _ -> failwith "a cell is needed"

let rec eval (e : exp) (env : environment) (store : store) : value * store =
  match e with
  | Number n -> (Int n, store)
  | Truth b -> (Bool b, store)
  | Plus (a, b) ->
      let x, y, store = operands a b env store in
      (Int (integer x + integer y), store)
  | Take (a, b) ->
      let x, y, store = operands a b env store in
      (Int (integer x - integer y), store)
  | Below (a, b) ->
      let x, y, store = operands a b env store in
      (Bool (integer x < integer y), store)
  | Choose (test, yes, no) ->
      let outcome, later = eval test env store in
      eval (if boolean outcome then yes else no) env later
  | Name x -> (List.assoc x env, store)
  | Bind (x, bound, body) ->
      let v, store = eval bound env store in
      eval body ((x, v) :: env) store
  | Lambda (x, body) -> (Closure (x, body, env), store)
  | Invoke (f, argument) -> (
      match operands f argument env store with
      | Closure (x, body, home), v, store -> eval body ((x, v) :: home) store
      | _ -> failwith "a function is needed")
  | Cell first ->
      let v, store = eval first env store in
      let fresh = List.length store in
      (Location fresh, (fresh, v) :: store)
  | Fetch cell ->
      let l, store = eval cell env store in
      (List.assoc (location l) store, store)
  | Update (cell, next) ->
      let l, v, store = operands cell next env store in
      (v, (location l, v) :: store)
  | Then (first, second) ->
      let _, v, store = operands first second env store in
      (v, store)

and operands a b env store =
  let x, store = eval a env store in
  let y, store = eval b env store in
  (x, y, store)
