type exp =
  | Number of int
  | Name of string
  | Minus of exp * exp
  | Less of exp * exp
  | And of exp * exp
  | Then of exp * exp
  | While of exp * exp
  | Set of string * exp
  | Let of string * exp * exp
  | Define of string * string list * exp * exp
  | Call of string * string list

type value = Int of int | Bool of bool
type meaning = Cell of value ref | Procedure of string list * exp * (string * meaning) list

let number = function Int n -> n | Bool _ -> failwith "not a number"
let truth = function Bool b -> b | Int _ -> failwith "not a boolean"
let cell env x = match List.assoc x env with Cell c -> c | Procedure _ -> failwith "not a variable"

let rec eval env = function
  | Number n -> Int n
  | Name x -> !(cell env x)
  | Minus (a, b) -> let x = number (eval env a) in Int (x - number (eval env b))
  | Less (a, b) -> let x = number (eval env a) in Bool (x < number (eval env b))
  | And (a, b) -> if truth (eval env a) then eval env b else Bool false
  | Then (a, b) -> ignore (eval env a); eval env b
  | While (guard, body) -> while truth (eval env guard) do ignore (eval env body) done; Int 0
  | Set (x, a) -> let v = eval env a in cell env x := v; v
  | Let (x, a, body) -> eval ((x, Cell (ref (eval env a))) :: env) body
  | Define (f, parameters, body, rest) -> eval ((f, Procedure (parameters, body, env)) :: env) rest
  | Call (f, names) -> (
      match List.assoc f env with
      | Procedure (parameters, body, home) ->
          let cells = List.map (cell env) names in
          eval (List.map2 (fun x c -> (x, Cell c)) parameters cells @ home) body
      | Cell _ -> failwith "not a procedure")
