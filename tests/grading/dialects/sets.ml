(* A language with sets of integers or booleans, as a teacher might write it. *)
type ty = TInt | TBool

type exp =
  | Eint of int
  | Ebool of bool
  | Den of string
  | Diff of exp * exp
  | Let of string * exp * exp
  | Empty of ty
  | Singleton of exp
  | Insert of exp * exp
  | Contains of exp * exp
  | SetDiff of exp * exp
  | Min of exp
  | Max of exp

type value = Int of int | Bool of bool | Set of ty * value list

let type_of = function Int _ -> TInt | Bool _ -> TBool | Set _ -> failwith "no sets of sets"
let checked t v = if type_of v = t then v else failwith "wrong type"

let rec eval e r =
  let set e = match eval e r with Set (t, all) -> (t, all) | _ -> failwith "not a set" in
  let int e = match eval e r with Int n -> n | _ -> failwith "not an integer" in
  match e with
  | Eint n -> Int n
  | Ebool b -> Bool b
  | Den x -> List.assoc x r
  | Diff (a, b) -> Int (int a - int b)
  | Let (x, a, b) -> eval b ((x, eval a r) :: r)
  | Empty t -> Set (t, [])
  | Singleton a -> let v = eval a r in Set (type_of v, [ v ])
  | Insert (s, a) -> let t, all = set s in Set (t, checked t (eval a r) :: all)
  | Contains (s, a) -> let t, all = set s in Bool (List.mem (checked t (eval a r)) all)
  | SetDiff (a, b) ->
    let t, all = set a and u, others = set b in
    if t = u then Set (t, List.filter (fun v -> not (List.mem v others)) all) else raise Exit
  | Min s -> List.hd (List.sort compare (snd (set s)))
  | Max s -> List.hd (List.rev (List.sort compare (snd (set s))))
