(* Symbolic evidence that the checker accepts proves its problem safe. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Semantics Checker.Lists Checker.Words Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.FreeRuns Checker.FreeRunsProof Checker.Strikes Checker.StrikesProof Checker.TwinRuns.

(** * Any number of faults, one at a time *)

Definition without_fault (e : event) : event := Event (inputs e) None (choices e).
Definition twin_of (s : scenario) : scenario := fun t => without_fault (s t).

(* The scenario with no fault after cycle [last]. *)
Definition until (last : nat) (s : scenario) : scenario := fun t => if t <=? last then s t else twin_of s t.

Lemma without_no_fault e : fault e = None -> without_fault e = e.
Proof. destruct e. cbn. now intros ->. Qed.

Lemma same_past m c s s' t : (forall u, u < t -> s u = s' u) -> state_at m c s t = state_at m c s' t.
Proof. induction t as [|t IH]; intros Hsame; cbn; [|rewrite IH, Hsame]; auto. Qed.

Theorem safe_by_recovery f c : well_formed_circuit c ->
  (forall s t, signal_at (fault_model f) c (twin_of s) t (bad c) = Zero) ->
  (forall s t n, fault (s t) = Some n -> struck_by (fault_model f) c n -> (quiet f <= N.of_nat t)%N ->
     in_step (fault_model f) c (until t s) (twin_of s) t -> recovers f c (until t s) (twin_of s) t) ->
  safe (Problem f c).
Proof.
  intros Hwf Htwin_safe Hrecovers s Hlegal. cbn [problem_faults netlist] in *. set (m := fault_model f) in *.
  enough (Hreach : forall t, exists u, t <= u /\ in_step m c s (twin_of s) u /\ forall i, i < u ->
      signal_at m c s i (bad c) = Zero).
  { intros t. destruct (Hreach (S t)) as (u & Hu & _ & Hsafe). now apply Hsafe. }
  induction t as [|t (u & Hu & Hin_step & Hsafe)]; [exists 0; now repeat split|].
  destruct (fault (s u)) as [n|] eqn:Hfault.
  - destruct (Hlegal u n Hfault) as (Htarget & Hquiet & Hapart).
    assert (Hearly : forall i, i <= u -> until u s i = s i) by (intros i Hi%Nat.leb_le; unfold until; now rewrite Hi).
    assert (Hsame : forall i, i < u + N.to_nat (spacing f) -> until u s i = s i).
    { intros i Hi. unfold until. destruct (Nat.leb_spec i u) as [|Hlater]; [reflexivity|]. apply without_no_fault.
      specialize (Hapart i Hlater). destruct (fault (s i)); [|reflexivity]. specialize (Hapart ltac:(easy)). lia. }
    destruct (Hrecovers s u n Hfault Htarget Hquiet) as (d & Hd & Hrepaired & Hmasked).
    { unfold in_step. rewrite (same_past _ _ (until u s) s) by (intros; apply Hearly; lia). exact Hin_step. }
    exists (u + d). split; [lia|]. split.
    + unfold in_step in *. now rewrite (same_past _ _ (until u s) s) in Hrepaired by (intros; apply Hsame; lia).
    + intros i Hi. destruct (lt_dec i u); [now apply Hsafe|]. specialize (Hmasked (i - u) ltac:(lia)).
      replace (u + (i - u)) with i in Hmasked by lia. unfold signal_at in *.
      now rewrite (same_past _ _ (until u s) s), Hsame in Hmasked by (intros; try apply Hsame; lia).
  - assert (Hvalues : forall n, signal_at m c s u n = signal_at m c (twin_of s) u n) by now apply values_ext.
    exists (S u). split; [lia|]. split.
    + intros n _. cbn [state_at]. unfold next_state. destruct (gate_at c n); try reflexivity. f_equal. apply Hvalues.
    + intros i Hi. destruct (Nat.eq_dec i u) as [->|]; [now rewrite Hvalues|apply Hsafe; lia].
Qed.

(** * The four runs *)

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
Variable s : scenario.
Hypothesis Hquiet : forall t, fault (s t) = None.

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

Lemma check_recovery_sound s t n origin first start twin strikes from stop clock :
  check_recovery f p w origin start twin strikes from stop = Ok tt -> @starts_at m c p (twin_of s) first start ->
  (forall time, slot (timing_of w) (origin + time) = slot (timing_of w) (N.of_nat (first + N.to_nat time))) ->
  t = first + N.to_nat clock -> (from <= clock < stop)%N -> fault (s t) = Some n -> struck_by m c n ->
  in_step m c (until t s) (twin_of s) t -> recovers f c (until t s) (twin_of s) t.
Proof.
  unfold check_recovery. intros H Hstart Haligned Ht Hrange Hfault (site & <- & Hsite)%(site_exists Hp) Hin_step.
  passed H as [g frames] Htwin. assert (Hquiet : forall u, fault (twin_of s u) = None) by reflexivity.
  destruct (twin_run_sound Hp _ Hquiet w _ _ _ Hstart Haligned _ _ _ Htwin (all_facts_hold _ Hquiet))
    as (v & Hg & Hframes).
  eapply (check_strikes_sound f c p _ _ t site Hp); try eassumption; unfold until.
  - intros u. now destruct (u <=? t).
  - now rewrite Nat.leb_refl.
  - now intros u ->%Nat.leb_gt.
Qed.

End Runs.

Theorem check_twin_runs_sound f c p w u :
  compiled (fault_model f) c p -> check_twin_runs f p w = Ok u -> safe (Problem f c).
Proof.
  unfold check_twin_runs. destruct u. intros Hp H. required H as Hperiod. apply N.leb_le in Hperiod.
  passed H as named Hnames. passed H as [] Hbase. passed H as [] Hstep. passed H as [] Hearly. apply within_ok in H.
  apply safe_by_recovery; [apply Hp|intros s t; now apply (every_cycle f c p w)|]. intros s t n Hfault Hsite Hquiet.
  set (lead_in := (lead (timing_of w) * timing_period (timing_of w))%N) in *.
  destruct (N.lt_ge_cases (N.of_nat t) (warmup (timing_of w) + lead_in)) as [Hbefore|Hafter].
  - apply (check_recovery_sound f c p w Hp Hperiod Hbase Hstep s t n _ 0 _ _ _ _ _ (N.of_nat t) Hearly);
      auto using aligned_at_start; [apply (initial_starts Hp)|lia].
  - destruct (place_in_period w Hperiod (N.of_nat t - lead_in)) as (j & r & Hr & Ht & _); [lia|].
    apply (check_recovery_sound f c p w Hp Hperiod Hbase Hstep s t n _ (period_start w j) _ _ _ _ _ (lead_in + r)%N H);
      auto using aligned_at_period; [now apply (period_starts f c p w)|unfold period_start; lia|lia].
Qed.
