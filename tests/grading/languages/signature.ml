(* An imperative language behind a signature, with an abstract memory, input and output. *)
module type TINY = sig
  type id = string

  type exp =
    | NUM of int | TRUE | FALSE | UNIT
    | VAR of id
    | ADD of exp * exp | SUB of exp * exp | LESS of exp * exp
    | SEQ of exp * exp
    | IF of exp * exp * exp
    | WHILE of exp * exp
    | LETV of id * exp * exp
    | LETF of id * id list * exp * exp
    | CALLV of id * exp list
    | CALLR of id * id list
    | RECORD of (id * exp) list
    | FIELD of exp * id
    | ASSIGN of id * exp
    | READ of id
    | WRITE of exp

  type program = exp
  type memory
  type env
  type value = Num of int | Bool of bool | Unit | Record of (id -> int)

  val emptyMemory : memory
  val emptyEnv : env
  val run : memory * env * program -> value
end

module Tiny : TINY = struct
  type id = string

  type exp =
    | NUM of int | TRUE | FALSE | UNIT
    | VAR of id
    | ADD of exp * exp | SUB of exp * exp | LESS of exp * exp
    | SEQ of exp * exp
    | IF of exp * exp * exp
    | WHILE of exp * exp
    | LETV of id * exp * exp
    | LETF of id * id list * exp * exp
    | CALLV of id * exp list
    | CALLR of id * id list
    | RECORD of (id * exp) list
    | FIELD of exp * id
    | ASSIGN of id * exp
    | READ of id
    | WRITE of exp

  type program = exp
  type value = Num of int | Bool of bool | Unit | Record of (id -> int)
  type memory = int * (int * value) list
  type env = (id * entry) list
  and entry = Addr of int | Proc of id list * exp * env

  let emptyMemory = (0, [])
  let emptyEnv = []
  let number = function Num n -> n | _ -> failwith "not a number"
  let truth = function Bool b -> b | _ -> failwith "not a boolean"
  let address env x = match List.assoc x env with Addr a -> a | _ -> failwith "not a variable"
  let store (next, cells) a v = (next, (a, v) :: cells)
  let allocate (next, cells) v = (next, (next + 1, (next, v) :: cells))

  let rec eval mem env e =
    let numbers a b make =
      let x, mem = eval mem env a in
      let y, mem = eval mem env b in
      (make (number x) (number y), mem)
    in
    let allocated es =
      let one (all, mem) e =
        let v, mem = eval mem env e in
        let a, mem = allocate mem v in
        (all @ [ a ], mem)
      in
      List.fold_left one ([], mem) es
    in
    let call f addresses mem =
      match List.assoc f env with
      | Proc (xs, body, home) as self ->
        eval mem (List.map2 (fun x a -> (x, Addr a)) xs addresses @ ((f, self) :: home)) body
      | Addr _ -> failwith "not a procedure"
    in
    match e with
    | NUM n -> (Num n, mem)
    | TRUE -> (Bool true, mem)
    | FALSE -> (Bool false, mem)
    | UNIT -> (Unit, mem)
    | VAR x -> (List.assoc (address env x) (snd mem), mem)
    | ADD (a, b) -> numbers a b (fun x y -> Num (x + y))
    | SUB (a, b) -> numbers a b (fun x y -> Num (x - y))
    | LESS (a, b) -> numbers a b (fun x y -> Bool (x < y))
    | SEQ (a, b) -> eval (snd (eval mem env a)) env b
    | IF (g, a, b) ->
      let v, mem = eval mem env g in
      eval mem env (if truth v then a else b)
    | WHILE (g, body) -> eval mem env (IF (g, SEQ (body, e), UNIT))
    | LETV (x, a, body) ->
      let v, mem = eval mem env a in
      let a, mem = allocate mem v in
      eval mem ((x, Addr a) :: env) body
    | LETF (f, xs, result, body) -> eval mem ((f, Proc (xs, result, env)) :: env) body
    | CALLV (f, es) ->
      let addresses, mem = allocated es in
      call f addresses mem
    | CALLR (f, xs) -> call f (List.map (address env) xs) mem
    | RECORD fields ->
      let addresses, mem = allocated (List.map snd fields) in
      (Record (fun x -> List.assoc x (List.combine (List.map fst fields) addresses)), mem)
    | FIELD (r, x) -> (
      match eval mem env r with
      | Record find, mem -> (List.assoc (find x) (snd mem), mem)
      | _ -> failwith "not a record")
    | ASSIGN (x, a) ->
      let v, mem = eval mem env a in
      (v, store mem (address env x) v)
    | READ x ->
      let v = Num (read_int ()) in
      (v, store mem (address env x) v)
    | WRITE a ->
      let v, mem = eval mem env a in
      print_endline (string_of_int (number v));
      (v, mem)

  let run (mem, env, program) = fst (eval mem env program)
end
