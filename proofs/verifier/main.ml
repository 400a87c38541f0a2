(* ftx-verifier: reads a certificate, runs the extracted checker and prints the outcome. *)
open Checker

let usage =
  "usage: ftx-verifier CERT              check a certificate; - is standard input\n\
  \       ftx-verifier --simulate CERT   print every node's signal in each cycle of its trace\n\
   Exit status: 0 valid, 1 invalid, 2 bad usage or an unreadable file, 3 out of memory.\n"

let read_all path =
  let channel = if path = "-" then stdin else open_in_bin path in
  let expected = try in_channel_length channel with Sys_error _ -> 0 in
  let text = Buffer.create (min expected 0x40000000 + 65536) in
  (try while true do Buffer.add_channel text channel 65536 done with End_of_file -> ());
  Buffer.contents text

let invalid why = Printf.printf "invalid: %s\n" why; 1

(* The claim is put into words first, so that its circuits can be freed while the evidence is checked. *)
let check_one { Parse.body; assumptions } =
  let description = Report.body body @ List.map (( ^ ) "assumes: ") assumptions in
  (description, match body with Version1 (c, e) -> check c e | Version2 (c, verdict, e) -> check2 c verdict e)

(* A file is valid if each of its certificates is. *)
let verify r =
  let rec from number described =
    match check_one (Parse.certificate r) with
    | description, Fail why ->
        let part = if number = 1 && Words.at_end r then "" else Printf.sprintf "certificate %d of the file: " number in
        (invalid (part ^ Report.reason why), description)
    | description, Ok () when Words.at_end r -> print_string "valid\n"; (0, List.rev_append described description)
    | description, Ok () -> from (number + 1) (List.rev_append description described)
  in
  let status, lines = from 1 [] in
  List.iter print_endline lines;
  status

let print_signals r =
  let { Parse.body; _ } = Parse.certificate r in
  let ( let* ) outcome rest = match outcome with Ok x -> rest x | Fail why -> invalid (Report.reason why) in
  let print_cycle signals = List.iter (fun a -> print_char (Report.signal a)) signals; print_char '\n' in
  let print_trace subject cycles =
    let* problem = problem_in subject in
    List.iter print_cycle (simulate problem cycles);
    0
  in
  match body with
  | Version1 (c, ByTrace cycles) -> print_trace c.subject_of cycles
  | Version2 (c, _, ByWitnesses (resolved, follows, ByTrace cycles)) ->
      let* () = check_masking2 c in
      let* subject, _ = reduce c resolved follows in
      print_trace subject cycles
  | _ -> prerr_endline "ftx-verifier: error: --simulate needs a certificate with a trace"; 2

(* Every write to a persistent array leaves garbage in the major heap: collect it lazily, and never compact. The lists
   that a cycle makes of its cells should die young, so the minor heap grows with the file. *)
let prepare_heap text =
  let minor_heap_size = min (1 lsl 25) (max (1 lsl 19) (String.length text / 8)) in
  Gc.set { (Gc.get ()) with minor_heap_size; space_overhead = 150; max_overhead = 1_000_000 };
  text

let run action path =
  match prepare_heap (read_all path) with
  | exception Sys_error cause ->
      let cause = if String.starts_with ~prefix:(path ^ ": ") cause then cause else path ^ ": " ^ cause in
      Printf.eprintf "ftx-verifier: error: %s\n" cause; 2
  | text when action == verify && Timed_parse.is_timed text -> Timed_verify.run text
  | text -> (
      let r = Words.start text in
      try Parse.skip_manifest r; action r
      with Words.Malformed (line, what) -> invalid (Printf.sprintf "line %d: %s" line what))

let main () =
  let is_path word = word = "-" || not (String.starts_with ~prefix:"-" word) in
  match List.tl (Array.to_list Sys.argv) with
  | [ ("--help" | "-h") ] -> print_string usage; 0
  | [ "--simulate"; path ] | [ "--simulate"; "--"; path ] -> run print_signals path
  | [ "--"; path ] -> run verify path
  | [ path ] when is_path path -> run verify path
  | _ -> prerr_string usage; 2

let () =
  exit (try main () with Out_of_memory | Stack_overflow -> prerr_endline "ftx-verifier: error: out of memory"; 3)
