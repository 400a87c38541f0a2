(* A checked strike shows that a single fault at any site of its group is masked and repaired within [k] cycles. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Graph Checker.GraphProof Checker.Lrat Checker.LratProof Checker.Symbolic
  Checker.SymbolicProof Checker.Steps Checker.StepsProof Checker.FreeRuns Checker.FreeRunsProof Checker.Strikes.
Import ListNotations.

Definition in_step (m : model) (c : circuit) (s twin : scenario) (t : nat) : Prop :=
  forall n, is_cell (gate_at c n) = true -> state_at m c s t n = state_at m c twin t n.

Definition recovers (f : faults) (c : circuit) (s twin : scenario) (t : nat) : Prop :=
  exists d, 1 <= d <= N.to_nat (spacing f) /\ in_step (fault_model f) c s twin (t + d) /\
            forall i, i < d -> signal_at (fault_model f) c s (t + i) (bad c) = Zero.

Section Fault.
(* The scenario [s] has its last fault in cycle [start], at [site]; until then it is in step with its twin. *)
Variables (f : faults) (c : circuit) (p : program) (s twin : scenario) (start : nat) (site : int).
Notation m := (fault_model f).
Hypothesis Hp : compiled m c p.
Hypothesis Hsame_inputs : forall t, inputs (s t) = inputs (twin t).
Hypothesis Hfault : fault (s start) = Some (num site).
Hypothesis Hlast : forall t, start < t -> fault (s t) = None.
Hypothesis Hin_step : in_step m c s twin start.

Notation twin_frames := (@frames_from m c p twin).
Notation time r := (start + N.to_nat (elapsed r)).

Record following (v : valuation) (r : struck) : Prop := {
  current_tracked : @tracks_at m c s (time r) v (current r);
  ahead_covered : twin_frames v (time r) (ahead r);
  safe_so_far : forall i, i < N.to_nat (elapsed r) -> signal_at m c s (start + i) (bad c) = Zero
}.

Lemma enter_struck_sound v g state t clock frames r : enter_struck p g state t clock frames = Ok r -> models v g ->
  cover_bits v (cell_bit (state_at m c s (start + N.to_nat clock))) (cells p) state ->
  twin_frames v (start + N.to_nat clock) frames ->
  (forall i, i < N.to_nat clock -> signal_at m c s (start + i) (bad c) = Zero) -> following v r.
Proof.
  intros H Hg Hstate Hframes Hsafe. destruct frames as [|here later]; [discriminate|]. injection H as <-.
  split; [|assumption..]. apply (enter_tracks Hp); try assumption. unfold input_bit. rewrite Hsame_inputs.
  apply Hframes.
Qed.

Lemma check_agreement_sound v r u : check_agreement f p r = Ok u -> following v r -> recovers f c s twin start.
Proof.
  unfold check_agreement. intros H [Htracks Hframes Hsafe]. required H as Hrange.
  apply andb_prop in Hrange as [Hsome%N.leb_le Hfew%N.leb_le]. destruct (ahead r) as [|here later]; [discriminate|].
  exists (N.to_nat (elapsed r)). split; [lia|]. split; [|exact Hsafe]. intros n (x & Hx & <-)%(cell_exists Hp).
  destruct (Forall2_in_left _ _ _ _ (proj1 Hframes) Hx) as (value & Hpair & Htwin). rewrite tail_combine_eq in H.
  apply (check_all_ok _ _ _ H) in Hpair. cbn beta iota zeta in Hpair. required Hpair as Hagrees.
  apply andb_prop in Hagrees as [<-%eqb_correct Hexact].
  pose proof (cell_value Hp _ _ _ Htracks ltac:(apply Hlast; lia) Hx) as Hstruck.
  destruct (covers_exact _ _ _ Htwin Hexact) as (a & Ha & Hbit), (covers_exact _ _ _ Hstruck Hexact)
    as (b & Hb & Hbit').
  unfold cell_bit in *. destruct (state_at m c s _ _), (state_at m c twin _ _), a, b; easy || congruence.
Qed.

Section Group.
Variable members : table bool.
Hypothesis Hmember : get members site = true.

Lemma group_confines r : confined (s (time r)) (group_now members r).
Proof.
  unfold group_now. destruct (N.eqb_spec (elapsed r) 0) as [->|Hlater]; [|apply Hlast; lia].
  intros n. cbn. rewrite Nat.add_0_r, Hfault. now intros [= <-%num_inj].
Qed.

Lemma struck_step_sound v r step r' :
  struck_step f p members r step = Ok r' -> following v r -> exists w, following w r'.
Proof.
  intros H [Htracks Hframes Hsafe]. destruct step; cbn [struck_step] in H.
  1-5: passed H as next Hstep; injection H as <-.
  1-5: destruct (inner_step_sound Hp (group_confines r) _ _ _ _ Hstep Htracks) as (w & Hw & Hnext).
  1-5: exists w; split; cbn [current elapsed ahead]; eauto using frames_extend.
  passed H as done Hdone. passed H as u Hbad. passed H as [g state] Hlatched.
  destruct (evaluate_upto_sound Hp (group_confines r) _ _ _ _ Hdone Htracks) as (w & Hw & _ & Hdone_tracks & Hfinished).
  specialize (Hfinished eq_refl).
  destruct (latch_cells_sound Hp _ _ _ _ Hlatched Hdone_tracks Hfinished) as (w' & Hw' & Hg & Hstate).
  exists w'. apply (enter_struck_sound _ _ _ _ _ _ _ H Hg); rewrite N2Nat.inj_succ, ?Nat.add_succ_r.
  - exact (cover_bits_exactly _ _ _ Hg Hstate).
  - apply (frames_extend _ _ _ _ (extends_trans _ _ _ Hw Hw')). destruct (ahead r); [exact I|apply Hframes].
  - intros i Hi. destruct (Nat.eq_dec i (N.to_nat (elapsed r))) as [->|]; [|apply Hsafe; lia].
    exact (check_bad_sound Hp _ _ _ Hbad Hdone_tracks Hfinished).
Qed.

Lemma suppose_sound v r x : following v r -> v x = Some true -> following v (suppose r x).
Proof.
  intros [Htracks Hframes Hsafe] Hx. split; [|assumption..].
  apply (with_graph_tracks _ _ _ Htracks), (add_lemma_sound _ _ _ (graph_modelled Htracks)). exists x. cbn. auto.
Qed.

Lemma check_branch_sound b :
  forall v r u, check_branch f p members b r = Ok u -> following v r -> recovers f c s twin start.
Proof.
  induction b as [steps rest IH|line x if_true IHtrue if_false IHfalse|line|line proof]; intros v r u H Hfollowing;
    cbn [check_branch] in H; pose proof (graph_modelled (current_tracked _ _ Hfollowing)) as Hg.
  - passed H as r' Hsteps. apply (fold_checked_keeps (fun r => exists v, following v r)) in Hsteps as [w Hw]; eauto.
    intros before [line step] after _ [w Hbefore] Hstep%within_ok. eauto using struck_step_sound.
  - passed H as checked Hliteral. passed H as closed Htrue. destruct (check_literal_sound _ _ Hg Hliteral) as [[|] Hx].
    + now apply (IHtrue v _ _ Htrue), suppose_sound.
    + apply (negation Hg) in Hx. now apply (IHfalse v _ _ H), suppose_sound.
  - apply within_ok in H. eauto using check_agreement_sound.
  - now apply within_ok, (prove_sound Hg) in H as (x & Hnone & _).
Qed.

End Group.

Lemma check_covers_sound groups strikes wanted stop fuel : forall from u,
  check_covers p groups strikes fuel from stop = Ok u -> (from <= wanted < stop)%N -> In site (sites p) ->
  exists x, In x strikes /\ strike_cycle x = wanted /\ In site (lookup_or [] groups (strike_group x)).
Proof.
  induction fuel as [|spare fuel IH]; intros from u H Hrange Hsite; cbn [check_covers] in H;
    (destruct (N.leb_spec stop from); [lia|]); passed H as covered Hcover; [discriminate|].
  destruct (N.eq_dec from wanted) as [->|]; [|apply (IH _ _ H); [lia|exact Hsite]].
  apply (check_all_ok _ _ _ Hcover) in Hsite. required Hsite as Hmarked. apply get_mark in Hmarked.
  rewrite tail_flat_map_eq in Hmarked. apply in_flat_map in Hmarked as (x & Hx & Hin). exists x.
  now destruct (N.eqb_spec (strike_cycle x) wanted).
Qed.

Theorem check_strikes_sound groups v g origin frames strikes from stop clock u :
  check_strikes f p groups g frames strikes from stop = Ok u -> models v g -> twin_frames v origin frames ->
  start = origin + N.to_nat clock -> (from <= clock < stop)%N -> In site (sites p) -> recovers f c s twin start.
Proof.
  unfold check_strikes. intros H Hg Hframes Hstart Hrange Hsite. passed H as covered Hcovers.
  assert (Hcovered : check_covers p groups strikes strikes from stop = Ok covered) by now destruct (sites p).
  destruct (check_covers_sound _ _ _ _ _ _ _ Hcovered Hrange Hsite) as (x & Hx & Hcycle & Hgroup).
  apply (check_all_ok _ _ _ H), within_ok in Hx. unfold check_strike, lookup_or in *.
  destruct (lookup groups _) as [group|]; [|discriminate]. rewrite drop_eq, Hcycle in Hx.
  apply (frames_skip _ _ (N.to_nat clock)) in Hframes. rewrite <- Hstart in Hframes.
  destruct (skipn _ frames) as [|here later]; [discriminate|]. passed Hx as r Hentered.
  apply (check_branch_sound _ (proj2 (get_mark _ _ _) Hgroup) _ v _ _ Hx),
    (enter_struck_sound _ _ _ _ _ _ _ Hentered Hg);
    cbn [N.to_nat]; rewrite ?Nat.add_0_r; [|exact Hframes|lia].
  apply (Forall2_weaken _ _ _ _ (proj1 Hframes)). intros y value Hcell%(in_cells Hp). unfold cell_bit.
  rewrite Hin_step; [easy|now rewrite Hcell].
Qed.

End Fault.
