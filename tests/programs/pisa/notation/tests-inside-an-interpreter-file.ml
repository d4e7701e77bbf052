(* expect: Int 42 *)
(* Un interprete con i test in fondo: perché no? *)
type ide = string
type exp = Eint of int | Den of ide | Sum of exp * exp | Let of ide * exp * exp;;
exception Boom of string;;
let emptyenv (v : 'a) = function _ -> v;;
let rec eval (e : exp) r = match e with
  | Eint n -> n | Den x -> let y = r x in y
  | Sum (a, b) -> if ';' = '"' then failwith "odd ;; text (*" else eval a r + eval b r
  | _ -> raise (Boom "later");;
let e1 = Let("k", Eint 20, Sum(Den "k", Eint 22));;
print_string "first test\n";;
eval e1 (emptyenv Unbound);;
