(* A problem is safe if it is safe without its dead nodes. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Maps Checker.Result Checker.WellFormedProof
  Checker.SweepProof Checker.Bursts Checker.LimitsProof Checker.Dead.
Import ListNotations.
Local Open Scope N_scope.

Section Pruned.
Variables (dead : number_set) (c : circuit).
Hypothesis Hwf : well_formed_circuit c.

Lemma size_pruned : size (pruned dead c) = size c.
Proof. unfold size. cbn [pruned nodes]. now rewrite map_numbered_eq, tail_map_eq, map_length, length_numbered. Qed.

Lemma node_pruned n : node_at (pruned dead c) n = if member dead n then Node (Const false) false else node_at c n.
Proof.
  destruct (N.lt_ge_cases n (size c)) as [Hinside|Houtside].
  - apply nth_node. cbn [pruned nodes]. rewrite map_numbered_eq, tail_map_eq, nth_error_map, nth_error_numbered.
    now rewrite N2Nat.id, (proj2 (nth_node c n _) (conj Hinside eq_refl)).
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

Definition live_burst (e : burst) : burst := Burst e (filter (fun n => negb (member dead n)) (hits e)).

Lemma live_values m q q' e : (forall n, member dead n = false -> q' n = q n) ->
  forall n, n < size c -> member dead n = false -> signals m (pruned dead c) q' (live_burst e) n = signals m c q e n.
Proof.
  intros Hstate.
  apply (signals_alike m c Hwf _ (fun n => member dead n = false) _ _ _ _ pruned_well_formed size_pruned).
  intros n a value value' Hlive Hsame. split.
  - unfold after_hits. destruct (listedP n (hits (live_burst e))) as [Hin|Hin], (listedP n (hits e)); try reflexivity;
      cbn [live_burst hits] in Hin; rewrite filter_In, Hlive in Hin; tauto.
  - rewrite gate_pruned by assumption. pose proof (proj1 Hwf n) as Hbefore.
    pose proof (fun a => Hclosed n a Hlive) as Hreads.
    destruct (gate_at c n); cbn [gate_value reads In well_formed_gate] in *; rewrite ?Hsame, ?Hstate by intuition;
      reflexivity.
Qed.

Lemma live_signals m s t n : n < size c -> member dead n = false ->
  signal_in m (pruned dead c) (fun t => live_burst (s t)) t n = signal_in m c s t n.
Proof.
  apply live_values. clear n. induction t as [|t IH]; intros n Hlive; cbn [state_in].
  - unfold initial_state. now rewrite gate_pruned.
  - unfold next_state. rewrite gate_pruned by assumption. pose proof (fun a => Hclosed n a Hlive) as Hreads.
    destruct (gate_at c n) eqn:Hgate; try reflexivity.
    rewrite (live_values _ _ _ _ IH); [reflexivity|eauto using next_inside|]. apply Hreads. now left.
Qed.

End Pruned.

Theorem prune_sound at_once limits dead_nodes p live : well_formed_problem p -> prune dead_nodes p = Ok live ->
  well_formed_problem live /\ problem_faults live = problem_faults p /\
  (safe_within at_once limits live -> safe_within at_once limits p).
Proof.
  intros (Hspacing & Hwf & Hbad) H. unfold prune in H. required H as Hrange. required H as Hbad_lives.
  rewrite find_numbered_eq in H. destruct (find _ _) as [[]|] eqn:Hreads; [discriminate|]. injection H as <-.
  set (dead := set_of dead_nodes) in *.
  split; [split; [|split]; auto; now apply pruned_well_formed|]. split; [reflexivity|].
  intros Hsafe s Hlegal Hlimits t. apply negb_true_iff in Hbad_lives.
  assert (Hfewer : forall t, (length (hits (live_burst dead (s t))) <= length (hits (s t)))%nat).
  { intros time. cbn [live_burst hits]. induction (hits (s time)) as [|n l IH]; cbn; [|destruct (negb _); cbn]; lia. }
  rewrite <- (live_signals dead); try assumption; [| |now apply bad_inside].
  - apply Hsafe; [split|revert Hlimits; apply Forall_impl; intros x; now apply respects_fewer].
    { intros time. rewrite Hfewer. apply Hlegal. }
    intros time n [(Htarget & Hquiet & Hapart)%(proj2 Hlegal) Hlive%negb_true_iff]%filter_In.
    split; [|split; [exact Hquiet|]].
    + unfold problem_targets, gate_at. cbn [netlist]. now rewrite node_pruned, Hlive.
    + intros later Hlater Hstruck. apply Hapart; [exact Hlater|]. cbn [live_burst hits] in Hstruck.
      now destruct (hits (s later)).
  - intros n a Hlive Hin.
    assert (Hinside : n < size (netlist p)) by (apply gate_inside; intros Hnone; now rewrite Hnone in Hin).
    pose proof (find_none _ _ Hreads _ (proj2 (in_nodes _ n _) (conj Hinside eq_refl))) as Hnone.
    cbn beta iota in Hnone. rewrite Hlive, andb_true_r in Hnone.
    apply not_true_is_false. intros Hdead. rewrite (proj2 (existsb_exists _ _)) in Hnone; [easy|eauto].
Qed.
