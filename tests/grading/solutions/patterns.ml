type pattern = Bind of string | Literal of int | Both of pattern * pattern
type exp = Number of int | Name of string | Minus of exp * exp | Pair of exp * exp | Let of pattern * exp * exp
type value = Int of int | Two of value * value

let rec fits pattern value =
  match (pattern, value) with
  | Bind x, _ -> Some [ (x, value) ]
  | Literal n, Int m when n = m -> Some []
  | Both (p, q), Two (x, y) -> (
      match (fits p x, fits q y) with Some left, Some right -> Some (left @ right) | _ -> None)
  | _ -> None

let rec eval env = function
  | Number n -> Int n
  | Name x -> List.assoc x env
  | Pair (a, b) -> Two (eval env a, eval env b)
  | Minus (a, b) -> (
      match (eval env a, eval env b) with Int x, Int y -> Int (x - y) | _ -> failwith "not a number")
  | Let (pattern, a, body) -> (
      match fits pattern (eval env a) with
      | Some bound -> eval (bound @ env) body
      | None -> failwith "no match")
