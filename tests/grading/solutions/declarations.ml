type exp = Number of int | Name of string | Plus of exp * exp

type statement =
  | Then of statement * statement
  | Declare of string
  | Set of string * exp
  | Count of string * exp * exp * statement
  | Show of exp

let rec value env = function
  | Number n -> n
  | Name x -> List.assoc x env
  | Plus (a, b) -> value env a + value env b

let set env x n = if not (List.mem_assoc x env) then failwith x else (x, n) :: List.remove_assoc x env

let rec exec env = function
  | Then (a, b) -> exec (exec env a) b
  | Declare x -> if List.mem_assoc x env then failwith x else (x, 0) :: env
  | Set (x, a) -> set env x (value env a)
  | Show a -> print_endline (string_of_int (value env a)); env
  | Count (x, a, b, body) ->
      let last = value env b in
      let rec repeat env =
        if value env (Name x) > last then env
        else
          let env = exec env body in
          repeat (set env x (value env (Name x) + 1))
      in
      repeat (set env x (value env a))
