(* The problem of a masking claim with a power-up. Its cycle 0 loads the cells of both circuits through gates at their
   inputs, and its cycle t + 1 is the claim's cycle t. The steps are those of docs/certificates.md. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Spec.Masking2.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Result Checker.Evidence2 Checker.WellFormed
  Checker.WellFormed2 Checker.Monitor Checker.Limits Checker.Clocks.
Import ListNotations.
Local Open Scope N_scope.

(* The first node of each part, and the tables that the parts look things up in. *)
Record plan := Plan {
  at_chain : N; at_holders : N; at_resets : N; at_control : N; at_source : N; at_muxes : N; at_loads : N;
  at_delays : N; at_fronts : N; at_hardened : N; at_loaded : N; at_fresh : N; at_follows : N; at_comparison : N;
  input_places : number_map N; reset_places : number_map N; source_places : number_map N;
  hardened_places : number_map N; unknown_places : number_map N; follow_places : number_map N;
  front_places : number_map N; tick_nodes : number_set; source_tick_set : number_set;
  source_table : number_map node; hardened_table : number_map node
}.

Definition start_of (g : gate) : bool := match g with Cell start _ => start | _ => false end.

(* [width] nodes for each element, given with its position and the first of these nodes. *)
Definition blocks {A} (width base : N) (block : N -> N -> A -> list gate) (l : list A) : list gate :=
  tail_flat_map (fun '(j, x) => block j (base + width * j) x) (numbered l).

Definition links (n : N) : list unit := N.iter n (cons tt) [].

Section Parts.
Variables (c : masking2) (follows : list follow).
Notation m := (basis c).
Notation s := (scheme_of m).

Definition source_cells : list N := nodes_where is_cell (source m).
Definition hardened_cells : list N := nodes_where is_cell (hardened m).

(* The free inputs that are read through a gate: the ticks, or all of them if the circuit has a second copy. *)
Definition fronted : list N :=
  match assumption (extras_of c) with
  | None => free_ticks c
  | Some _ =>
      let feed_at := feed_map m in
      tail_filter (fun n => is_free (lookup_or Free feed_at n)) (nodes_where is_input (hardened m))
  end.

Definition plan_of : plan :=
  let chain := count (clock_gates s) in
  let holders := chain + 1 + power_time c + 1 in
  let reset_gates := holders + holder_size s * count (source_inputs m) in
  let control := reset_gates + 3 * count (resets c) in
  let source_nodes := control + if timed s then 3 else 1 in
  let muxes := source_nodes + count (nodes (source m)) in
  let loads := muxes + 4 * count (slowed_cells m) in
  let delays := loads + 1 * count source_cells in
  let fronts := delays + 6 * count (delayed_outputs m) in
  let hardened_nodes := fronts + 1 * count fronted in
  let loaded := hardened_nodes + count (nodes (hardened m)) in
  let fresh := loaded + 1 * count hardened_cells in
  let followers := fresh + 3 * count (unknown c) in
  Plan chain holders reset_gates control source_nodes muxes loads delays fronts hardened_nodes loaded fresh
    followers (followers + 12 * count follows)
    (positions (source_inputs m)) (positions (tail_map fst (resets c))) (positions source_cells)
    (positions hardened_cells) (positions (unknown c)) (positions (tail_map follower follows))
    (positions fronted) (set_of (ticks (extras_of c))) (set_of (source_ticks c))
    (node_table (source m)) (node_table (hardened m)).

Variable L : plan.

(** * Named nodes *)

Definition loading : N := at_chain L.
Definition settling : N := at_chain L + settle_time c.
Definition powering : N := at_chain L + power_time c.
Definition running : N := at_chain L + 1 + power_time c.
Definition held_input (j : N) : N := at_holders L + holder_size s * j + if timed s then 3 else 0.
Definition input_value (j : N) : N :=
  match lookup (reset_places L) j with Some r => at_resets L + 3 * r + 1 | None => held_input j end.

(* The gate that takes the place of an input that source input [j] drives. Clocks tick throughout the power-up. *)
Definition input_gate (j : N) : gate :=
  if member (source_tick_set L) j then Or powering (input_value j) else Buf (input_value j).

(* One of the first [r] resets is asserted. *)
Definition any_reset (r : N) : N := if r =? 0 then 0 else at_resets L + 3 * N.pred r + 2.
Definition stepping : N := at_control L.
Definition clear : N := at_control L + if timed s then 2 else 0.

Definition load_gate (start : bool) (d : N) : gate := if start then Or loading d else And running d.

Definition source_load (q : N) : N := at_loads L + 1 * lookup_or 0 (source_places L) q.
Definition source_latched (q : N) : N :=
  match lookup (follow_places L) q with Some j => at_follows L + 12 * j + 11 | None => source_load q end.

Definition hardened_load (q : N) : N := at_loaded L + 1 * lookup_or 0 (hardened_places L) q.
Definition loaded (q : N) : N :=
  match lookup (unknown_places L) q with Some j => at_fresh L + 3 * j + 2 | None => hardened_load q end.

(** * Steps 1 to 7: the phase, the power-up and the inputs *)

Definition phase_part : list gate :=
  Const false :: Const true ::
  match s with
  | Plain | Tmr => []
  | Ttr => [Cell false 4; Cell false 2; Cell true 3; Not 4]
  | Dtr => [Cell false 3; Cell true 2; Not 3; Cell false clear; Cell false 5; And 3 6]
  end.

Definition chain_part : list gate := blocks 1 (at_chain L + 1) (fun j _ _ => [Cell true (at_chain L + j)])
  (links (power_time c)).

Definition holder_block (j base _ : N) : list gate :=
  if timed s
  then [Input; Cell false (base + 4); if member (reset_places L) j then Buf base else And first_phase base;
        Or (base + 1) (base + 2); And (base + 3) (going s)]
  else [Input].

Definition reset_block (r base : N) (reset : N * bool) : list gate :=
  [if reset_again c then Or powering (held_input (fst reset)) else Buf powering;
   if snd reset then Buf base else Not base; Or (any_reset r) base].

Definition control_part : list gate :=
  let any := any_reset (count (resets c)) in
  if timed s then [Or (last_phase s) any; Or powering any; Not (at_control L + 1)] else [Not powering].

(** * Steps 8 to 11: the source *)

Definition source_copy (n : N) (g : gate) : gate :=
  match g with
  | Input => input_gate (lookup_or 0 (input_places L) n)
  | Cell start _ => Cell start (source_latched n)
  | _ => shift (at_source L) g
  end.

Definition step_block (_ base q : N) : list gate :=
  mux_gates base stepping (at_source L + q) (at_source L + next_of (node_in (source_table L) q)).

Definition source_load_block (j _ q : N) : list gate :=
  let x := node_in (source_table L) q in
  [load_gate (start_of (gate_of x)) (if timed s then at_muxes L + 4 * j + 3 else at_source L + next_of x)].

Definition delay_block (_ base y : N) : list gate :=
  [And clear (at_source L + y); Cell false base; And clear (base + 1); Cell false (base + 2); And clear (base + 3);
   Cell false (base + 4)].

(** * Steps 12 to 14: the hardened circuit, and the open cells that follow it *)

Definition hardened_copy (f : feed) (n : N) (g : gate) : gate :=
  match g, f with
  | Input, FromSource j => input_gate j
  | Input, Free =>
      match lookup (front_places L) n with
      | Some i => (if member (tick_nodes L) n then Or powering else Buf) (at_fronts L + 1 * i)
      | None => Input
      end
  | Input, _ => fed_gate s f
  | Cell start _, _ => Cell start (loaded n)
  | _, _ => shift (at_hardened L) g
  end.

Definition hardened_load_block (_ _ q : N) : list gate :=
  let x := node_in (hardened_table L) q in
  [load_gate (start_of (gate_of x) && negb (member (unknown_places L) q)) (at_hardened L + next_of x)].

Definition fresh_block (_ base q : N) : list gate := [Input; And loading base; Or (hardened_load q) (base + 1)].

Definition leader_gate (literal : N) : gate :=
  let n := N.div2 literal in
  let about_to := match gate_in (hardened_table L) n with Cell _ _ => loaded n | Const true => 1 | _ => 0 end in
  if N.odd literal then Not about_to else Buf about_to.

Definition follow_block (_ base : N) (f : follow) : list gate :=
  [leader_gate (leader_a f); leader_gate (leader_b f); leader_gate (leader_c f)] ++
  maj_gates (base + 3) (base + 0) (base + 1) (base + 2) ++
  mux_gates (base + 8) settling (source_load (follower f)) (base + 7).

(** * Step 17: a loss counts for as long as the assumption has held in a copy of the hardened circuit without sites *)

Definition calm_copy (base muxes : N) (f : feed) (n : N) (g : gate) : gate :=
  match g with
  | Input => hardened_copy f n g
  | Cell start _ => Cell start (muxes + 4 * lookup_or 0 (hardened_places L) n + 3)
  | _ => shift base g
  end.

Definition calm_load_block (calm _ base q : N) : list gate :=
  mux_gates base loading (calm + next_of (node_in (hardened_table L) q)) (loaded q).

Definition assumption_gates (base kept loss : N) : list gate :=
  [Cell false (base + 3); Not kept; And running (base + 1); Or base (base + 2); Not (base + 3); And loss (base + 4)].

(* Both parts follow the node [loss], and their last node takes its place. *)
Definition assumption_part (loss : N) : list gate :=
  match assumption (extras_of c) with
  | None => []
  | Some a =>
      let feed_at := feed_map m in
      let calm := loss + 1 in
      let muxes := calm + count (nodes (hardened m)) in
      let copy '(n, x) := calm_copy calm muxes (lookup_or Free feed_at n) n (gate_of x) in
      tail_app (tail_map copy (numbered (nodes (hardened m))))
        (tail_app (blocks 4 muxes (calm_load_block calm) hardened_cells)
           (assumption_gates (muxes + 4 * count hardened_cells) (calm + a) loss))
  end.

(** * Step 18: a loss waits for the window, and counts if no alarm has come by then *)

Definition silence_gates (any loss : N) : list gate :=
  [Not any; Or powering (any + 1); Cell true (any + 4); And (any + 3) (any + 2); Buf loss].

Definition alarm_part (loss : N) : list gate :=
  let e := extras_of c in
  let none := loss + 1 in
  let any := none + count (alarms e) in
  if is_empty (alarms e) then []
  else
    Buf 0 :: tail_app (blocks 1 (none + 1) (fun j _ a => [Or (none + j) (at_hardened L + a)]) (alarms e))
      (silence_gates any loss ++
       tail_app (blocks 1 (any + 5 + 1) (fun j _ _ => [Cell false (any + 5 + j)]) (links (window e)))
         [And (any + 5 + window e) (any + 4)]).

(** * The whole *)

Definition expected_node (j y : N) : N := match s with Dtr => at_delays L + 6 * j + 5 | _ => at_source L + y end.

Definition compared : list gate * N :=
  let port_nodes := by_position (outputs (hardened m)) in
  let expected := tail_map (fun '(j, y) => expected_node j y) (numbered (outputs (source m))) in
  comparison s (fun a => at_hardened L + lookup_or 0 port_nodes a) (tail_combine expected (delivers m))
    (at_comparison L) 0 [].

Definition all_nodes (comparison : list gate) (lost : N) (assuming alarming : list gate) : list (list node) :=
  let feed_at := feed_map m in
  let spared := set_of (excluded m) in
  [spare phase_part; spare [Cell true 0]; spare chain_part; spare [Not loading];
   spare (blocks (holder_size s) (at_holders L) holder_block (source_inputs m));
   spare (blocks 3 (at_resets L) reset_block (resets c));
   spare control_part;
   spare (tail_map (fun '(n, x) => source_copy n (gate_of x)) (numbered (nodes (source m))));
   spare (blocks 4 (at_muxes L) step_block (slowed_cells m));
   spare (blocks 1 (at_loads L) source_load_block source_cells);
   spare (blocks 6 (at_delays L) delay_block (delayed_outputs m));
   spare (blocks 1 (at_fronts L) (fun _ _ _ => [Input]) fronted);
   tail_map (fun '(n, x) => Node (hardened_copy (lookup_or Free feed_at n) n (gate_of x)) (is_target m spared n x))
     (numbered (nodes (hardened m)));
   spare (blocks 1 (at_loaded L) hardened_load_block hardened_cells);
   spare (blocks 3 (at_fresh L) fresh_block (unknown c));
   spare (blocks 12 (at_follows L) follow_block follows);
   spare comparison; spare [And lost clear]; spare assuming; spare alarming].

Definition loaded_circuit : circuit :=
  let result := compared in
  let loss := at_comparison L + count (fst result) in
  let assuming := assumption_part loss in
  let alarming := alarm_part (loss + count assuming) in
  Circuit (tail_flat_map (fun part => part) (all_nodes (fst result) (snd result) assuming alarming))
    [loss + count assuming + count alarming].

End Parts.

Definition power_up_problem (c : masking2) (follows : list follow) : problem :=
  let f := masking_faults (basis c) in
  Problem (Faults (fault_model f) (spacing f) (1 + power_time c + quiet f))
    (loaded_circuit c follows (plan_of c follows)).

Definition tick_input (c : masking2) (L : plan) (n : N) (f : feed) : N :=
  match f with
  | FromSource j => at_holders L + holder_size (scheme_of (basis c)) * j
  | _ => at_fronts L + 1 * lookup_or 0 (front_places L) n
  end.

Definition power_up_limits (c : masking2) (follows : list follow) : list limit :=
  match tick_feeds c with [] => hardened_limits c | _ => limits_at c (tick_input c (plan_of c follows)) end.

Definition check_follows (c : masking2) (follows : list follow) : result unit :=
  let open := set_of (open_cells c) in
  let places := positions (tail_map follower follows) in
  let t := node_table (hardened (basis c)) in
  let leads literal :=
    match lookup t (N.div2 literal) with Some (Node (Cell _ _ | Const _) _) => true | _ => false end in
  check_all (fun '(j, f) =>
    require member open (follower f) && (lookup_or 0 places (follower f) =? j) else WrongFollow (follower f);
    require forallb leads [leader_a f; leader_b f; leader_c f] else WrongFollow (follower f);
    Ok tt) (numbered follows).
