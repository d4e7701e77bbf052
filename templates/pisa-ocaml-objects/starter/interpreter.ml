(* Complete this interpreter. Raise an exception when a program is wrong.
   To check your work: denota try . starter/interpreter.ml

   A program is run by calling semclasslist, semdl and semcl in turn, and its results are read
   through sem and semden. You may change every type of values, stores and heaps. *)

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
type eval = Int of int | Bool of bool | Object of int | Novalue
type dval = Dint of int | Dbool of bool | Dobject of int | Dloc of int | Unbound
type mval = Mint of int | Mbool of bool | Mobject of int | Undefined
type store = (int * mval) list
type heap = (int * dval env) list

let emptyenv (nothing : 'v) : 'v env = fun _ -> nothing
let emptystore (_ : mval) : store = []
let emptyheap () : heap = []
let todo () = failwith "not written yet"

let sem ((e : exp), (_ : dval env), (s : store), (h : heap)) : eval * store * heap =
  match e with
  | Eint n -> (Int n, s, h)
  | _ -> todo ()

let semden : exp * dval env * store * heap -> dval * store * heap = fun _ -> todo ()
let semcl : com list * dval env * store * heap -> store * heap = fun _ -> todo ()

let semdl :
    ((ide * exp) list * (ide * exp) list) * dval env * store * heap -> dval env * store * heap =
 fun _ -> todo ()

let semclasslist : cdecl list * dval env -> dval env = fun _ -> todo ()
