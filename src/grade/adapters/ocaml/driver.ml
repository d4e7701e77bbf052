(* Serves the grader from inside an OCaml toplevel. It runs phrases, and applies the submission's
   functions to terms that it builds directly, since compiling each term would be far slower.

   A request is a line "COMMAND LENGTH" and that many bytes, on descriptor 3. A reply is one
   line on descriptor 4: a word, and a string literal. Only Toploop's oldest functions are used,
   so that the version of OCaml hardly matters. *)

(* Compiling is quicker with a large minor heap. Programs run with a small one, which is how often
   their fuel is checked. *)
let () = Gc.set { (Gc.get ()) with Gc.minor_heap_size = 1 lsl 20; space_overhead = 400 };;

module Denota = struct
  external descriptor_in : int -> in_channel = "caml_ml_open_descriptor_in"
  external descriptor_out : int -> out_channel = "caml_ml_open_descriptor_out"
  external close_descriptor : int -> unit = "caml_sys_close"
  external open_descriptor : string -> open_flag list -> int -> int = "caml_sys_open"

  exception Exit_called of int
  exception Out_of_fuel
  exception Needs_other_version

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
  let array show items = list show (Array.to_list items)

  (* What a store holds under each of these names. *)
  let contents find show store names =
    let binding name =
      match find store name with
      | value -> [ node "" [ string name; show value ] ]
      | exception Out_of_fuel -> raise Out_of_fuel
      | exception _ -> []
    in
    list (fun text -> text) (List.concat (List.map binding names))

  (* Global variables, which are put back before each program to what they were after loading. *)

  let resets = ref []
  let keep reset = resets := reset :: !resets
  let keep_ref cell = let first = !cell in keep (fun () -> cell := first)
  let keep_buffer buffer = keep (fun () -> Buffer.clear buffer)

  let keep_array cells =
    let first = Array.copy cells and length = Array.length cells in
    if length <= 20_000 then keep (fun () -> Array.blit first 0 cells 0 length)

  let keep_table table =
    let first = Hashtbl.fold (fun key value rest -> (key, value) :: rest) table [] in
    keep (fun () -> Hashtbl.reset table; List.iter (fun (k, v) -> Hashtbl.add table k v) first)

  let keep_stack stack = if Stack.is_empty stack then keep (fun () -> Stack.clear stack)
  let keep_queue queue = if Queue.is_empty queue then keep (fun () -> Queue.clear queue)

  (* Input and output. A file that is opened just after a descriptor is closed takes its place. *)

  let redirect descriptor name flags =
    close_descriptor descriptor;
    ignore (open_descriptor name flags 0o600)

  let output_name = Filename.concat (Sys.getcwd ()) "denota-output"
  let most_output = 65536
  let captures = ref false

  (* Buffers that a course's programs print to, in place of the standard output. *)
  let buffers = ref []
  let capture_buffer buffer = buffers := buffer :: !buffers
  let floods () = !captures && pos_out stdout > most_output

  let capture_output () =
    flush stdout;
    redirect 1 output_name [ Open_wronly; Open_creat; Open_trunc ];
    seek_out stdout 0;
    captures := true

  (* What was printed since the last time, as a line of the reply. *)
  let take_output () =
    List.iter (fun buffer -> Buffer.output_buffer stdout buffer; Buffer.clear buffer) !buffers;
    if !captures then Format.print_flush ();
    let length = if !captures then min (pos_out stdout) most_output else 0 in
    if length = 0 then []
    else begin
      seek_out stdout 0;
      let file = open_in_bin output_name in
      let text = really_input_string file length in
      close_in file;
      [ "!" ^ string text ]
    end

  let input_file = ref None
  let new_scanner () = Scanf.Scanning.from_function (fun () -> input_char stdin)
  let scanner = ref (new_scanner ())

  let supply_input () =
    let name = Filename.concat (Sys.getcwd ()) "denota-input" in
    input_file := Some (open_out_bin name);
    redirect 0 name [ Open_rdonly ]

  (* What the last program left unread is thrown away, and the file grows by this one's input. *)
  let give_input numbers =
    match !input_file with
    | None -> ()
    | Some file ->
      (try while true do ignore (input_char stdin) done with End_of_file -> ());
      scanner := new_scanner ();
      List.iter (fun number -> output_string file (number ^ "\n")) numbers;
      flush file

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

  (* Terms, which come in postfix: i12, f1.5, s6869 (in hex), b3,2 for a block with tag 3 that
     takes the last 2 values, and d2 for a record of 2 floats. Each string is built afresh, so that
     `==` does not pass for `=`. *)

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
    | 'd' ->
      let size = int_of_string rest in
      let stack = block 0 size stack in
      let field at : float = Obj.obj (Obj.field (List.hd stack) at) in
      Obj.repr (Array.init size field) :: List.tl stack
    | _ ->
      let numbers = List.map int_of_string (String.split_on_char ',' rest) in
      block (List.hd numbers) (List.nth numbers 1) stack

  (* Running. Nearly every endless loop allocates, so counting words stops it sooner than a
     clock would, at the same point every time, and without the loss of the process. *)

  (* Zero while no program runs. *)
  let last_word = ref 0.
  let ticks_left = ref max_int
  let is_over () = Gc.minor_words () > !last_word || !ticks_left < 0
  let check () = if !last_word > 0. && (is_over () || floods ()) then raise Out_of_fuel
  let rec watch_fuel () = Gc.finalise_last (fun () -> watch_fuel (); check ()) (ref ())

  (* For the other loops, a timer calls this if the Unix library is there. *)
  let tick _ = decr ticks_left; check ()

  (* A call is a function's name and its term. Of several, the first that succeeds counts. *)
  let rec first_of calls =
    let words = String.split_on_char ' ' (List.hd calls) in
    let term = List.hd (List.fold_left push [ Obj.repr () ] (List.tl words)) in
    try Hashtbl.find functions (List.hd words) term
    with _ when List.tl calls <> [] -> first_of (List.tl calls)

  let outcome steps lines =
    let step calls =
      let value = first_of (String.split_on_char '\t' calls) in
      if floods () then raise Out_of_fuel;
      lines := (value :: take_output ()) @ !lines
    in
    match List.iter step steps with
    | () -> ("done", "")
    | exception Stack_overflow -> ("stopped", "overflowed the stack")
    | exception Out_of_memory -> ("stopped", "ran out of memory")
    | exception Exit_called code -> ("raised", "exit " ^ string_of_int code)
    | exception error -> ("raised", Printexc.to_string error)

  (* The request has a line of limits (words to allocate, words of stack, ticks) and input, and
     then a line for each step. The reply has a line that says how it ended, and then the steps'. *)
  let run text =
    let request = String.split_on_char '\n' text and lines = ref [] in
    match String.split_on_char ' ' (List.hd request) with
    | fuel :: stack :: ticks :: input ->
      let control = Gc.get () and stack_limit = int_of_string stack in
      let minor_heap_size = 1 lsl 16 in
      if control.Gc.stack_limit <> stack_limit then
        Gc.set { control with Gc.stack_limit; minor_heap_size; space_overhead = 120 };
      List.iter (fun reset -> reset ()) !resets;
      give_input input;
      ticks_left := int_of_string ticks;
      let limit = Gc.minor_words () +. float_of_string fuel in
      let word, ending =
        try
          last_word := limit;
          let reply = outcome (List.tl request) lines in
          last_word := 0.;
          reply
        with Out_of_fuel -> last_word := 0.; ("stopped", "")
      in
      let is_late = Gc.minor_words () > limit || !ticks_left < 0 and flooded = floods () in
      let lines = List.rev (take_output () @ !lines) in
      let ending = String.map (fun c -> if c = '\n' then ' ' else c) ending in
      if is_late || flooded then ("stopped", "did not finish")
      else if word = "stopped" then (word, ending)
      else (word, String.concat "\n" (ending :: lines))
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
      List.iter (fun channel -> try flush channel with Sys_error _ -> ()) [ stdout; stderr ];
      output_string replies (word ^ " " ^ string said ^ "\n");
      flush replies
    done
end

(* Submissions see this in place of the real one, so that a test that exits is one that fails. *)
let exit code = raise (Denota.Exit_called code)

(* The real scanner would keep one program's input, and its end, for the next. *)
module Scanf = struct
  include Scanf

  let scanf format = bscanf !Denota.scanner format
end

let () = Denota.serve ()
