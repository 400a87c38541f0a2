(* The grammar of docs/certificates.md. OCaml leaves the order of arguments open, so each read has a [let]. *)
open Checker
open Words
module Z = Numbers.Z

(* A problem means the same in both versions of the format. *)
type body = Version1 of claim * evidence | Version2 of masking2 * verdict * evidence2
type certificate = { body : body; assumptions : string list }

let natural r = Z.of_int (number r)
let machine r = Uint63.of_int (number r)
let here r = Uint63.of_int r.line
let flag r = choice r [ ("0", false); ("1", true) ]
let node_list r = gaps r Z.of_int
let machine_list r = gaps r Uint63.of_int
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

(* Numbers with `+` between them. *)
let sum r = let first = natural r in (first, repeat_while (fun () -> accept r "+") (fun () -> natural r))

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
  let excluded = line r "excluded" node_list in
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

let masking2 r basis =
  let some item r = Some (item r) in
  let resets = lines r "reset" (both natural flag) in
  let reset_again = optional_line r "reset-again" flag false in
  let power_time, settle_time = optional_line r "power-up" (both natural natural) (Z.zero, Z.zero) in
  let unknown = optional_line r "unknown" node_list [] in
  let open_cells = optional_line r "open" node_list [] in
  let dont_cares = optional_line r "dont-care" node_list [] in
  let assumption = optional_line r "assumption" (some natural) None in
  let window, alarms = optional_line r "alarms" (both natural node_list) (Z.zero, []) in
  let at_once = optional_line r "at-once" natural Z.one in
  let max_faults = optional_line r "max-faults" (some natural) None in
  let ticks = optional_line r "ticks" node_list [] in
  { basis; resets; reset_again; power_time; settle_time; unknown; open_cells; dont_cares;
    extras_of = { assumption; alarms; window; at_once; max_faults; ticks } }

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

(* Hexadecimal digits after a sign. *)
let coefficient r =
  let negative = peek r = '-' in
  if not (negative || peek r = '+') then expected r "a coefficient";
  r.at <- r.at + 1;
  let digits = if at_word_end r then "" else word r in
  if digits = "" || not (String.for_all (String.contains "0123456789abcdef") digits) then
    expected r "a hexadecimal digit";
  let size = Z.of_string_base 16 digits in
  if negative then Z.neg size else size

let polynomial r =
  let monomial r = repeat_while (fun () -> not (String.contains "+-\n" (peek r))) (fun () -> machine r) in
  rest_of_line r (both coefficient monomial)

let algebra_step r =
  let up_to_colon r = fst (both (fun r -> until_colon r machine) (fun r -> keyword r ":") r) in
  if accept r "cases" then
    let (leaves, excluding), zero = finish r (both (both up_to_colon up_to_colon) polynomial) in
    Some (ByCases (leaves, excluding, zero))
  else if accept r "modulo" then
    let modulus, zero = finish r (both coefficient (fun r -> keyword r ":"; polynomial r)) in
    Some (BySum (modulus, zero, lines r "plus" (both machine polynomial)))
  else if accept r "hence" then
    let equation, clause = finish r (both machine (fun r -> rest_of_line r machine)) in
    Some (Hence (equation, clause))
  else None

(* Up to the word `done`, which ends the step. *)
let algebra r =
  let rec loop found =
    match located algebra_step r with at, Some s -> loop ((at, s) :: found) | _, None -> List.rev found
  in
  end_line r;
  fst (both (fun _ -> loop []) (fun r -> keyword r "done") r)

let step r =
  if accept r "l" then let clause, proof = lemma r in Some (Derive (clause, proof))
  else if accept r "m" then
    let node, literal = both machine machine r in
    keyword r ":";
    let from_high, to_low = lemma r in
    Some (Merge (node, literal, from_high, to_low))
  else if accept r "upto" then Some (Upto (machine r))
  else if accept r "adopt" then Some (Adopt (machine r))
  else if accept r "again" then Some Again
  else if accept r "known" then Some (Known (natural r))
  else if accept r "next" then Some Next
  else if accept r "and" then let x, y = both machine machine r in Some (Extend (x, y))
  else if accept r "algebra" then Some (ByAlgebra (algebra r))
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
    if accept r "agree" then (end_line r; Agree (at, AsOwed))
    else if accept r "within" then Agree (at, WithinTaint (finish r natural))
    else if accept r "sunk" then Agree (at, Sunk (finish r natural))
    else if accept r "absurd" then Absurd (at, finish r hints)
    else if accept r "split" then
      let literal = finish r machine in
      let if_true, if_false = both branch branch r in
      Split (at, literal, if_true, if_false)
    else expected r "a step, `split`, `agree`, `within`, `sunk` or `absurd`"
  in
  Steps (first, close)

let steps_to_end r =
  let free_steps = steps r in
  { free_steps; end_line = line r "end" here }

let free_run r name = line r "run" (fun r -> keyword r name); steps_to_end r

let taint r =
  let rank r =
    let (rank_tick, rank_level), rank_cells = both (both natural natural) machine_list r in
    { rank_tick; rank_level; rank_cells }
  in
  let is_brief = choice r [ ("taint", false); ("brief", true) ] in
  let taint_line, (number, lasting) = finish r (located (both natural machine_list)) in
  if is_brief then { taint_line; used = Z.one; brief = Some number; lasting; ranks = [] }
  else { taint_line; used = number; brief = None; lasting; ranks = lines r "rank" rank }

let two_numbers = both natural natural
let unless_line_ends item default r = if at_line_end r then default else item r

(* Passes over the lines of a branch, and gives a function that reads them. *)
let deferred_branch r =
  let start = { r with at = r.at } and followers = [ "strike"; "keep"; "tick"; "run"; "end-of-certificate" ] in
  while not (at_end r || List.exists (comes_next r) followers) do finish r skip_line done;
  let stop = r.at in
  fun () ->
    let r = { start with at = start.at } in
    let found = branch r in
    if r.at = stop then found else expected r "another strike, or the end of the run"

let strike r =
  let base = unless_line_ends (fun r -> Some (natural r)) None in
  let strike_line, ((strike_cycle, (strike_group, strike_others)), strike_taint) =
    finish r (located (both (both natural sum) base))
  in
  { strike_line; strike_cycle; strike_group; strike_others; strike_taint; strike_proof = deferred_branch r }

let keep r =
  let rank = unless_line_ends two_numbers (Z.zero, Z.zero) in
  let calm_line, ((keep_cycle, calm_taint), (keep_tick, calm_level)) = finish r (located (both two_numbers rank)) in
  { keep_cycle; keep_tick; keep_run = { calm_line; calm_taint; calm_level; calm_proof = branch r } }

let cofactor r =
  let fade () =
    let calm_line, (calm_taint, calm_level) = finish r (located two_numbers) in
    { calm_line; calm_taint; calm_level; calm_proof = branch r }
  in
  let cofactor_line, (cofactor_cycle, cofactor_tick) = finish r (located two_numbers) in
  let cofactor_run = steps_to_end r in
  { cofactor_line; cofactor_cycle; cofactor_tick; cofactor_run; fades = repeat_while (fun () -> accept r "fade") fade }

let trials r =
  let rec loop found =
    if accept r "strike" then loop { found with strikes = strike r :: found.strikes }
    else if accept r "keep" then loop { found with keeps = keep r :: found.keeps }
    else if accept r "tick" then loop { found with cofactors = cofactor r :: found.cofactors }
    else { strikes = List.rev found.strikes; keeps = List.rev found.keeps; cofactors = List.rev found.cofactors }
  in
  loop { strikes = []; keeps = []; cofactors = [] }

let twin_runs r =
  let timing_period, (warmup, lead) = line r "timing" (both natural (both natural natural)) in
  let classes = lines r "class" equality in
  let hypotheses = lines r "hypothesis" equality in
  let facts = lines r "fact" (both natural equality) in
  let groups = lines r "group" machine_list in
  let taints = repeat_while (fun () -> comes_next r "taint" || comes_next r "brief") (fun () -> taint r) in
  let sinks = lines r "sink" (located (fun r -> rest_of_line r machine)) in
  let base_run = free_run r "base" in
  let step_run = free_run r "step" in
  let early_twin = free_run r "early" in
  let early_trials = trials r in
  let steady_twin = free_run r "steady" in
  let steady_trials = trials r in
  ByTwinRuns
    { timing_of = { timing_period; warmup; lead }; classes; hypotheses; facts; groups; taints; sinks; base_run;
      step_run; early_twin; early_trials; steady_twin; steady_trials }

let invariant r =
  let with_counters = optional_line r "counters" (fun _ -> true) false in
  let tally_keys = optional_line r "tally" (fun r -> Some (rest_of_line r natural)) None in
  let clauses = lines r "clause" (located (fun r -> rest_of_line r natural)) in
  let lemmas = lines r "l" (located lemma) in
  let safe_proof = line r "safe" (located hints) in
  let keeps_proofs = lines r "keeps" (located hints) in
  ByInvariant { with_counters; tally_keys; clauses; lemmas; safe_proof; keeps_proofs }

let for_safety proof r =
  let dead = line r "dead" node_list in
  let total = optional_line r "auxiliary" number 0 in
  let auxiliary = times total (fun () -> finish r node) in
  ForSafety (dead, auxiliary, proof r)

let evidence_kinds =
  [ ("trace", fun r -> ByTrace (lines r "cycle" trace_cycle));
    ("transform", fun _ -> ByTransform);
    ("states", for_safety (fun r -> ByStates (lines r "state" listed_state)));
    ("symbolic", for_safety twin_runs);
    ("clauses", for_safety invariant) ]

let resolution r =
  if not (accept r "resolved") then None
  else (
    end_line r;
    let resolved_source = circuit r in
    Some { resolved_source; image_nodes = line r "image" node_list })

let follow r =
  let (follower, leader_a), (leader_b, leader_c) = both (both natural natural) (both natural natural) r in
  { follower; leader_a; leader_b; leader_c }

let run_cycle r =
  let source_bits, free_bits = both bits bits r in
  let hit_nodes = if accept r "-" then [] else let first, others = sum r in first :: others in
  { source_bits; free_bits; hit_nodes; ones = rest_of_line r natural }

let evidence2 r =
  let resolved = resolution r in
  let follows = lines r "follow" follow in
  let witnessed (name, kind) = (name, fun r -> ByWitnesses (resolved, follows, kind r)) in
  let run r =
    if Option.is_some resolved || follows <> [] then fail r "a run takes no witnesses";
    let start = line r "start" bits in
    ByRun (start, lines r "cycle" run_cycle)
  in
  option r "evidence" (("run", run) :: List.map witnessed evidence_kinds) r

(* A manifest says what the certificates after it are for, and claims nothing. *)
let skip_manifest r =
  if accept r "ftx-manifest" then (
    while not (finish r skip_line; accept r "end-of-manifest") do
      if at_end r then expected r "`end-of-manifest`"
    done;
    finish r skip_line)

let certificate r =
  let known r = match number r with (1 | 2) as n -> n | _ -> fail r "only versions 1 and 2 of the format are known" in
  let version = line r "ftx-certificate" known in
  let claim, assumptions = claim r in
  let body =
    match claim.subject_of with
    | OfMasking basis when version = 2 ->
        let c = masking2 r basis in
        Version2 (c, claim.verdict_of, evidence2 r)
    | _ -> Version1 (claim, option r "evidence" evidence_kinds r)
  in
  line r "end-of-certificate" ignore;
  if not (at_end r || comes_next r "ftx-certificate") then fail r "text follows the end of the certificate";
  { body; assumptions }
