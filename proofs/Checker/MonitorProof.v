(* A masking claim holds exactly if its problem is safe. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.WellFormedProof Checker.Monitor Checker.MonitorLayout
  Checker.Waves Checker.MonitorSignals Checker.MonitorComparison.
Import ListNotations.

(* The cycle in which the monitor judges the outputs of source cycle [i]. *)
Definition due_time (s : scheme) (i : nat) : nat :=
  match s with Plain | Tmr => i | Ttr => 3 * i + 2 | Dtr => 2 * i + 3 end.

Section Corresponding.
Context {m run x s} (Hm : well_formed_masking m) (HP : well_formed_circuit (monitored m))
  (Hrun : corresponds m run x s).
Notation scheme := (scheme_of m).
Notation model := (fault_model (masking_faults m)).
Notation wave := (signal_at model (monitored m) run).
Notation excused := (excused scheme wave).
Notation agrees := (agrees wave).
Notation source_signal := (fault_free_signal (source m) x).

Let port (a : N) : N := (hardened_base m + lookup_or 0 (by_position (outputs (hardened m))) a)%N.

Definition all_delivered (i : nat) : Prop :=
  Forall2 (fun y p => delivered scheme (sample_right m s p (source_signal i y)) i) (outputs (source m)) (delivers m).

Lemma excused_or_due t : excused t \/ exists i, t = due_time scheme i.
Proof.
  unfold MonitorComparison.excused. pose proof (due_wave HP Hrun t) as Hdue.
  pose proof (Nat.div_mod_eq t (period scheme)) as Hparts.
  destruct (timed scheme) eqn:Htimed; [rewrite Hdue by reflexivity|right; exists t; now destruct scheme].
  destruct (Nat.eqb_spec (S (t mod period scheme)) (period scheme)), (Nat.leb_spec 2 t); auto. right.
  destruct scheme; try discriminate; cbn [period due_time] in *; [exists (t / 3)|exists (t / 2 - 1)]; lia.
Qed.

Lemma due_not_excused i : ~ excused (due_time scheme i).
Proof.
  intros [Htimed Hzero]. rewrite (due_wave HP Hrun _ Htimed) in Hzero.
  destruct scheme; try discriminate; cbn [period due_time] in Hzero.
  - rewrite <- (Nat.mod_unique _ 3 i 2), (proj2 (Nat.leb_le _ _)) in Hzero by lia. discriminate.
  - rewrite <- (Nat.mod_unique _ 2 (S i) 1), (proj2 (Nat.leb_le _ _)) in Hzero by lia. discriminate.
Qed.

Lemma agrees_right expected p t i y : In p (delivers m) -> wave t expected = source_signal i y ->
  agrees port expected p t <-> sample_right m s p (source_signal i y) t.
Proof.
  intros Hp Hexpected. unfold MonitorComparison.agrees, sample_right. rewrite Hexpected.
  assert (Hdefinite : source_signal i y <> Glitch) by (apply Semantics.values_definite; [apply Hm|now left]).
  assert (Hport : forall a, In a (port_list p) ->
    wave t (port a) =
      signal_at (fault_model (masking_faults m)) (hardened m) s t (nth (N.to_nat a) (outputs (hardened m)) 0%N)).
  { intros a Ha%(ports_in_range _ Hm _ _ Hp). unfold port. rewrite lookup_or_by_position. symmetry.
    apply (hardened_wave Hm HP Hrun), Hm, nth_In. lia. }
  destruct p; rewrite !Hport by (cbn; auto); unfold two_of; clear - Hdefinite; tauto.
Qed.

Lemma quorum_delivered j y p i : nth_error (outputs (source m)) (N.to_nat j) = Some y -> In p (delivers m) ->
  let expected := match scheme with Dtr => delay_base m + 3 * j + 2 | _ => source_base m + y end%N in
  quorum scheme (agrees port expected p) (due_time scheme i) <->
  delivered scheme (sample_right m s p (source_signal i y)) i.
Proof.
  intros Hnth Hp. assert (Hy : (y < size (source m))%N) by (eapply Hm, nth_error_In, Hnth).
  assert (Hsource : forall t r, t = period scheme * i + r -> r < period scheme ->
      wave t (source_base m + y) = source_signal i y).
  { intros t r Ht Hr. now rewrite <- (source_wave Hm HP Hrun), <- (Nat.div_unique t _ i r). }
  pose proof (delayed_wave Hm HP Hrun j y (2 * i)) as Hdelayed. unfold quorum.
  destruct scheme; cbn [period due_time delivered] in *.
  1, 2: apply (agrees_right _ _ _ _ _ Hp), (Hsource _ 0); lia.
  - unfold two_of. rewrite <- (agrees_right _ _ (3 * i) _ _ Hp (Hsource _ 0 (plus_n_O _) ltac:(lia))).
    rewrite <- (agrees_right _ _ _ _ _ Hp (Hsource _ 1 eq_refl ltac:(lia))),
      <- (agrees_right _ _ _ _ _ Hp (Hsource _ 2 eq_refl ltac:(lia))).
    rewrite !Nat.add_succ_r, Nat.add_0_r. cbn [earlier]. clear. tauto.
  - apply (agrees_right _ _ _ _ _ Hp).
    now rewrite Nat.add_comm, Hdelayed, <- (Nat.div_unique (2 * i) 2 i 0) by (assumption || reflexivity || lia).
Qed.

Definition all_quorums (t : nat) : Prop :=
  Forall (fun x => quorum scheme (agrees port (fst x) (snd x)) t) (tail_combine (expected_nodes m) (delivers m)).

Lemma quorums_delivered i : all_quorums (due_time scheme i) <-> all_delivered i.
Proof.
  unfold all_quorums, expected_nodes, all_delivered. rewrite tail_combine_eq, tail_map_eq.
  rewrite <- (snd_numbered (outputs (source m))) at 2.
  rewrite Forall2_map_left, (Forall_combine (fun e p => quorum scheme (agrees port e p) _)), Forall2_map_left
    by now rewrite map_length, length_numbered, (delivers_count _ Hm).
  rewrite !Forall2_combine. apply and_iff_compat_l.
  split; intros Hall [j y] p Hin;
    apply (quorum_delivered j y p i (proj1 (in_numbered _ _ _) (in_combine_l _ _ _ _ Hin)) (in_combine_r _ _ _ _ Hin)),
      (Hall _ _ Hin).
Qed.

Lemma bad_reports t :
  reports wave (comparison_base m) run t (bad (monitored m)) (excused t \/ True /\ all_quorums t).
Proof.
  rewrite monitored_bad. pose proof (spares_obey HP Hrun _ _ (comparison_laid _ (parts m))) as Hlaid.
  destruct (comparison_reports scheme wave (comparison_base m) run port
    (tail_combine (expected_nodes m) (delivers m)) (comparison_base m) 0%N []) as (gates & Hgates & Hbad).
  apply Hbad; [cbn [rev app] in Hgates; now rewrite <- Hgates|lia|].
  split; [intros _; exact (constant_wave HP Hrun t false)|easy].
Qed.

Theorem delivered_not_bad : (forall i, all_delivered i) -> forall t, wave t (bad (monitored m)) = Zero.
Proof.
  intros Hall t. apply bad_reports. destruct (excused_or_due t) as [|[i ->]]; [now left|right].
  now rewrite quorums_delivered.
Qed.

Theorem not_bad_delivered :
  strict (comparison_base m) run -> (forall t, wave t (bad (monitored m)) = Zero) -> forall i, all_delivered i.
Proof.
  intros Hstrict Hzero i. apply quorums_delivered.
  now destruct (proj2 (bad_reports (due_time scheme i)) Hstrict (Hzero _)) as [Hexcused%due_not_excused|].
Qed.

End Corresponding.

(** * Each scenario on one side has its counterpart on the other *)

Local Open Scope N_scope.

Section Equivalence.
Variable m : masking.
Hypotheses (Hm : well_formed_masking m) (HP : well_formed_circuit (monitored m)).
Notation scheme := (scheme_of m).
Notation base := (hardened_base m).

Lemma legal_shift run s : (forall t, fault (run t) = option_map (N.add base) (fault (s t))) ->
  legal (masking_faults m) (problem_targets (problem_of m)) run <-> legal (masking_faults m) (masking_targets m) s.
Proof.
  intros Hfaults. assert (Hstruck : forall t, fault (run t) <> None <-> fault (s t) <> None).
  { intros t. rewrite Hfaults. now destruct (fault (s t)). }
  split; intros Hlegal t n Hfault.
  - destruct (Hlegal t (base + n)) as (Htarget & Hquiet & Hapart); [now rewrite Hfaults, Hfault|].
    destruct (site_is_hardened m _ (proj1 Htarget)) as (h & Hh & Hinside). apply targets_shift in Htarget; [|lia].
    split; [exact Htarget|]. split; [exact Hquiet|]. intros later Hlater ?%Hstruck. auto.
  - rewrite Hfaults in Hfault. destruct (fault (s t)) as [h|] eqn:Hh; [|discriminate]. injection Hfault as <-.
    destruct (Hlegal t h Hh) as (Htarget & Hquiet & Hapart). split; [apply targets_shift; auto using target_inside|].
    split; [exact Hquiet|]. intros later Hlater ?%Hstruck. auto.
Qed.

Lemma holder_size_positive : 0 < holder_size scheme.
Proof. now destruct scheme. Qed.

Definition joined (x : nat -> N -> bool) (s : scenario) : scenario := fun t =>
  let source_input n := nth (N.to_nat ((n - count (clock_gates scheme)) / holder_size scheme)) (source_inputs m) 0 in
  Event (fun n => if n <? base then x (t / period scheme)%nat (source_input n) else inputs (s t) (n - base))
        (option_map (N.add base) (fault (s t)))
        (fun n => if n <? comparison_base m then choices (s t) (n - base) else true).

Lemma joined_holder x s t j n : nth_error (source_inputs m) (N.to_nat j) = Some n ->
  inputs (joined x s t) (holder_base scheme j) = x (t / period scheme)%nat n.
Proof.
  intros Hnth. cbn [joined inputs]. pose proof holder_size_positive as Hsize.
  assert (Hj : j < count (source_inputs m)).
  { rewrite count_eq. enough (N.to_nat j < length (source_inputs m))%nat by lia. apply nth_error_Some. congruence. }
  apply (N.mul_lt_mono_pos_l _ _ _ Hsize) in Hj.
  rewrite (proj2 (N.ltb_lt _ _)) by (unfold hardened_base, delay_base, mux_base, source_base, holder_base; lia).
  unfold holder_base. rewrite N.add_comm, N.add_sub, N.mul_comm, N.div_mul by lia.
  now rewrite (nth_error_nth _ _ _ Hnth).
Qed.

Lemma joined_hardened x s t n : inputs (joined x s t) (base + n) = inputs (s t) n.
Proof. cbn [joined inputs]. rewrite (proj2 (N.ltb_ge _ _)) by lia. f_equal. lia. Qed.

(* The problem need be safe only in the scenario that stands for the hardened run. *)
Theorem joined_delivers x s : legal (masking_faults m) (masking_targets m) s -> fed m x s ->
  (legal (masking_faults m) (problem_targets (problem_of m)) (joined x s) ->
   forall t, signal_at (fault_model (masking_faults m)) (monitored m) (joined x s) t (bad (monitored m)) = Zero) ->
  forall i, @all_delivered m x s i.
Proof.
  intros Hlegal Hfed Hsafe. apply (legal_shift (joined x s)) in Hlegal; [|reflexivity].
  apply (not_bad_delivered (run := joined x s) Hm HP); [split; try easy| |exact (Hsafe Hlegal)].
  - intros t n Hfault. apply (Hlegal t n Hfault).
  - intros t n Hinside. cbn [joined choices]. rewrite comparison_base_eq, (proj2 (N.ltb_lt _ _)) by lia. f_equal. lia.
  - intros t n _. now rewrite joined_hardened.
  - intros i j n Hnth. pose proof (period_positive scheme).
    now rewrite (joined_holder _ _ _ _ _ Hnth), Nat.mul_comm, Nat.div_mul by lia.
  - intros t n Hlate%N.ltb_ge. cbn [joined choices]. now rewrite Hlate.
Qed.

Theorem safe_masked : safe (problem_of m) -> masked m.
Proof. intros Hsafe x s Hlegal Hfed. exact (joined_delivers x s Hlegal Hfed (Hsafe _)). Qed.

Definition source_stream (run : scenario) (i : nat) (n : N) : bool :=
  inputs (run (period scheme * i)%nat) (holder_base scheme (lookup_or 0 (positions (source_inputs m)) n)).

Definition hardened_side (run : scenario) : scenario := fun t =>
  Event (fun n => match feed_of m n with
                  | FromSource j =>
                    source_stream run (t / period scheme)%nat (nth (N.to_nat j) (input_nodes (source m)) 0)
                  | Tied b => b
                  | Free => inputs (run t) (base + n)
                  end)
        (option_map (fun n => n - base) (fault (run t)))
        (fun n => choices (run t) (base + n)).

Theorem masked_safe : masked m -> safe (problem_of m).
Proof.
  intros Hmasked run Hlegal.
  assert (Hfaults : forall t, fault (run t) = option_map (N.add base) (fault (hardened_side run t))).
  { intros t. cbn [hardened_side fault]. destruct (fault (run t)) as [n|] eqn:Hfault; [|reflexivity].
    destruct (site_is_hardened m n) as (h & -> & _); [apply (Hlegal t n Hfault)|]. cbn [option_map]. f_equal. lia. }
  assert (Hfed : fed m (source_stream run) (hardened_side run)).
  { intros n f Hfeed%listed_feed t. cbn [hardened_side inputs]. rewrite Hfeed. now destruct f. }
  apply (delivered_not_bad (run := run) (x := source_stream run) (s := hardened_side run) Hm HP).
  - split; try easy.
    + intros t n Hfault. apply (Hlegal t n Hfault).
    + intros t n Hfree. cbn [hardened_side inputs]. now rewrite Hfree.
    + intros i j n Hnth. unfold source_stream. do 2 f_equal. apply N2Nat.inj, (NoDup_nth_error (source_inputs m)).
      * unfold source_inputs. rewrite nodes_where_inputs. apply input_nodes_distinct.
      * apply nth_error_Some. congruence.
      * now rewrite position_of by exact (nth_error_In _ _ Hnth).
  - apply Hmasked; [now apply (legal_shift run)|exact Hfed].
Qed.

End Equivalence.
