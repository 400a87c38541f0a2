(* ftx-verifier: reads a certificate, runs the extracted checker and prints the outcome. *)
open Checker

let usage =
  "usage: ftx-verifier CERT              check a certificate; - is standard input\n\
  \       ftx-verifier --simulate CERT   print every node's signal in each cycle of its trace\n\
   Exit status: 0 valid, 1 invalid, 2 bad usage or an unreadable file, 3 out of memory.\n"

let read_all path =
  let channel = if path = "-" then stdin else open_in_bin path in
  let text = Buffer.create 65536 in
  (try while true do Buffer.add_channel text channel 65536 done with End_of_file -> ());
  Buffer.contents text

let invalid why = Printf.printf "invalid: %s\n" why; 1

(* The claim is put into words first, so that its circuits can be freed while the evidence is checked. *)
let verify { Parse.claim; assumptions; evidence } =
  let description = Report.claim claim in
  let status =
    match check claim evidence with Ok () -> print_string "valid\n"; 0 | Fail why -> invalid (Report.reason why)
  in
  List.iter (Printf.printf "%s\n") description;
  List.iter (Printf.printf "assumes: %s\n") assumptions;
  status

let print_signals { Parse.claim; evidence; _ } =
  match (problem_in claim.subject_of, evidence) with
  | Fail why, _ -> invalid (Report.reason why)
  | Ok problem, ByTrace cycles ->
      let print_cycle signals = List.iter (fun a -> print_char (Report.signal a)) signals; print_char '\n' in
      List.iter print_cycle (simulate problem cycles);
      0
  | Ok _, _ -> prerr_endline "ftx-verifier: error: --simulate needs a certificate with a trace"; 2

let run action path =
  match read_all path with
  | exception Sys_error cause ->
      let cause = if String.starts_with ~prefix:(path ^ ": ") cause then cause else path ^ ": " ^ cause in
      Printf.eprintf "ftx-verifier: error: %s\n" cause; 2
  | text when action == verify && Timed_parse.is_timed text -> Timed_verify.run text
  | text -> (
      match Parse.certificate text with
      | exception Words.Malformed (line, what) -> invalid (Printf.sprintf "line %d: %s" line what)
      | certificate -> action certificate)

let main () =
  let is_path word = word = "-" || not (String.starts_with ~prefix:"-" word) in
  match List.tl (Array.to_list Sys.argv) with
  | [ ("--help" | "-h") ] -> print_string usage; 0
  | [ "--simulate"; path ] | [ "--simulate"; "--"; path ] -> run print_signals path
  | [ "--"; path ] -> run verify path
  | [ path ] when is_path path -> run verify path
  | _ -> prerr_string usage; 2

let () =
  (* Every write to a persistent array leaves garbage in the major heap: collect it lazily, and never compact. *)
  Gc.set { (Gc.get ()) with space_overhead = 200; max_overhead = 1_000_000 };
  exit (try main () with Out_of_memory | Stack_overflow -> prerr_endline "ftx-verifier: error: out of memory"; 3)
