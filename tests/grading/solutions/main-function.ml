type exp = Number of int | Name of string | Minus of exp * exp | Call of string * exp list
type statement = Show of exp | Return of exp | When of exp * statement list
type definition = Function of string * string list * statement list

exception Returned of int

let run_program (definitions : definition list) =
  let rec call name arguments =
    let (Function (_, parameters, body)) = List.find (fun (Function (f, _, _)) -> f = name) definitions in
    let env = List.combine parameters arguments in
    try List.iter (run env) body; 0 with Returned n -> n
  and value env = function
    | Number n -> n
    | Name x -> List.assoc x env
    | Minus (a, b) -> let x = value env a in x - value env b
    | Call (f, operands) -> call f (List.map (value env) operands)
  and run env = function
    | Show a -> print_endline (string_of_int (value env a))
    | Return a -> raise (Returned (value env a))
    | When (a, body) -> if value env a <> 0 then List.iter (run env) body
  in
  call "main" []
