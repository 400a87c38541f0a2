(* A problem is safe if it is safe without its dead nodes. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.Result Checker.WellFormedProof
  Checker.Schedule Checker.LimitsProof Checker.Dead.
Import ListNotations.
Local Open Scope N_scope.

Section Pruned.
Variables (dead : number_set) (c : circuit).
Hypothesis Hwf : well_formed_circuit c.

Lemma size_pruned : size (pruned dead c) = size c.
Proof. unfold size. cbn [pruned nodes]. now rewrite tail_map_eq, map_length, length_numbered. Qed.

Lemma node_pruned n : node_at (pruned dead c) n = if member dead n then Node (Const false) false else node_at c n.
Proof.
  destruct (N.lt_ge_cases n (size c)) as [Hinside|Houtside].
  - apply nth_node. cbn [pruned nodes]. rewrite tail_map_eq, nth_error_map, nth_error_numbered, N2Nat.id.
    now rewrite (proj2 (nth_node c n _) (conj Hinside eq_refl)).
  - rewrite !node_at_outside by now rewrite ?size_pruned. now destruct (member dead n).
Qed.

Lemma gate_pruned n : member dead n = false -> gate_at (pruned dead c) n = gate_at c n.
Proof. intros Hlive. unfold gate_at. now rewrite node_pruned, Hlive. Qed.

Lemma pruned_well_formed : well_formed_circuit (pruned dead c).
Proof.
  unfold well_formed_circuit. rewrite size_pruned. split; [|apply Hwf].
  intros n. unfold gate_at. rewrite node_pruned. destruct (member dead n); [exact I|apply Hwf].
Qed.

Hypothesis Hclosed : forall n a, member dead n = false -> In a (reads (gate_at c n)) -> member dead a = false.

Definition live_event (e : event) : event :=
  Event (inputs e) (match fault e with Some n => if member dead n then None else Some n | None => None end) (choices e).

Lemma live_values m q q' e : (forall n, member dead n = false -> q' n = q n) ->
  forall n, member dead n = false -> values m (pruned dead c) q' (live_event e) n = values m c q e n.
Proof.
  intros Hstate n. induction n as [n IH] using (well_founded_ind N.lt_wf_0). intros Hlive.
  destruct (N.lt_ge_cases n (size c)) as [Hinside|Houtside]; [|now rewrite !values_outside by now rewrite ?size_pruned].
  rewrite (values_equation m c), values_equation, gate_pruned by (rewrite ?size_pruned; auto using pruned_well_formed).
  replace (gate_value q' _ _ n _) with (gate_value q e (values m c q e) n (gate_at c n)).
  - unfold after_fault. cbn [live_event fault]. destruct (fault e) as [hit|]; [|reflexivity].
    destruct (member dead hit) eqn:Hhit; [|reflexivity]. destruct (N.eqb_spec hit n); congruence.
  - pose proof (proj1 Hwf n) as Hbefore. pose proof (fun a => Hclosed n a Hlive) as Hreads.
    destruct (gate_at c n); cbn [gate_value reads In well_formed_gate] in *; rewrite ?IH, ?Hstate by intuition;
      reflexivity.
Qed.

Lemma live_signals m s t n : member dead n = false ->
  signal_at m (pruned dead c) (fun t => live_event (s t)) t n = signal_at m c s t n.
Proof.
  apply live_values. clear n. induction t as [|t IH]; intros n Hlive; cbn [state_at].
  - unfold initial_state. now rewrite gate_pruned.
  - unfold next_state. rewrite gate_pruned by assumption. pose proof (fun a => Hclosed n a Hlive) as Hreads.
    destruct (gate_at c n); try reflexivity. rewrite (live_values _ _ _ _ IH); [reflexivity|]. apply Hreads. now left.
Qed.

End Pruned.

Theorem prune_sound limits dead_nodes p live : well_formed_problem p -> prune dead_nodes p = Ok live ->
  well_formed_problem live /\ problem_faults live = problem_faults p /\
  (safe_within limits live -> safe_within limits p).
Proof.
  intros (Hspacing & Hwf & Hbad) H. unfold prune in H. required H as Hrange. required H as Hbad_lives.
  passed H as u Hreads. injection H as <-. set (dead := set_of dead_nodes) in *.
  split; [split; [|split]; auto; now apply pruned_well_formed|]. split; [reflexivity|].
  intros Hsafe s Hlegal Hlimits t. apply negb_true_iff in Hbad_lives. rewrite <- (live_signals dead); auto.
  - apply Hsafe.
    2: { revert Hlimits. apply Forall_impl. intros x. apply respects_milder; [|easy]. intros time.
         unfold faulty, has_fault. cbn [live_event fault]. now destruct (fault (s time)). }
    intros u' n. cbn [live_event fault].
    destruct (fault (s u')) as [hit|] eqn:Hfault; [|easy]. destruct (member dead hit) eqn:Hlive; [easy|]. intros [= <-].
    destruct (Hlegal _ _ Hfault) as (Htarget & Hquiet & Hapart). split; [|split; [exact Hquiet|]].
    + unfold problem_targets, gate_at. cbn [netlist]. now rewrite node_pruned, Hlive.
    + intros later Hlater Hstruck. apply Hapart; [exact Hlater|]. now destruct (fault (s later)).
  - intros n a Hlive Hin.
    assert (Hinside : n < size (netlist p)) by (apply gate_inside; intros Hnone; now rewrite Hnone in Hin).
    pose proof (check_all_ok _ _ _ Hreads _ (proj2 (in_nodes _ n _) (conj Hinside eq_refl))) as Hnode.
    cbn beta iota in Hnode. required Hnode as Hnone. rewrite Hlive in Hnone. apply negb_true_iff in Hnone.
    apply not_true_is_false. intros Hdead. rewrite (proj2 (existsb_exists _ _)) in Hnone; [easy|eauto].
Qed.
