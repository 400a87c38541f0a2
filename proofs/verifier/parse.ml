(* The grammar of docs/certificates.md. OCaml leaves the order of arguments open, so each read has a [let]. *)
open Checker
open Words

type certificate = { claim : claim; assumptions : string list; evidence : evidence }

(* Coq's binary numbers. The small ones share their digits, which saves most of a large circuit's memory. *)
let shared = Array.make 0x10000 XH

let rec positive_of_int n =
  let build () = if n land 1 = 1 then XI (positive_of_int (n / 2)) else XO (positive_of_int (n / 2)) in
  if n >= Array.length shared then build ()
  else (
    if n > 1 && shared.(n) == XH then shared.(n) <- build ();
    shared.(n))

let n_of_int n = if n = 0 then N0 else Npos (positive_of_int n)
let natural r = n_of_int (number r)
let machine r = Uint63.of_int (number r)
let here r = Uint63.of_int r.line
let flag r = choice r [ ("0", false); ("1", true) ]
let both first second r = let a = first r in (a, second r)
let times count item = let left = ref count in repeat_while (fun () -> decr left; !left >= 0) item

(** Claims *)

let optional_name r = if not (at_line_end r) then ignore (quoted r)

let node r =
  let letter = word r in
  let kind = String.lowercase_ascii letter in
  let gate_of =
    match kind with
    | "0" -> Const false
    | "1" -> Const true
    | "i" -> Input
    | "c" -> let start, next = both flag natural r in Cell (start, next)
    | "b" -> Buf (natural r)
    | "n" -> Not (natural r)
    | "a" -> let a, b = both natural natural r in And (a, b)
    | "o" -> let a, b = both natural natural r in Or (a, b)
    | _ -> expected r "a node"
  in
  optional_name r;
  { gate_of; is_site = letter <> kind }

let circuit r =
  let node_total, output_total = line r "circuit" (both number number) in
  let nodes = times node_total (fun () -> finish r node) in
  let outputs = times output_total (fun () -> fst (line r "output" (both natural optional_name))) in
  { nodes; outputs }

let feed r =
  if accept r "free" then Free
  else if accept r "low" then Tied false
  else if accept r "high" then Tied true
  else FromSource (natural r)

let ports r =
  match rest_of_line r natural with
  | [ a ] -> OnePort a
  | [ a; b; c ] -> ThreePorts (a, b, c)
  | _ -> expected r "one port or three"

let verdicts = [ ("masked", Masked); ("not-masked", NotMasked) ]
let models = [ ("set", ModelSet); ("flip", ModelFlip); ("seu", ModelSeu) ]
let schemes = [ ("none", Plain); ("tmr", Tmr); ("ttr", Ttr); ("dtr", Dtr) ]
let option r name options = line r name (fun r -> choice r options)

let masking r masking_faults =
  let scheme_of = option r "scheme" schemes in
  let strike_inputs = line r "strike-inputs" flag in
  let source, hardened = both circuit circuit r in
  let excluded = line r "excluded" (fun r -> gaps r n_of_int) in
  let feeds = line r "feeds" (fun r -> rest_of_line r feed) in
  let delivers = lines r "delivers" ports in
  OfMasking { masking_faults; scheme_of; strike_inputs; source; hardened; excluded; feeds; delivers }

let bare_problem r problem_faults = OfProblem { problem_faults; netlist = circuit r }

let claim r =
  let subject = option r "claim" [ ("masking", masking); ("problem", bare_problem) ] in
  let verdict_of = option r "verdict" verdicts in
  let fault_model = option r "model" models in
  let spacing = line r "k" natural in
  let quiet = line r "quiet" natural in
  let assumptions = lines r "assume" quoted in
  ({ subject_of = subject r { fault_model; spacing; quiet }; verdict_of }, assumptions)

(** Evidence *)

let trace_cycle r =
  let input_bits = bits r in
  let struck_node = if accept r "-" then None else Some (machine r) in
  { input_bits; struck_node; latch_ones = rest_of_line r natural }

let listed_state r =
  let state_wait, state_bits = both natural bits r in
  { state_line = here r; state_wait; state_bits }

let hints r = keyword r ":"; rest_of_line r machine
let lemma = both (fun r -> until_colon r machine) hints
let located item = both here item
let equality r = let left_node, right_literal = both machine machine r in { left_node; right_literal }

let step r =
  if accept r "l" then let clause, proof = lemma r in Some (Derive (clause, proof))
  else if accept r "m" then
    let node, literal = both machine machine r in
    keyword r ":";
    let from_high, to_low = lemma r in
    Some (Merge (node, literal, from_high, to_low))
  else if accept r "upto" then Some (Upto (machine r))
  else if accept r "again" then Some Again
  else if accept r "known" then Some (Known (natural r))
  else if accept r "next" then Some Next
  else None

let steps r =
  let rec loop found =
    match located step r with at, Some s -> end_line r; loop ((at, s) :: found) | _, None -> List.rev found
  in
  loop []

let rec branch r =
  let first = steps r in
  let at = here r in
  let close =
    if accept r "agree" then (end_line r; Agree at)
    else if accept r "absurd" then Absurd (at, finish r hints)
    else if accept r "split" then
      let literal = finish r machine in
      let if_true, if_false = both branch branch r in
      Split (at, literal, if_true, if_false)
    else expected r "a step, `split`, `agree` or `absurd`"
  in
  Steps (first, close)

let free_run r name =
  line r "run" (fun r -> keyword r name);
  let free_steps = steps r in
  { free_steps; end_line = line r "end" here }

let strikes r =
  repeat_while (fun () -> accept r "strike") (fun () ->
      let strike_line, (strike_cycle, strike_group) = finish r (located (both natural natural)) in
      { strike_line; strike_cycle; strike_group; strike_proof = branch r })

let twin_runs r =
  let timing_period, (warmup, lead) = line r "timing" (both natural (both natural natural)) in
  let classes = lines r "class" equality in
  let hypotheses = lines r "hypothesis" equality in
  let facts = lines r "fact" (both natural equality) in
  let groups = lines r "group" (fun r -> gaps r Uint63.of_int) in
  let base_run = free_run r "base" in
  let step_run = free_run r "step" in
  let early_twin = free_run r "early" in
  let early_strikes = strikes r in
  let steady_twin = free_run r "steady" in
  let steady_strikes = strikes r in
  ByTwinRuns
    { timing_of = { timing_period; warmup; lead }; classes; hypotheses; facts; groups; base_run; step_run;
      early_twin; early_strikes; steady_twin; steady_strikes }

let invariant r =
  let clauses = lines r "clause" (located (fun r -> rest_of_line r natural)) in
  let lemmas = lines r "l" (located lemma) in
  let safe_proof = line r "safe" (located hints) in
  ByInvariant { clauses; lemmas; safe_proof; keeps_proofs = lines r "keeps" (located hints) }

let for_safety proof r =
  let dead = line r "dead" (fun r -> gaps r n_of_int) in
  ForSafety (dead, proof r)

let evidence r =
  option r "evidence"
    [ ("trace", fun r -> ByTrace (lines r "cycle" trace_cycle));
      ("transform", fun _ -> ByTransform);
      ("states", for_safety (fun r -> ByStates (lines r "state" listed_state)));
      ("symbolic", for_safety twin_runs);
      ("clauses", for_safety invariant) ]
    r

let certificate text =
  let r = start text in
  line r "ftx-certificate" (fun r -> if number r <> 1 then fail r "only version 1 of the format is known");
  let claim, assumptions = claim r in
  let evidence = evidence r in
  line r "end-of-certificate" ignore;
  if not (at_end r) then fail r "text follows the end of the certificate";
  { claim; assumptions; evidence }
