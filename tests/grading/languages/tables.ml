(* A language with tables from names to integers. *)
type exp =
  | Num of int
  | Table of (string * exp) list
  | Store of exp * string * exp
  | Forget of exp * string
  | Find of exp * string

type value = Int of int | Rows of (string * int) list

let int = function Int n -> n | Rows _ -> failwith "not an integer"
let rows = function Rows all -> all | Int _ -> failwith "not a table"

let rec eval = function
  | Num n -> Int n
  | Table all -> Rows (List.map (fun (key, a) -> (key, int (eval a))) all)
  | Store (t, key, a) -> Rows ((key, int (eval a)) :: List.remove_assoc key (rows (eval t)))
  | Forget (t, key) -> Rows (List.remove_assoc key (rows (eval t)))
  | Find (t, key) -> Int (List.assoc key (rows (eval t)))
