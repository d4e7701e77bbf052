(* Operators as strings, a global store, and results that are only printed. *)
type expr = Cst of int | Get of string | Prim of string * expr * expr
type stmt = Set of string * expr | Show of expr | Ask of string
type program = stmt list

let memory : (string, int) Hashtbl.t = Hashtbl.create 8

let rec compute = function
  | Cst n -> n
  | Get x -> Hashtbl.find memory x
  | Prim (op, a, b) -> (
    match op with
    | "+" -> compute a + compute b
    | "*" -> compute a * compute b
    | _ -> failwith "no such operator")

let step = function
  | Set (x, e) -> Hashtbl.replace memory x (compute e)
  | Show e -> Printf.printf "%d\n" (compute e)
  | Ask x -> Hashtbl.replace memory x (Scanf.scanf " %d" Fun.id)

let run (program : program) = List.iter step program
