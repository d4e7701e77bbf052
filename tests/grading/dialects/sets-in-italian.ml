(* The language of sets.ml, with other names, the element first, types as strings, and another
   layout of values. Here `Diff` is for sets, and no name says what `Pluto` does. *)
type ide = Ide of string

type espressione =
  | Intero of int
  | Vero
  | Falso
  | Variabile of ide
  | Pluto of espressione * espressione
  | Sia of ide * espressione * espressione
  | Vuoto of string
  | Singoletto of string * espressione
  | Inserisci of espressione * espressione
  | Appartiene of espressione * espressione
  | Diff of espressione * espressione
  | Minimo of espressione
  | Massimo of espressione

type valore = N of int | B of bool | Insieme of valore list * string

let controlla t v =
  match (t, v) with "intero", N _ | "booleano", B _ -> v | _ -> failwith "tipo"

let rec valuta r e =
  let insieme e = match valuta r e with Insieme (l, t) -> (l, t) | _ -> failwith "insieme" in
  let numero e = match valuta r e with N n -> n | _ -> failwith "numero" in
  match e with
  | Intero n -> N n
  | Vero -> B true
  | Falso -> B false
  | Variabile x -> List.assoc x r
  | Pluto (a, b) -> N (numero a - numero b)
  | Sia (x, a, b) -> valuta ((x, valuta r a) :: r) b
  | Vuoto t -> Insieme ([], t)
  | Singoletto (t, a) -> Insieme ([ controlla t (valuta r a) ], t)
  | Inserisci (a, s) -> let l, t = insieme s in Insieme (l @ [ controlla t (valuta r a) ], t)
  | Appartiene (a, s) -> let l, t = insieme s in B (List.mem (controlla t (valuta r a)) l)
  | Diff (a, b) ->
    let l, t = insieme a and m, u = insieme b in
    if t = u then Insieme (List.filter (fun v -> not (List.mem v m)) l, t) else raise Exit
  | Minimo s -> List.hd (List.sort compare (fst (insieme s)))
  | Massimo s -> List.hd (List.rev (List.sort compare (fst (insieme s))))
