(* Some branch of a checked run stands for any scenario that starts as the run does and has no later fault. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Table Checker.Sheet Checker.Result Checker.Evidence Checker.Program
  Checker.ProgramProof Checker.Graph Checker.GraphProof Checker.Lrat Checker.LratProof Checker.Symbolic
  Checker.SymbolicProof Checker.Steps Checker.StepsProof Checker.FreeRuns Checker.FreeRunsProof Checker.Taints
  Checker.Branches Checker.Bursts Checker.Sinks Checker.SinksProof Checker.Semantics Checker.Evaluation.
Import ListNotations.

Section Beside.
Context {m c p} (Hp : compiled m c p) (s twin : storm).

(* In cycle [t], only the cells of the region may differ from the twin's. *)
Definition confined_to (wrong : region) (t : nat) : Prop :=
  forall x, In x (cells p) -> inside wrong (cell_node x) = false ->
    cell_bit (state_in m c s t) x = cell_bit (state_in m c twin t) x.

Definition safe_for (start length : nat) : Prop := forall i, i < length -> signal_in m c s (start + i) (bad c) = Zero.

Lemma loosen_sound wrong t v g state g' loose : loosen p wrong g state = Ok (g', loose) -> models v g ->
  cover_bits v (cell_bit (state_in m c twin t)) (cells p) state -> confined_to wrong t ->
  grows v g' (fun w => cover_bits w (cell_bit (state_in m c s t)) (cells p) loose).
Proof.
  unfold loosen, confined_to. intros H Hg Hstate Hsame. destruct wrong as [test|].
  2: { injection H as <- <-. apply (grows_here _ _ _ Hg), (Forall2_weaken _ _ _ _ Hstate). intros x y Hx.
       now rewrite Hsame. }
  rewrite tail_combine_eq in H. revert v g state loose H Hg Hstate.
  induction (cells p) as [|x rest IH]; intros v g state loose H Hg Hstate;
    inversion Hstate as [|? value ? values Hhead Hrest]; subst.
  - injection H as <- <-. apply grows_here; [exact Hg|constructor].
  - cbn [combine] in H. rewrite traverse_cons in H. passed H as [g1 y] Hy. passed H as [g2 ys] Hys.
    injection H as -> <-.
    apply (grows_then _ g1 _ (fun w => covers w y (of_bool (cell_bit (state_in m c s t) x)))).
    { destruct (test (cell_node x)) eqn:Hinside.
      - passed Hy as [g3 z] Hfresh. injection Hy as -> <-.
        grow (fresh_sound (cell_bit (state_in m c s t) x)) as w Hw Hg1 Hz. eauto using grows_here, covers_exactly.
      - injection Hy as <- <-. rewrite Hsame by auto with datatypes. now apply grows_here. }
    intros w Hw Hg1 Hcovers. eapply grows_then.
    { apply (IH ltac:(auto with datatypes) w _ _ _ Hys Hg1), (cover_bits_extends _ _ _ _ _ Hw Hrest). }
    intros u Hu Hg2 Hall. apply (grows_here _ _ _ Hg2). constructor; eauto using covers_extends.
Qed.

Section Run.
Variables (start : nat) (group : option targets).
Hypothesis Hsame_inputs : forall t, inputs (s t) = inputs (twin t).
Hypothesis Htwin_quiet : forall t, hits (twin t) = [].
Hypothesis Hfirst : confined (s start) group.
Hypothesis Hlast : forall t, start < t -> hits (s t) = [].

Notation twin_frames := (@frames_from m c p twin).
Notation time r := (start + N.to_nat (elapsed r)).

Record following (v : valuation) (r : struck) : Prop := {
  current_tracked : @tracks_at m c s (time r) v (current r);
  ahead_covered : twin_frames v (time r) (ahead r);
  safe_so_far : safe_for start (N.to_nat (elapsed r))
}.

Lemma enter_struck_sound v g state t clock frames r : enter_struck p g state t clock frames = Ok r -> models v g ->
  cover_bits v (cell_bit (state_in m c s (start + N.to_nat clock))) (cells p) state ->
  twin_frames v (start + N.to_nat clock) frames -> safe_for start (N.to_nat clock) -> following v r.
Proof.
  intros H Hg Hstate Hframes Hsafe. destruct frames as [|here later]; [discriminate|]. injection H as <-.
  split; [|assumption..]. apply (enter_tracks Hp); try assumption. unfold input_bit. rewrite Hsame_inputs.
  apply Hframes.
Qed.

Lemma check_agreement_sound wrong v r u : check_agreement p wrong r = Ok u -> following v r ->
  (1 <= elapsed r)%N /\ confined_to wrong (time r).
Proof.
  unfold check_agreement. intros H [Htracks Hframes _]. required H as Hsome. apply N.leb_le in Hsome.
  destruct (ahead r) as [|here later]; [discriminate|]. split; [exact Hsome|]. intros x Hx Houtside.
  destruct (Forall2_in_left _ _ _ _ (proj1 Hframes) Hx) as (value & Hpair & Htwin). rewrite tail_combine_eq in H.
  apply (check_all_ok _ _ _ H) in Hpair. cbn beta iota zeta in Hpair. required Hpair as Hagrees.
  rewrite Houtside, orb_false_r in Hagrees. apply andb_prop in Hagrees as [<-%eqb_correct Hexact].
  pose proof (cell_value Hp _ _ _ Htracks ltac:(apply Hlast; lia) Hx) as Hstruck.
  pose proof (same_literals _ _ _ _ Hexact Hstruck Htwin). now do 2 destruct (cell_bit _ x).
Qed.

Lemma check_sunk_sound pinned wrong v r u : check_outcome p (Some pinned) wrong r = Ok u -> following v r ->
  (1 <= elapsed r)%N /\ @sunk p pinned (state_in m c s (time r)).
Proof.
  cbn [check_outcome]. intros H [Htracks _ _]. required H as Hsome. apply N.leb_le in Hsome. split; [exact Hsome|].
  apply (check_pinned_sound _ _ _ _ _ _ H (graph_modelled Htracks)). rewrite tail_map_eq. apply Forall2_map_right.
  intros x. apply (cell_value Hp _ _ _ Htracks), Hlast. lia.
Qed.

Lemma group_confines r : confined (s (time r)) (group_now group r).
Proof.
  unfold group_now. destruct (N.eqb_spec (elapsed r) 0) as [->|Hlater]; [now rewrite Nat.add_0_r|apply Hlast; lia].
Qed.

Lemma same_prefix t stop : (stop <= size c)%N -> (forall n, In n (hits (s t)) -> (stop <= n)%N) ->
  (forall x, In x (cells p) -> (num (cell_node x) < stop)%N ->
     of_bool (cell_bit (state_in m c s t) x) = of_bool (cell_bit (state_in m c twin t) x)) ->
  forall n, (n < stop)%N -> signal_in m c s t n = signal_in m c twin t n.
Proof.
  intros Hinside Hspared Hcells n Hn. pose proof (circuit_well_formed Hp) as Hwf.
  apply (signals_alike m c Hwf c (fun i => (i < stop)%N)); try easy; [|lia].
  intros i a value value' Hi Hoperands. split.
  - unfold after_hits. rewrite Htwin_quiet. destruct (SweepProof.listedP i (hits (s t))) as [?%Hspared|]; [lia|easy].
  - rewrite (gate_value_ext _ _ _ _ value' _ _ (proj1 Hwf i)) by (intros; apply Hoperands; lia).
    destruct (gate_at c i) eqn:Hgate; try reflexivity; cbn [gate_value]; [now rewrite Hsame_inputs|].
    destruct (cell_exists Hp i) as (x & Hx & <-); [now rewrite Hgate|]. now apply Hcells.
Qed.

Lemma adopt_sound v r stop next : adopt p group r stop = Ok next -> following v r -> @tracks_at m c s (time r) v next.
Proof.
  unfold adopt. intros H [[Hg Hleaves _] Hframes _]. destruct (ahead r) as [|here later]; [discriminate|].
  pose proof (suffixes_listed Hp stop) as Hlisting. destruct (get (suffixes p) stop) as [|op ops]; [discriminate|].
  specialize (Hlisting ltac:(easy)). pose proof (proj1 Hlisting) as Hinside. destruct Hframes as (_ & _ & Hprefix & _).
  cbv zeta in H. required H as Hallowed. passed H as u Hcells. injection H as <-.
  apply andb_prop in Hallowed as [[Hstart%eqb_correct Hknown%at_most]%andb_prop Hspared]. rewrite Hstart in Hleaves.
  split; [exact Hg| |exact Hlisting]. intros n Hn. cbn [node_values cursor]. rewrite entry_with_prefix.
  destruct (lessP n stop) as [Hbelow|]; (split; [|intros Hahead; try apply Hleaves]); rewrite ?num_0; try lia.
  intros _. fold (signal_in m c s (time r)).
  rewrite (same_prefix _ (num stop)); [apply Hprefix; lia|lia| | |exact Hbelow].
  - intros hit Hhit. apply N.nlt_ge. intros Hsoon. destruct (node_exists Hp hit) as [i <-]; [lia|].
    pose proof (group_confines r) as Hconfined. destruct (group_now group r); [|now rewrite Hconfined in Hhit].
    apply Hconfined in Hhit. apply at_most in Hspared. lia.
  - intros x Hx Hsoon. pose proof (check_all_ok _ _ _ Hcells x Hx) as Hcell. cbv beta in Hcell.
    destruct (lessP (cell_node x) stop); [|easy]. required Hcell as Hsame.
    apply andb_prop in Hsame as [Hsame%eqb_correct Hexact]. apply (same_literals v _ _ _ Hexact).
    + destruct (Hleaves (cell_node x)) as [_ Hcell_value]; [lia|]. unfold before_fault in Hcell_value.
      rewrite (proj1 (in_cells Hp x) Hx), num_0 in Hcell_value. apply Hcell_value; [lia|reflexivity].
    + rewrite Hsame, <- (cell_signal Hp twin Htwin_quiet) by assumption. apply Hprefix; lia.
Qed.

Lemma struck_step_sound v r step r' : struck_step m p group r step = Ok r' -> following v r -> exists w, following w r'.
Proof.
  intros H Hfollowing. pose proof Hfollowing as [Htracks Hframes Hsafe]. destruct step; cbn [struck_step] in H.
  7: { passed H as next Hadopted. injection H as <-. exists v. split; [|assumption..].
       exact (adopt_sound _ _ _ _ Hadopted Hfollowing). }
  1-7: passed H as next Hstep; injection H as <-.
  1-7: destruct (inner_step_sound Hp (group_confines r) _ _ _ _ Hstep Htracks) as (w & Hw & Hnext).
  1-7: exists w; split; cbn [current elapsed ahead]; eauto using frames_extend.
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

Lemma duplicate_sound v r : following v r -> following v (duplicate p r).
Proof.
  intros [[Hg Hvalues Hlisting] Hframes Hsafe]. split; [|assumption..].
  split; [exact (copy_graph_sound _ _ _ Hg)| |exact Hlisting]. intros n Hn.
  cbn [duplicate current node_values cursor]. unfold prefix_of. rewrite entry_with_prefix.
  destruct (lessP n (node_count p)) as [_|[]]; [now apply Hvalues|now rewrite (node_count_eq Hp)].
Qed.

Variable close : ending -> struck -> result unit.

Definition closes : Prop := exists target r v, close target r = Ok tt /\ following v r.

Lemma check_branch_sound b : forall v r u, check_branch m p group close b r = Ok u -> following v r -> closes.
Proof.
  induction b as [steps rest IH|line x if_true IHtrue if_false IHfalse|line target|line proof];
    intros v r [] H Hfollowing; cbn [check_branch] in H;
    pose proof (graph_modelled (current_tracked _ _ Hfollowing)) as Hg.
  - passed H as r' Hsteps. apply (fold_checked_keeps (fun r => exists v, following v r)) in Hsteps as [w Hw]; eauto.
    intros before [line step] after _ [w Hbefore] Hstep%within_ok. eauto using struck_step_sound.
  - passed H as checked Hliteral. passed H as closed Htrue. destruct (check_literal_sound _ _ Hg Hliteral) as [[|] Hx].
    + apply (IHtrue v _ _ Htrue), suppose_sound; auto using duplicate_sound.
    + apply (negation Hg) in Hx. now apply (IHfalse v _ _ H), suppose_sound.
  - apply within_ok in H. now exists target, r, v.
  - now apply within_ok, (prove_sound Hg) in H as (x & Hnone & _).
Qed.

Theorem check_from_sound wrong v g frames b u : check_from m p group close wrong g frames b = Ok u -> models v g ->
  twin_frames v start frames -> confined_to wrong start -> closes.
Proof.
  unfold check_from. intros H Hg%(copy_graph_sound (cleared (index_space p))) Hframes Hstart.
  destruct frames as [|here later]; [discriminate|].
  passed H as [g1 state] Hloose. passed H as r Hentered.
  destruct (loosen_sound _ _ _ _ _ _ _ Hloose Hg (proj1 Hframes) Hstart) as (w & Hw & Hg1 & Hstate).
  apply (check_branch_sound _ w _ _ H), (enter_struck_sound _ _ _ _ _ _ _ Hentered Hg1); cbn [N.to_nat];
    rewrite ?Nat.add_0_r; [exact Hstate|exact (frames_extend _ _ _ _ Hw _ Hframes)|easy].
Qed.

End Run.
End Beside.

(** * A scenario with any faults follows a run until the next of them *)

Definition without_fault (e : burst) : burst := Burst e [].
Definition twin_of (s : storm) : storm := fun t => without_fault (s t).

(* The scenario with no fault after cycle [last]. *)
Definition until (last : nat) (s : storm) : storm := fun t => if t <=? last then s t else twin_of s t.

Definition calm_between (s : storm) (t later : nat) : Prop := forall i, t < i < later -> hits (s i) = [].

Lemma same_past m c s s' t : (forall u, u < t -> s u = s' u) -> state_in m c s t = state_in m c s' t.
Proof. induction t as [|t IH]; intros Hsame; cbn; [|rewrite IH, Hsame]; auto. Qed.

Lemma until_same s t later i : calm_between s t later -> i < later -> until t s i = s i.
Proof.
  intros Hcalm Hi. unfold until, twin_of, without_fault. destruct (Nat.leb_spec i t); [reflexivity|].
  rewrite <- (Hcalm i) by lia. now destruct (s i).
Qed.

Section Leads.
Context {m c p} (Hp : compiled m c p) (s : storm) (loss : nat).

Definition within_region : region -> nat -> Prop := @confined_to m c p s (twin_of s).

(* The proofs go by contradiction: the run fails in cycle [loss], which is yet to come. *)
Definition failing (t : nat) : Prop := t <= loss /\ signal_in m c s loss (bad c) <> Zero.

Lemma still_failing t length : failing t -> @safe_for m c s t length -> failing (t + length).
Proof.
  intros [Hlater Hbad] Hsafe. split; [|exact Hbad]. apply Nat.nlt_ge. intros Hsoon. apply Hbad.
  replace loss with (t + (loss - t)) by lia. apply Hsafe. lia.
Qed.

(* Unless another fault comes, the [length] cycles from [t] on are safe and end within the region: a failing run is in
   no sink. *)
Definition leads (t : nat) (length : N) (wrong : region) : Prop :=
  (1 <= length)%N /\
  (calm_between s t (t + N.to_nat length) -> failing t ->
   failing (t + N.to_nat length) /\ within_region wrong (t + N.to_nat length)).

Theorem run_leads t group close wrong v g frames b u : check_from m p group close wrong g frames b = Ok u ->
  models v g -> @frames_from m c p (twin_of s) v t frames -> confined (s t) group -> within_region wrong t ->
  exists target r, close target r = Ok tt /\
    forall sink after, check_outcome p sink after r = Ok tt ->
    (forall pinned, sink = Some pinned -> @absorbs m c p pinned s) -> leads t (elapsed r) after.
Proof.
  intros H Hg Hframes Hgroup Hstart.
  assert (Hlast : forall i, t < i -> hits (until t s i) = []) by (unfold until; now intros i ->%Nat.leb_gt).
  assert (Hstates : forall later i, calm_between s t later -> i <= later ->
    state_in m c (until t s) i = state_in m c s i).
  { intros later i Hcalm Hi. apply same_past. intros j Hj. apply (until_same _ _ _ _ Hcalm). lia. }
  apply (check_from_sound Hp (until t s) (twin_of s) t) with (v := v) in H as (target & r & w & Hclosed & Hfollowing);
    try assumption.
  - exists target, r. split; [exact Hclosed|]. intros sink after Houtcome Habsorbs.
    assert (Hgoes_on : calm_between s t (t + N.to_nat (elapsed r)) -> failing t -> failing (t + N.to_nat (elapsed r))).
    { intros Hcalm Hfailing. apply (still_failing _ _ Hfailing). intros i Hi.
      rewrite <- (safe_so_far _ _ _ _ _ Hfollowing i Hi). unfold signal_in.
      now rewrite (Hstates _ _ Hcalm), (until_same _ _ _ _ Hcalm) by lia. }
    destruct sink as [pinned|].
    + destruct (check_sunk_sound Hp _ _ _ Hlast _ _ _ _ _ Houtcome Hfollowing) as [Hsome Hsunk].
      split; [exact Hsome|]. intros Hcalm [Hlater []]%(Hgoes_on Hcalm).
      rewrite (Hstates _ _ Hcalm) in Hsunk by lia. exact (Habsorbs _ eq_refl _ _ Hsunk Hlater).
    + destruct (check_agreement_sound Hp _ _ _ Hlast _ _ _ _ Houtcome Hfollowing) as [Hsome Hafter].
      split; [exact Hsome|]. intros Hcalm Hfailing. split; [auto|].
      unfold confined_to in Hafter. now rewrite (Hstates _ _ Hcalm) in Hafter.
  - intros i. unfold until. now destruct (i <=? t).
  - reflexivity.
  - unfold until. now rewrite Nat.leb_refl.
  - unfold confined_to. rewrite (Hstates t); [exact Hstart|intros i; lia|lia].
Qed.

End Leads.
