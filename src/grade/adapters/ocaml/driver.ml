(* Serves the grader from inside an OCaml toplevel. It runs phrases, and applies the submission's
   functions to terms that it builds directly, since compiling each term would be far slower.

   A request is a line "COMMAND LENGTH" and that many bytes, on descriptor 3. A reply is one
   line on descriptor 4: a word, and a string literal. Only Toploop's oldest functions are used,
   so that the version of OCaml hardly matters. *)

module Denota = struct
  external descriptor_in : int -> in_channel = "caml_ml_open_descriptor_in"
  external descriptor_out : int -> out_channel = "caml_ml_open_descriptor_out"

  exception Exit_called of int
  exception Out_of_fuel

  (* What the code that the grader writes for one submission calls. *)

  let functions : (string, Obj.t -> string) Hashtbl.t = Hashtbl.create 16
  let state : (int, Obj.t) Hashtbl.t = Hashtbl.create 4
  let register name f = Hashtbl.replace functions name (fun term -> f (Obj.obj term))
  let get slot = Obj.obj (Hashtbl.find state slot)
  let set slot value = Hashtbl.replace state slot (Obj.repr value)
  let int n = "(" ^ string_of_int n ^ ")"
  let float x = "(" ^ string_of_float x ^ ")"
  let bool = string_of_bool
  let string text = "\"" ^ String.escaped text ^ "\""
  let char c = "'" ^ Char.escaped c ^ "'"
  let list show items = "[" ^ String.concat "; " (List.map show items) ^ "]"
  let node name parts = name ^ " (" ^ String.concat ", " parts ^ ")"

  (* Phrases. *)

  (* Directives print to the standard formatter, whichever one they are given. *)
  let captured action =
    let buffer = Buffer.create 256 and out = Format.std_formatter in
    let write, flush = Format.get_formatter_output_functions () in
    Format.set_formatter_output_functions (Buffer.add_substring buffer) ignore;
    let succeeded = try Some (action out) with _ -> None in
    Format.pp_print_flush out ();
    Format.set_formatter_output_functions write flush;
    (succeeded, Buffer.contents buffer)

  (* The toplevel words a compiler's error only when it reads the phrase from a file. *)
  let compiler_error text =
    let name = Filename.temp_file "phrase" ".ml" in
    let file = open_out_bin name in
    output_string file text;
    close_out file;
    snd (captured (fun out -> Toploop.use_file out name))

  let phrase ~explain text =
    let execute out =
      let items = !Toploop.parse_use_file (Lexing.from_string text) in
      List.for_all (Toploop.execute_phrase false out) items
    in
    match captured execute with
    | Some true, printed -> ("done", printed)
    | Some false, printed -> ("raised", printed)
    | None, _ -> ("refused", if explain then compiler_error text else "")

  (* Terms, which come in postfix: i12, f1.5, s6869 (in hex), and b3,2 for a block with tag 3
     that takes the last 2 values. *)

  let unhex digits =
    let byte at = Char.chr (int_of_string ("0x" ^ String.sub digits (2 * at) 2)) in
    String.init (String.length digits / 2) byte

  let block tag size stack =
    let made = Obj.new_block tag size in
    let rec fill at stack =
      if at < 0 then made :: stack
      else (Obj.set_field made at (List.hd stack); fill (at - 1) (List.tl stack))
    in
    fill (size - 1) stack

  let push stack word =
    let rest = String.sub word 1 (String.length word - 1) in
    match word.[0] with
    | 'i' -> Obj.repr (int_of_string rest) :: stack
    | 'f' -> Obj.repr (float_of_string rest) :: stack
    | 's' -> Obj.repr (unhex rest) :: stack
    | _ ->
      let numbers = List.map int_of_string (String.split_on_char ',' rest) in
      block (List.hd numbers) (List.nth numbers 1) stack

  (* Running. Nearly every endless loop allocates, so counting words stops it sooner than a
     clock would, at the same point every time, and without the loss of the process. *)

  let last_word = ref infinity

  let rec watch_fuel () =
    let check () =
      watch_fuel ();
      if Gc.minor_words () > !last_word then raise Out_of_fuel
    in
    Gc.finalise_last check (ref ())

  (* A call is a function's name and its term. Of several, the first that succeeds counts. *)
  let rec first_of calls =
    let words = String.split_on_char ' ' (List.hd calls) in
    let term = List.hd (List.fold_left push [ Obj.repr () ] (List.tl words)) in
    try Hashtbl.find functions (List.hd words) term
    with _ when List.tl calls <> [] -> first_of (List.tl calls)

  let results steps =
    let step lines calls = first_of (String.split_on_char '\t' calls) :: lines in
    match List.fold_left step [] steps with
    | lines -> ("done", String.concat "\n" (List.rev lines))
    | exception Stack_overflow -> ("stopped", "overflowed the stack")
    | exception Out_of_memory -> ("stopped", "ran out of memory")
    | exception Exit_called code -> ("raised", "exit " ^ string_of_int code)
    | exception error -> ("raised", Printexc.to_string error)

  (* The words that it may allocate, those of its stack, and then a line for each step. *)
  let run text =
    match String.split_on_char '\n' text with
    | fuel :: stack :: steps ->
      Gc.set { (Gc.get ()) with Gc.stack_limit = int_of_string stack };
      let limit = Gc.minor_words () +. float_of_string fuel in
      last_word := limit;
      let reply = try results steps with Out_of_fuel -> ("", "") in
      last_word := infinity;
      if Gc.minor_words () > limit then ("stopped", "did not finish") else reply
    | _ -> ("refused", "")

  let serve () =
    let requests = descriptor_in 3 and replies = descriptor_out 4 in
    watch_fuel ();
    register "opaque" (fun () -> "_");
    while true do
      let header = String.split_on_char ' ' (input_line requests) in
      let text = really_input_string requests (int_of_string (List.nth header 1)) in
      let word, said =
        match List.hd header with
        | "run" -> run text
        | command -> phrase ~explain:(command = "load") text
      in
      flush_all ();
      output_string replies (word ^ " " ^ string said ^ "\n");
      flush replies
    done
end

(* Submissions see this in place of the real one, so that a test that exits is one that fails. *)
let exit code = raise (Denota.Exit_called code)
let () = Denota.serve ()
