(* Symbolic evidence that the checker accepts proves its problem safe within the limits. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Result Checker.Evidence Checker.Program Checker.ProgramProof
  Checker.FreeRuns Checker.FreeRunsProof Checker.LimitsProof Checker.Taints Checker.BranchesProof Checker.Strikes
  Checker.ContainmentProof Checker.Recovery Checker.TwinRuns Checker.Bursts Checker.Sinks Checker.SinksProof
  Checker.StrikesProof.
Import ListNotations.

Lemma tabled_taint p all number x : lookup (by_position (tail_map (tabulate p) all)) number = Some x ->
  x = tabulate p (taint_of x) /\ nth_error all (N.to_nat number) = Some (taint_of x).
Proof. rewrite lookup_by_position, tail_map_eq, nth_error_map. destruct (nth_error _ _); now intros [= <-]. Qed.

Section Runs.
Variables (f : faults) (c : circuit) (p : program) (w : twin_runs).
Notation m := (fault_model f).
Notation warm := (warmup (timing_of w)).
Notation period := (timing_period (timing_of w)).
Hypotheses (Hp : compiled m c p) (Hperiod : (1 <= period)%N).
Hypothesis Hbase : proving_run m p w 0 (from_initial p) nothing_known warm (base_run w) = Ok tt.
Hypothesis Hstep :
  proving_run m p w warm (general_state p (classes w)) (known_hypothesis (numbered_hypotheses w)) period (step_run w) =
  Ok tt.

(* The first cycle of the period number [j]. *)
Definition period_start (j : N) : nat := N.to_nat (warm + j * period).

Lemma aligned_at_start time : slot (timing_of w) (0 + time) = slot (timing_of w) (N.of_nat (0 + N.to_nat time)).
Proof. f_equal. lia. Qed.

Lemma aligned_at_period j time :
  slot (timing_of w) (warm + time) = slot (timing_of w) (N.of_nat (period_start j + N.to_nat time)).
Proof.
  unfold slot, period_start. rewrite !(proj2 (N.ltb_ge _ _)) by lia. f_equal.
  rewrite <- (N.mod_add _ j) by lia. f_equal. lia.
Qed.

Lemma place_in_period t :
  (warm <= t)%N -> exists j r, (r < period /\ t = warm + j * period + r /\ slot (timing_of w) t = warm + r)%N.
Proof.
  intros Hwarm. exists ((t - warm) / period)%N, ((t - warm) mod period)%N. unfold slot.
  rewrite (proj2 (N.ltb_ge _ _) Hwarm). split; [apply N.mod_lt; lia|]. split; [|reflexivity].
  rewrite <- N.add_assoc, N.mul_comm, <- N.div_mod'. lia.
Qed.

Section FaultFree.
Variable s : storm.
Hypothesis Hquiet : forall t, hits (s t) = [].

Let base :=
  proving_run_sound Hp s Hquiet w _ _ _ (initial_starts Hp s) aligned_at_start _ _ _ _ Hbase
    (nothing_known_truthful s _).

Definition holds_at_period (j : N) : Prop :=
  forall e, In e (inductive_equalities w) -> @equal_at m c s (period_start j) e.

Lemma general_covers j : holds_at_period j -> @starts_at m c p s (period_start j) (general_state p (classes w)).
Proof.
  intros Hhold. apply (general_starts Hp s Hquiet). intros e Hin. apply Hhold. unfold inductive_equalities.
  autorewrite with lists. apply in_or_app. now left.
Qed.

Lemma hypotheses_known j :
  holds_at_period j -> @truthful m c s (period_start j) (known_hypothesis (numbered_hypotheses w)).
Proof.
  intros Hhold. apply hypotheses_truthful. intros e Hin. apply Hhold. unfold inductive_equalities.
  autorewrite with lists. apply in_or_app. now right.
Qed.

Let step j (Hhold : holds_at_period j) :=
  proving_run_sound Hp s Hquiet w _ _ _ (general_covers j Hhold) (aligned_at_period j) _ _ _ _ Hstep
    (hypotheses_known j Hhold).

Lemma every_period j : holds_at_period j.
Proof.
  induction j as [|j IH] using N.peano_ind; unfold holds_at_period.
  - replace (period_start 0) with (0 + N.to_nat warm) by (unfold period_start; lia). apply base.
  - replace (period_start (N.succ j)) with (period_start j + N.to_nat period) by (unfold period_start; lia).
    apply (step j IH).
Qed.

Lemma period_starts j : @starts_at m c p s (period_start j) (general_state p (classes w)).
Proof. apply general_covers, every_period. Qed.

Lemma every_cycle t : @safe_at m c s t /\ @facts_at m c s w (facts w) t.
Proof.
  destruct (lt_dec t (N.to_nat warm)) as [Hearly|Hlate]; [exact (proj1 base t Hearly)|].
  destruct (place_in_period (N.of_nat t)) as (j & r & Hr & Ht & _); [lia|].
  replace t with (period_start j + N.to_nat r) by (unfold period_start; lia).
  apply (step j (every_period j)). lia.
Qed.

Lemma all_facts_hold t : @facts_at m c s w (all_facts w) t.
Proof.
  intros e. unfold all_facts. autorewrite with lists.
  intros [(class & [= Hslot ->] & Hclass)%in_map_iff|Hfact]%in_app_or;
    [|now apply every_cycle].
  destruct (place_in_period (N.of_nat t)) as (j & r & _ & Ht & Hplace).
  - unfold slot in Hslot. destruct (N.ltb_spec (N.of_nat t) warm); [lia|assumption].
  - replace t with (period_start j) by (unfold period_start; lia). now apply every_period.
Qed.

End FaultFree.

Lemma check_recovery_sound at_once limits pinned s loss origin first start twin runs from tainted stop time t :
  let groups := by_position (groups w) in
  let tabled := by_position (tail_map (tabulate p) (taints w)) in
  let k := Scope at_once limits (timing_of w) origin groups tabled pinned in
  check_recovery f p w k start twin runs from tainted stop = Ok tt -> @sinks_absorb f k c p s ->
  @starts_at m c p (twin_of s) first start ->
  (forall time, slot (timing_of w) (origin + time) = slot (timing_of w) (N.of_nat (first + N.to_nat time))) ->
  (exists j, N.of_nat first = origin + j * period)%N -> t = first + N.to_nat time ->
  (from <= time < stop)%N -> (quiet f < N.of_nat t -> tainted <= time)%N ->
  @tried f at_once limits (timing_of w) groups tabled pinned c p s loss t origin time.
Proof.
  unfold check_recovery. cbn [scope_origin]. intros H Hsinks Hstart Haligned [j Hfirst] -> Hrange Htainted.
  passed H as [g frames] Htwin. assert (Hquiet : forall u, hits (twin_of s u) = []) by reflexivity.
  pose proof (facts_truthful _ w _ _ Haligned (all_facts_hold _ Hquiet)) as Hknown.
  destruct (twin_run_sound Hp _ Hquiet _ _ Hstart _ _ _ _ Htwin Hknown) as (v & Hg & Hframes). split.
  - intros more. unfold in_phase. rewrite <- (N.mod_add (origin + _) j) by lia. do 2 f_equal. lia.
  - eapply first_strikes_recover; eassumption.
  - intros number x Hx Hlate%Htainted. eapply (taints_contain _ _ Hp) with (number := number); try eassumption.
    + lia.
    + unfold find_taint. cbn [scope_taints]. now rewrite Hx.
    + apply (tabled_taint _ _ _ _ Hx).
Qed.

End Runs.

Theorem check_twin_runs_sound f at_once limits c p w u :
  compiled (fault_model f) c p -> check_twin_runs f at_once limits p w = Ok u ->
  safe_within at_once limits (Problem f c).
Proof.
  unfold check_twin_runs. destruct u. intros Hp H. required H as Hperiod. apply N.leb_le in Hperiod.
  passed H as named Hnames. passed H as [] Hbase. passed H as [] Hstep. passed H as [] Htaints. passed H as [] Hsinks.
  set (pinned := by_position (tail_map _ (sinks w))) in H. passed H as [] Hearly. apply within_ok in H.
  intros s Hlegal Hlimits loss.
  assert (Habsorb : forall number x, lookup pinned number = Some x -> @absorbs (fault_model f) c p x s).
  { intros number x Hx. unfold pinned in Hx. rewrite lookup_by_position, tail_map_eq in Hx.
    apply nth_error_In, in_map_iff in Hx as ([line literals] & <- & Hx%(check_all_ok _ _ _ Hsinks)%within_ok).
    apply (check_sink_sound Hp _ _ _ Hx), Hlegal. }
  apply (safe_by_recovery f at_once limits (timing_of w) (by_position (groups w))
           (by_position (tail_map (tabulate p) (taints w))) pinned Hp s loss Hlegal Hlimits Hperiod).
  { intros number x [Hx Hin%nth_error_In]%tabled_taint. exact (conj Hx (check_all_ok _ _ _ Htaints _ Hin)). }
  { intros t. now apply (every_cycle f c p w). }
  intros t Hquiet.
  pose proof (check_recovery_sound f c p w Hp Hperiod Hbase Hstep at_once limits pinned s loss) as Htried.
  set (lead_in := (lead (timing_of w) * timing_period (timing_of w))%N) in *.
  destruct (N.lt_ge_cases (N.of_nat t) (warmup (timing_of w) + lead_in)) as [Hbefore|Hafter].
  - exists 0%N, (N.of_nat t). apply (Htried _ 0 _ _ _ _ _ _ _ _ Hearly Habsorb); auto using aligned_at_start; try lia.
    + apply (initial_starts Hp).
    + now exists 0%N.
  - destruct (place_in_period w Hperiod (N.of_nat t - lead_in)) as (j & r & Hr & Ht & _); [lia|].
    exists (warmup (timing_of w)), (lead_in + r)%N.
    apply (Htried _ (period_start w j) _ _ _ _ _ _ _ _ H Habsorb); auto using aligned_at_period;
      [now apply (period_starts f c p w)|exists j|..]; unfold period_start; lia.
Qed.
