(* Commands that give only a store, with operators of their own type and a record in the syntax. *)
module Names = Map.Make (String)

type op = Plus | Minus
type aexp = Num of int | Var of string | Arith of op * aexp * aexp

type com =
  | Skip
  | Assign of string * aexp
  | Block of com list
  | Unless of { zero : aexp; body : com; otherwise : com option }

type store = int Names.t

let rec value (s : store) = function
  | Num n -> n
  | Var x -> Names.find x s
  | Arith (Plus, a, b) -> value s a + value s b
  | Arith (Minus, a, b) -> value s a - value s b

let rec exec (s : store) = function
  | Skip -> s
  | Assign (x, a) -> Names.add x (value s a) s
  | Block all -> List.fold_left exec s all
  | Unless { zero; body; otherwise } -> (
    if value s zero <> 0 then exec s body else match otherwise with Some c -> exec s c | None -> s)
