(* expect: Int 7 *)
(* expect message: skipped 7 phrases *)
#use "helpers.ml";;
open Printf
module Env = struct
  let emptyenv v = fun _ -> v;;
  let e = Eint 0
end
exception Stuck
let show = function Int n -> string_of_int n | _ -> "?"
let e = Diff(Eint 9, Eint 2)
let () = printf "%s\n" (show (eval e (Env.emptyenv Unbound)))
let _ = assert (eval e (Env.emptyenv Unbound) = Int 7)
let result = eval e (Env.emptyenv Unbound)
