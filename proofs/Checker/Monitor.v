(* The problem of a masking claim: the hardened circuit beside a monitor. See docs/certificates.md. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Lists Checker.Maps Checker.WellFormed.
Import ListNotations.
Local Open Scope N_scope.

Definition spare (gates : list gate) : list node := tail_map (fun g => Node g false) gates.

Definition shift (base : N) (g : gate) : gate :=
  match g with
  | Const _ | Input => g
  | Cell start next => Cell start (base + next)
  | Buf a => Buf (base + a)
  | Not a => Not (base + a)
  | And a b => And (base + a) (base + b)
  | Or a b => Or (base + a) (base + b)
  end.

(** * Formulas, whose nodes are numbered from [base]; the last is the result *)

Definition mux_gates (base s a b : N) : list gate := [Not s; And base a; And s b; Or (base + 1) (base + 2)].
Definition xor_gates (base a b : N) : list gate := [Or a b; And a b; Not (base + 1); And base (base + 2)].
Definition maj_gates (base a b c : N) : list gate :=
  [And a b; And b c; And a c; Or (base + 1) (base + 2); Or base (base + 3)].

(** * The constants and the phase counter *)

Definition timed (s : scheme) : bool := match s with Ttr | Dtr => true | Plain | Tmr => false end.

Definition clock_gates (s : scheme) : list gate :=
  Const false :: Const true ::
  match s with
  | Plain | Tmr => []
  | Ttr => [Cell true 4; Cell false 2; Cell false 3; Not 4]
  | Dtr => [Cell true 3; Cell false 2; Not 3; Cell false 1; Cell false 5; And 3 6]
  end.

Definition first_phase : N := 2.
Definition last_phase (s : scheme) : N := match s with Ttr => 4 | _ => 3 end.
Definition going (s : scheme) : N := last_phase s + 1.
Definition due (s : scheme) : N := match s with Ttr => 4 | _ => 7 end.

(** * Held inputs *)

Definition holder_size (s : scheme) : N := if timed s then 5 else 1.
Definition holder_base (s : scheme) (j : N) : N := count (clock_gates s) + holder_size s * j.
Definition held (s : scheme) (j : N) : N := holder_base s j + if timed s then 3 else 0.

Definition holder_gates (s : scheme) (base : N) : list gate :=
  if timed s
  then [Input; Cell false (base + 4); And first_phase base; Or (base + 1) (base + 2); And (base + 3) (going s)]
  else [Input].

(** * The source, which takes one step in each period *)

Definition source_gate (s : scheme) (base muxes : N) (inputs cells : number_map N) (n : N) (g : gate) : gate :=
  match g with
  | Input => Buf (held s (lookup_or 0 inputs n))
  | Cell start _ => if timed s then Cell start (muxes + 4 * lookup_or 0 cells n + 3) else shift base g
  | _ => shift base g
  end.

Definition next_of (x : node) : N := match gate_of x with Cell _ next => next | _ => 0 end.

Definition delay_gates (base y : N) : list gate := [Cell false y; Cell false base; Cell false (base + 1)].

(** * The hardened circuit *)

Definition fed_gate (s : scheme) (f : feed) : gate :=
  match f with FromSource j => Buf (held s j) | Tied b => Buf (if b then 1 else 0) | Free => Input end.

Definition is_target (m : masking) (spared : number_set) (n : N) (x : node) : bool :=
  (is_site x || strike_inputs m && is_input (gate_of x)) && negb (member spared n)
  && model_strikes (fault_model (masking_faults m)) (gate_of x).

Definition hardened_node (m : masking) (base : N) (feed_at : number_map feed) (spared : number_set)
  (n : N) (x : node) : node :=
  let g := gate_of x in
  Node (if is_input g then fed_gate (scheme_of m) (lookup_or Free feed_at n) else shift base g)
       (is_target m spared n x).

(** * The comparison *)

Definition wrong_gates (port : N -> N) (base expected : N) (p : ports) : list gate :=
  match p with
  | OnePort a => xor_gates base (port a) expected
  | ThreePorts a b c =>
      xor_gates base (port a) expected ++ xor_gates (base + 4) (port b) expected ++
      xor_gates (base + 8) (port c) expected ++ maj_gates (base + 12) (base + 3) (base + 7) (base + 11)
  end.

(* These follow the node [wrong]. The last of them, or else [wrong] itself, is [lost]. *)
Definition quorum_gates (s : scheme) (wrong : N) : list gate :=
  match s with
  | Ttr => [Cell false wrong; Cell false (wrong + 1)] ++ maj_gates (wrong + 3) wrong (wrong + 1) (wrong + 2)
  | _ => []
  end.

Definition output_gates (s : scheme) (port : N -> N) (base any expected : N) (p : ports) : list gate :=
  let sample := wrong_gates port base expected p in
  let wrong := base + count sample - 1 in
  sample ++ quorum_gates s wrong ++ [Or any (wrong + count (quorum_gates s wrong))].

(* The gates that compare the given outputs, and the node [bad]. *)
Fixpoint comparison (s : scheme) (port : N -> N) (wanted : list (N * ports)) (base any : N) (done : list gate) :=
  match wanted with
  | [] => if timed s then (rev' (And any (due s) :: done), base) else (rev' done, any)
  | (expected, p) :: rest =>
      let gates := output_gates s port base any expected p in
      comparison s port rest (base + count gates) (base + count gates - 1) (rev_append gates done)
  end.

(** * The whole *)

Section Parts.
Variable m : masking.
Notation s := (scheme_of m).

Definition source_inputs : list N := nodes_where is_input (source m).
Definition slowed_cells : list N := if timed s then nodes_where is_cell (source m) else [].
Definition delayed_outputs : list N := match s with Dtr => outputs (source m) | _ => [] end.

Definition source_base : N := holder_base s (count source_inputs).
Definition mux_base : N := source_base + count (nodes (source m)).
Definition delay_base : N := mux_base + 4 * count slowed_cells.
Definition hardened_base : N := delay_base + 3 * count delayed_outputs.
Definition comparison_base : N := hardened_base + count (nodes (hardened m)).

Definition holder_part : list gate :=
  tail_flat_map (fun '(j, _) => holder_gates s (holder_base s j)) (numbered source_inputs).

Definition source_part : list gate :=
  let base := source_base in
  let muxes := mux_base in
  let inputs := positions source_inputs in
  let cells := positions slowed_cells in
  map_numbered (fun '(n, x) => source_gate s base muxes inputs cells n (gate_of x)) (nodes (source m)).

Definition mux_part : list gate :=
  let base := source_base in
  let muxes := mux_base in
  let source_nodes := by_position (nodes (source m)) in
  let next q := next_of (lookup_or (Node (Const false) false) source_nodes q) in
  tail_flat_map (fun '(j, q) => mux_gates (muxes + 4 * j) (last_phase s) (base + q) (base + next q))
    (numbered slowed_cells).

Definition delay_part : list gate :=
  let base := source_base in
  let delays := delay_base in
  tail_flat_map (fun '(j, y) => delay_gates (delays + 3 * j) (base + y)) (numbered delayed_outputs).

Definition feed_map : number_map feed := map_of (tail_combine (nodes_where is_input (hardened m)) (feeds m)).

Definition hardened_part : list node :=
  let base := hardened_base in
  let feed_at := feed_map in
  let spared := set_of (excluded m) in
  map_numbered (fun '(n, x) => hardened_node m base feed_at spared n x) (nodes (hardened m)).

Definition expected_nodes : list N :=
  let base := source_base in
  let delays := delay_base in
  tail_map (fun '(j, y) => match s with Dtr => delays + 3 * j + 2 | _ => base + y end) (numbered (outputs (source m))).

Definition comparison_part : list gate * N :=
  let base := hardened_base in
  let port_nodes := by_position (outputs (hardened m)) in
  let port a := base + lookup_or 0 port_nodes a in
  comparison s port (tail_combine expected_nodes (delivers m)) comparison_base 0 [].

Definition monitored : circuit :=
  let (compared, bad) := comparison_part in
  let monitor := tail_flat_map spare [clock_gates s; holder_part; source_part; mux_part; delay_part] in
  Circuit (tail_app monitor (tail_app hardened_part (spare compared))) [bad].

Definition problem_of : problem := Problem (masking_faults m) monitored.

End Parts.
