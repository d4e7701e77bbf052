(* An interpreter for the language with classes. The store and the heap are values that every
   function takes and gives back. *)

type ide = string

type exp =
  | Eint of int
  | Ebool of bool
  | Den of ide
  | Sum of exp * exp
  | Diff of exp * exp
  | Prod of exp * exp
  | Minus of exp
  | Eq of exp * exp
  | Iszero of exp
  | And of exp * exp
  | Or of exp * exp
  | Not of exp
  | Ifthenelse of exp * exp * exp
  | Let of ide * exp * exp
  | Fun of ide list * exp
  | Appl of exp * exp list
  | Rec of ide * exp
  | Val of exp
  | Newloc of exp
  | Proc of ide list * block
  | Field of exp * ide
  | New of ide * exp list
  | This

and com =
  | Assign of exp * exp
  | Cifthenelse of exp * com list * com list
  | While of exp * com list
  | Block of block
  | Call of exp * exp list

and block = (ide * exp) list * (ide * exp) list * com list

type cdecl = Class of ide * ide list * (ide * ide list) * block

type 'v env = ide -> 'v

(* Expressible, denotable and storable values. *)
type eval = Int of int | Bool of bool | Object of int | Funval of exp * dval env | Novalue

and dval =
  | Dint of int
  | Dbool of bool
  | Dobject of int
  | Dloc of int
  | Dfunval of exp * dval env
  | Dprocval of ide list * block * dval env
  | Classval of cdecl * dval env
  | Unbound

type mval = Mint of int | Mbool of bool | Mobject of int | Undefined

let evaltodval = function
  | Int n -> Dint n
  | Bool b -> Dbool b
  | Object p -> Dobject p
  | Funval (f, r) -> Dfunval (f, r)
  | Novalue -> Unbound

let dvaltoeval = function
  | Dint n -> Int n
  | Dbool b -> Bool b
  | Dobject p -> Object p
  | Dfunval (f, r) -> Funval (f, r)
  | Unbound -> Novalue
  | Dloc _ | Dprocval _ | Classval _ -> failwith "not expressible"

let evaltomval = function
  | Int n -> Mint n
  | Bool b -> Mbool b
  | Object p -> Mobject p
  | Funval _ | Novalue -> failwith "not storable"

let mvaltoeval = function
  | Mint n -> Int n
  | Mbool b -> Bool b
  | Mobject p -> Object p
  | Undefined -> Novalue

let as_int = function Int n -> n | _ -> failwith "not an integer"
let as_bool = function Bool b -> b | _ -> failwith "not a boolean"
let as_loc = function Dloc l -> l | _ -> failwith "not a variable"

(* Environments. *)

let emptyenv (nothing : 'v) : 'v env = fun _ -> nothing
let bind (r : 'v env) (x : ide) (v : 'v) : 'v env = fun y -> if y = x then v else r y

let rec bindlist r xs vs =
  match (xs, vs) with
  | [], [] -> r
  | x :: xs, v :: vs -> bindlist (bind r x v) xs vs
  | _ -> failwith "wrong number of arguments"

let is_bound r x = match r x with Unbound -> false | _ -> true
let eredita members r : dval env = fun x -> if is_bound members x then members x else r x

let localenv r params home : dval env =
 fun x -> if List.mem x params || is_bound home x then Unbound else r x

let findsuperargs params args passed =
  let own = List.rev (List.combine params args) in
  List.map (fun x -> List.assoc x own) passed

(* The store and the heap are both tables whose places are numbered from 0. *)

type 'v table = { size : int; at : int -> 'v }
type store = mval table
type heap = dval env table

let emptystore nothing : store = { size = 0; at = (fun _ -> nothing) }
let emptyheap () : heap = { size = 0; at = (fun _ -> emptyenv Unbound) }
let update t place v = { t with at = (fun p -> if p = place then v else t.at p) }
let allocate t v = (t.size, update { t with size = t.size + 1 } t.size v)

(* Closures that see an environment which holds them. *)

let makefunrec f code r =
  let rec home x = if x = f then Dfunval (code, home) else r x in
  home f

let recursive_value e home =
  match e with
  | Eint n -> Dint n
  | Ebool b -> Dbool b
  | Fun _ -> Dfunval (e, home)
  | Rec (f, (Fun _ as code)) -> makefunrec f code home
  | Proc (xs, b) -> Dprocval (xs, b, home)
  | _ -> failwith "not allowed in a recursive declaration"

let semdr (decls, r) : dval env =
  List.iter (fun (_, e) -> ignore (recursive_value e r)) decls;
  let rec home x =
    match List.assoc_opt x (List.rev decls) with Some e -> recursive_value e home | None -> r x
  in
  home

let semclasslist (classes, r) : dval env =
  let rec home x =
    match List.find_opt (fun (Class (name, _, _, _)) -> name = x) (List.rev classes) with
    | Some c -> Classval (c, home)
    | None -> r x
  in
  home

let rec sem ((e : exp), (r : dval env), (s : store), (h : heap)) : eval * store * heap =
  let unary result a =
    let x, s1, h1 = sem (a, r, s, h) in
    (result x, s1, h1)
  in
  let binary check result a b =
    let x, s1, h1 = sem (a, r, s, h) in
    let y, s2, h2 = sem (b, r, s1, h1) in
    (result (check x) (check y), s2, h2)
  in
  match e with
  | Eint n -> (Int n, s, h)
  | Ebool b -> (Bool b, s, h)
  | Sum (a, b) -> binary as_int (fun x y -> Int (x + y)) a b
  | Diff (a, b) -> binary as_int (fun x y -> Int (x - y)) a b
  | Prod (a, b) -> binary as_int (fun x y -> Int (x * y)) a b
  | Eq (a, b) -> binary as_int (fun x y -> Bool (x = y)) a b
  | And (a, b) -> binary as_bool (fun x y -> Bool (x && y)) a b
  | Or (a, b) -> binary as_bool (fun x y -> Bool (x || y)) a b
  | Minus a -> unary (fun x -> Int (-as_int x)) a
  | Iszero a -> unary (fun x -> Bool (as_int x = 0)) a
  | Not a -> unary (fun x -> Bool (not (as_bool x))) a
  | Ifthenelse (guard, a, b) ->
      let g, s1, h1 = sem (guard, r, s, h) in
      sem ((if as_bool g then a else b), r, s1, h1)
  | Let (x, a, body) ->
      let v, s1, h1 = semden (a, r, s, h) in
      sem (body, bind r x v, s1, h1)
  | Val a ->
      let v, s1, h1 = semden (a, r, s, h) in
      (mvaltoeval (s1.at (as_loc v)), s1, h1)
  | Fun _ -> (Funval (e, r), s, h)
  | Rec (f, (Fun _ as code)) -> (dvaltoeval (makefunrec f code r), s, h)
  | Appl (operator, args) -> (
      let vs, s1, h1 = semlist (args, r, s, h) in
      match sem (operator, r, s1, h1) with
      | Funval (Fun (xs, body), home), s2, h2 -> sem (body, bindlist home xs vs, s2, h2)
      | _ -> failwith "not a function")
  | New (c, args) ->
      let vs, s1, h1 = semlist (args, r, s, h) in
      let p, s2, h2 = applyclass ([], r c, vs, s1, h1) in
      (Object p, s2, h2)
  | This -> (dvaltoeval (r "this"), s, h)
  | Den _ | Field _ ->
      let v, s1, h1 = semden (e, r, s, h) in
      (dvaltoeval v, s1, h1)
  | Rec _ | Newloc _ | Proc _ -> failwith "not an expression"

and semden (e, r, s, h) : dval * store * heap =
  match e with
  | Den x -> (r x, s, h)
  | Proc (xs, b) -> (Dprocval (xs, b, r), s, h)
  | Newloc a ->
      let v, s1, h1 = sem (a, r, s, h) in
      let l, s2 = allocate s1 (evaltomval v) in
      (Dloc l, s2, h1)
  | Field (a, x) -> (
      match sem (a, r, s, h) with
      | Object p, s1, h1 -> (h1.at p x, s1, h1)
      | _ -> failwith "not an object")
  | _ ->
      let v, s1, h1 = sem (e, r, s, h) in
      (evaltodval v, s1, h1)

and semlist (es, r, s, h) : dval list * store * heap =
  match es with
  | [] -> ([], s, h)
  | e :: rest ->
      let v, s1, h1 = semden (e, r, s, h) in
      let vs, s2, h2 = semlist (rest, r, s1, h1) in
      (v :: vs, s2, h2)

and semc (c, r, s, h) : store * heap =
  match c with
  | Assign (target, a) ->
      let place, s1, h1 = semden (target, r, s, h) in
      let l = as_loc place in
      let v, s2, h2 = sem (a, r, s1, h1) in
      (update s2 l (evaltomval v), h2)
  | Cifthenelse (guard, yes, no) ->
      let g, s1, h1 = sem (guard, r, s, h) in
      semcl ((if as_bool g then yes else no), r, s1, h1)
  | While (guard, body) ->
      let g, s1, h1 = sem (guard, r, s, h) in
      if as_bool g then
        let s2, h2 = semcl (body, r, s1, h1) in
        semc (c, r, s2, h2)
      else (s1, h1)
  | Block b -> semb (b, r, s, h)
  | Call (procedure, args) -> (
      let p, s1, h1 = semden (procedure, r, s, h) in
      let vs, s2, h2 = semlist (args, r, s1, h1) in
      match p with
      | Dprocval (xs, b, home) -> semb (b, bindlist home xs vs, s2, h2)
      | _ -> failwith "not a procedure")

and semcl (cs, r, s, h) : store * heap =
  List.fold_left (fun (s, h) c -> semc (c, r, s, h)) (s, h) cs

and semdv (decls, r, s, h) : dval env * store * heap =
  let declare (r1, s1, h1) (x, e) =
    let v, s2, h2 = semden (e, r1, s1, h1) in
    (bind r1 x v, s2, h2)
  in
  List.fold_left declare (r, s, h) decls

and semdl ((plain, recursive), r, s, h) : dval env * store * heap =
  let r1, s1, h1 = semdv (plain, r, s, h) in
  (semdr (recursive, r1), s1, h1)

and semb ((plain, recursive, cs), r, s, h) : store * heap =
  let r1, s1, h1 = semdl ((plain, recursive), r, s, h) in
  semcl (cs, r1, s1, h1)

(* Gives the new object's pointer. [below] names the subclasses that are waiting for this one. *)
and applyclass (below, c, args, s, h) : int * store * heap =
  match c with
  | Classval (Class (name, _, _, _), _) when List.mem name below -> failwith "cyclic inheritance"
  | Classval (Class (name, params, (super, passed), (plain, recursive, cs)), home) ->
      let p, r, s1, h1 =
        if super = "Object" then
          let p, h1 = allocate h (emptyenv Unbound) in
          (p, bind (bindlist home params args) "this" (Dobject p), s, h1)
        else
          let superargs = findsuperargs params args passed in
          let p, s1, h1 = applyclass (name :: below, home super, superargs, s, h) in
          (p, bindlist (eredita (h1.at p) home) params args, s1, h1)
      in
      let r2, s2, h2 = semdl ((plain, recursive), r, s1, h1) in
      let s3, h3 = semcl (cs, r2, s2, h2) in
      (p, s3, update h3 p (localenv r2 params home))
  | _ -> failwith "not a class"

let semprog ((classes, main), r, s, h) : store * heap = semb (main, semclasslist (classes, r), s, h)
