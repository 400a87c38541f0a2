(* A fault-free symbolic run stands for any stretch of a fault-free scenario that starts in a state that it covers. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Sheet Checker.Result Checker.Evidence
  Checker.Program Checker.ProgramProof Checker.Evaluation Checker.Graph Checker.GraphProof Checker.Symbolic
  Checker.SymbolicProof Checker.Steps Checker.StepsProof Checker.FreeRuns Checker.Bursts.
Import ListNotations.

Section Scenario.
Context {m c p} (Hp : compiled m c p) (s : storm).

Definition tracks_at (t : nat) : valuation -> cycle -> Prop := tracks m c (state_in m c s t) (s t).

Definition prefix_covered (v : valuation) (t : nat) (here : frame) : Prop :=
  forall n, (num n < num (frame_stop here))%N -> (num n < size c)%N ->
    covers v (entry (frame_values here) n) (signal_in m c s t (num n)).

(* The frames stand for the cycles from [t] on. *)
Fixpoint frames_from (v : valuation) (t : nat) (frames : list frame) : Prop :=
  match frames with
  | [] => True
  | here :: later =>
      cover_bits v (cell_bit (state_in m c s t)) (cells p) (frame_state here) /\
      cover_bits v (input_bit (s t)) (input_list p) (frame_inputs here) /\ prefix_covered v t here /\
      frames_from v (S t) later
  end.

Lemma frames_extend v w frames : extends v w -> forall t, frames_from v t frames -> frames_from w t frames.
Proof.
  intros Hw. induction frames; cbn; unfold prefix_covered; intuition eauto using cover_bits_extends, covers_extends.
Qed.

Lemma frames_app v first later : forall t,
  frames_from v t (first ++ later) <-> frames_from v t first /\ frames_from v (t + length first) later.
Proof.
  induction first as [|here first IH]; intros t; cbn [app length frames_from]; [rewrite Nat.add_0_r; tauto|].
  rewrite IH, Nat.add_succ_comm. tauto.
Qed.

Lemma frames_skip v n : forall t frames, frames_from v t frames -> frames_from v (t + n) (skipn n frames).
Proof.
  induction n as [|n IH]; intros t frames Hframes; [now rewrite Nat.add_0_r|]. destruct frames; [exact I|].
  rewrite <- Nat.add_succ_comm. apply IH, Hframes.
Qed.

Definition literal_signal (t : nat) (literal : int) : signal :=
  let x := signal_in m c s t (num (literal >> 1)) in if plain literal then x else not3 x.

Definition equal_at (t : nat) (e : equality) : Prop :=
  signal_in m c s t (num (left_node e)) = literal_signal t (right_literal e).

Definition safe_at (t : nat) : Prop := signal_in m c s t (bad c) = Zero.

(* The values that [start] makes cover the state of cycle [t]. *)
Definition starts_at (t : nat) (start : graph -> result (graph * list int)) : Prop :=
  forall v g g' state, start g = Ok (g', state) -> models v g ->
  grows v g' (fun w => cover_bits w (cell_bit (state_in m c s t)) (cells p) state).

Hypothesis Hquiet : forall t, hits (s t) = [].

Lemma covers_signed {v g} t literal value : models v g ->
  covers v value (signal_in m c s t (num (literal >> 1))) -> covers v (signed literal value) (literal_signal t literal).
Proof. intros Hg Hcovers. unfold signed, literal_signal. destruct (plain literal); eauto using covers_invert. Qed.

(** * Where a run begins *)

Lemma initial_starts : starts_at 0 (fun g => Ok (g, initial_values p)).
Proof.
  intros v g g' state [= <- <-] Hg. apply (grows_here _ _ _ Hg). unfold initial_values. rewrite tail_map_eq.
  apply Forall2_map_right. intros x Hin. unfold cell_bit. cbn [state_in]. rewrite (cell_initial Hp x Hin).
  exact (covers_bool _ Hg).
Qed.

Lemma cell_signal t x :
  In x (cells p) -> signal_in m c s t (num (cell_node x)) = of_bool (cell_bit (state_in m c s t) x).
Proof.
  intros Hin. unfold signal_in. rewrite (spared_value Hp) by (now apply (cell_inside Hp) || now rewrite Hquiet).
  unfold before_fault. now rewrite (proj1 (in_cells Hp x) Hin).
Qed.

Lemma general_starts t classes : (forall e, In e classes -> equal_at t e) -> starts_at t (general_state p classes).
Proof.
  intros Hclasses v g g' state H Hg. unfold general_state in H.
  set (class_of := tree_of (tail_map _ classes)) in H. set (free := tail_filter _ _) in H.
  passed H as [g1 variables] Hfresh.
  grow (fresh_values_sound (fun n => state_in m c s t (num n))) as w Hw Hg1 Hvariables.
  set (roots := tree_of (tail_app _ _)) in H.
  assert (Hroots : forall n value, tree_find roots n = Some value -> covers w value (signal_in m c s t (num n))).
  { intros n value Hin%tree_find_in. autorewrite with lists in Hin. apply in_app_or in Hin as [Hconstant|Hvariable].
    - apply in_map_iff in Hconstant as ([i b] & [= -> <-] & [Hinside Hgate]%(in_constants Hp)).
      unfold signal_in. rewrite (spared_value Hp) by now rewrite ?Hquiet. unfold before_fault. rewrite Hgate.
      exact (covers_bool _ Hg1).
    - pose proof (in_combine_l _ _ _ _ Hvariable) as Hfree. unfold free in Hfree. autorewrite with lists in Hfree.
      apply filter_In in Hfree as [(x & <- & Hx)%in_map_iff _]. rewrite cell_signal by assumption.
      apply Forall2_combine in Hvariables as [_ Hall]. exact (Hall _ _ Hvariable). }
  enough (g' = g1 /\ cover_bits w (cell_bit (state_in m c s t)) (cells p) state) as [-> Hstate] by now apply grows_here.
  refine (traverse_pure _ _ _ _ _ _ H _). intros x g2 value Hin Hvalue. rewrite <- cell_signal by assumption.
  cbn beta zeta in Hvalue. destruct (tree_find class_of (cell_node x)) as [literal|] eqn:Hclass;
    destruct (tree_find roots _) as [root|] eqn:Hroot; try discriminate; injection Hvalue as <- <-; split; auto.
  apply tree_find_in in Hclass. rewrite tail_map_eq in Hclass. apply in_map_iff in Hclass as (e & [= <- <-] & He).
  rewrite (Hclasses e He). apply (covers_signed _ _ _ Hg1). auto.
Qed.

(** * Equalities *)

Lemma sides_sound t v now e x y : sides p now e = Ok (x, y) -> tracks_at t v now ->
  exists a b, v x = Some a /\ v y = Some b /\ (equal_at t e <-> a = b).
Proof.
  unfold sides, equal_at. intros H Htracks. passed H as left Hleft. passed H as right Hright.
  passed H as x' Hx. passed H as y' Hy. injection H as -> ->.
  destruct (value_of_sound Hp _ _ _ _ _ Hleft Htracks (fun _ => Hquiet t)) as [Hleft_covers _].
  destruct (value_of_sound Hp _ _ _ _ _ Hright Htracks (fun _ => Hquiet t)) as [Hright_covers _].
  apply (covers_signed t _ _ (graph_modelled Htracks)) in Hright_covers. unfold signal_in.
  destruct (exact_literal_sound _ _ _ _ Hx Hleft_covers) as (a & Ha & ->).
  destruct (exact_literal_sound _ _ _ _ Hy Hright_covers) as (b & Hb & ->). exists a, b. now destruct a, b.
Qed.

Lemma check_equality_sound t v now e u : check_equality p now e = Ok u -> tracks_at t v now -> equal_at t e.
Proof.
  unfold check_equality. intros H Htracks. passed H as [x y] Hsides. required H as Hsame. apply eqb_correct in Hsame.
  destruct (sides_sound _ _ _ _ _ _ Hsides Htracks) as (a & b & Ha & Hb & ->). congruence.
Qed.

Lemma assume_equality_sound t v now e next :
  assume_equality p now e = Ok next -> tracks_at t v now -> equal_at t e -> tracks_at t v next.
Proof.
  unfold assume_equality. intros H Htracks Hequal. passed H as [x y] Hsides. injection H as <-.
  destruct (sides_sound _ _ _ _ _ _ Hsides Htracks) as (a & b & Ha & Hb & Hsame). apply Hsame in Hequal as <-.
  pose proof (graph_modelled Htracks) as Hg. pose proof (negation Hg _ _ Ha). pose proof (negation Hg _ _ Hb).
  apply (with_graph_tracks _ _ _ Htracks). repeat apply add_lemma_sound; try apply Exists_exists; destruct a; auto.
Qed.

(** * Runs *)

Section Run.
(* The run's cycle 0 is the scenario's cycle [first]. Each cycle that passes [at_next] is [good]. *)
Variables (first : nat) (known : N -> N -> result equality) (at_next : N -> cycle -> result unit) (good : nat -> Prop).
Hypothesis Hknown : forall time i e, known time i = Ok e -> equal_at (first + N.to_nat time) e.
Hypothesis Hat_next : forall time v now u, at_next time now = Ok u ->
  tracks_at (first + N.to_nat time) v now -> finished c now -> good (first + N.to_nat time).

Record on_course (v : valuation) (r : progress) : Prop := {
  now_tracked : tracks_at (first + N.to_nat (clock r)) v (now r);
  inputs_covered : cover_bits v (input_bit (s (first + N.to_nat (clock r)))) (input_list p) (current_inputs r);
  past_length : length (past r) = N.to_nat (clock r);
  past_covered : frames_from v first (rev (past r));
  past_good : forall i, i < N.to_nat (clock r) -> good (first + i)
}.

Lemma with_cycle_on_course v w r next :
  on_course v r -> extends v w -> tracks_at (first + N.to_nat (clock r)) w next -> on_course w (with_cycle r next).
Proof. intros [] Hw Hnext. split; cbn; eauto using cover_bits_extends, frames_extend. Qed.

Lemma all_frames v r : on_course v r -> frames_from v first (rev (current_frame p r :: past r)).
Proof.
  intros [Htracks Hinputs Hlength Hpast _]. cbn [rev]. rewrite frames_app, rev_length, Hlength. cbn.
  repeat split; try assumption.
  - rewrite tail_map_eq. apply Forall2_map_right. intros x Hin. exact (cell_value Hp _ _ _ Htracks (Hquiet _) Hin).
  - intros n. cbn [current_frame frame_stop frame_values]. unfold prefix_of. rewrite entry_with_prefix.
    intros Hbelow Hinside. rewrite (proj1 (reflect_iff _ _ (lessP _ _)) Hbelow). apply Htracks; [exact Hinside|].
    destruct (sites p) as [|site _]; [rewrite num_0 in Hbelow|destruct (lessP site (cursor (now r)))]; lia.
Qed.

Lemma enter_free_sound v g state t time left r : enter_free p g state t time left = Ok r -> models v g ->
  cover_bits v (cell_bit (state_in m c s (first + N.to_nat time))) (cells p) state ->
  length left = N.to_nat time -> frames_from v first (rev left) -> (forall i, i < N.to_nat time -> good (first + i)) ->
  exists w, on_course w r.
Proof.
  unfold enter_free. intros H Hg Hstate Hlength Hleft Hgood. passed H as [g1 ins] Hfresh. injection H as <-.
  destruct (fresh_values_sound (input_bit (s (first + N.to_nat time))) _ _ _ _ _ Hfresh Hg) as (w & Hw & Hg1 & Hinputs).
  exists w. split; cbn [now clock current_inputs past]; eauto using frames_extend.
  apply (enter_tracks Hp); eauto using cover_bits_extends.
Qed.

Lemma next_sound v r r' : free_step m p known at_next r Next = Ok r' -> on_course v r -> exists w, on_course w r'.
Proof.
  cbn [free_step]. intros H Hcourse. passed H as done Hdone. passed H as u Hchecked. passed H as [g state] Hlatched.
  destruct (evaluate_upto_sound Hp (group := None) (Hquiet _) _ _ _ _ Hdone (now_tracked _ _ Hcourse))
    as (w & Hw & _ & Htracks & Hfinished). specialize (Hfinished eq_refl).
  destruct (latch_cells_sound Hp _ _ _ _ Hlatched Htracks Hfinished) as (w' & Hw' & Hg & Hstate).
  apply (enter_free_sound _ _ _ _ _ _ _ H Hg); rewrite ?N2Nat.inj_succ.
  - rewrite Nat.add_succ_r. exact (cover_bits_exactly _ _ _ Hg Hstate).
  - cbn [length]. f_equal. apply Hcourse.
  - exact (frames_extend _ _ _ Hw' _ (all_frames _ _ (with_cycle_on_course _ _ _ _ Hcourse Hw Htracks))).
  - intros i Hi. destruct (Nat.eq_dec i (N.to_nat (clock r))) as [->|]; [eauto|apply Hcourse; lia].
Qed.

Lemma free_step_sound v r step r' :
  free_step m p known at_next r step = Ok r' -> on_course v r -> exists w, on_course w r'.
Proof.
  intros H Hcourse. pose proof (now_tracked _ _ Hcourse) as Htracks.
  destruct step; [..|eauto using next_sound]; cbn [free_step] in H.
  8: { passed H as e He. passed H as next Hassumed. injection H as <-. exists v.
       eauto using with_cycle_on_course, assume_equality_sound. }
  all: passed H as next Hstep; injection H as <-.
  all: destruct (inner_step_sound Hp (group := None) (Hquiet _) _ _ _ _ Hstep Htracks) as (w & Hw & Hnext).
  all: eauto using with_cycle_on_course.
Qed.

Lemma take_steps_sound run v r r' :
  take_steps m p known at_next run r = Ok r' -> on_course v r -> exists w, on_course w r'.
Proof.
  intros H Hcourse. revert H. apply (fold_checked_keeps (fun r => exists v, on_course v r)); [|eauto].
  intros before [line step] after _ [w Hbefore] Hstep%within_ok. eauto using free_step_sound.
Qed.

Lemma twin_covered v r : on_course v r -> models v (graph_of (now r)) /\ frames_from v first (frames_of p r).
Proof. intros Hcourse. unfold frames_of. rewrite rev'_eq. split; [apply Hcourse|now apply all_frames]. Qed.

Lemma run_free_sound start run r :
  run_free m p known at_next start run = Ok r -> starts_at first start -> exists v, on_course v r.
Proof.
  unfold run_free. intros H Hstart. passed H as [g state] Hstarted. passed H as r0 Hentered.
  destruct (empty_graph_model (node_count p)) as [v Hempty].
  destruct (Hstart _ _ _ _ Hstarted Hempty) as (w & _ & Hg & Hstate).
  destruct (enter_free_sound _ _ _ _ _ _ _ Hentered Hg) as [u Hcourse]; cbn; rewrite ?Nat.add_0_r; try easy.
  exact (take_steps_sound _ _ _ _ H Hcourse).
Qed.

End Run.

Section Uses.
Variables (w : twin_runs) (origin : N) (first : nat) (start : graph -> result (graph * list int)).
Hypothesis Hstart : starts_at first start.
Hypothesis Haligned :
  forall time, slot (timing_of w) (origin + time) = slot (timing_of w) (N.of_nat (first + N.to_nat time)).

Definition facts_at (all : list (N * equality)) (t : nat) : Prop :=
  forall e, In (slot (timing_of w) (N.of_nat t), e) all -> equal_at t e.

(* Whatever [known] offers is true in the run's cycle for which it is offered. *)
Definition truthful (known : N -> N -> result equality) : Prop :=
  forall time i e, known time i = Ok e -> equal_at (first + N.to_nat time) e.

Lemma nothing_known_truthful : truthful nothing_known.
Proof. discriminate. Qed.

Lemma hypotheses_truthful :
  (forall e, In e (hypotheses w) -> equal_at first e) -> truthful (known_hypothesis (numbered_hypotheses w)).
Proof.
  intros Hhold [|later] i e H; [|discriminate H]. unfold known_hypothesis, numbered_hypotheses in H.
  rewrite lookup_by_position in H. destruct (nth_error _ _) as [[found|]|] eqn:Hnth; try discriminate H.
  injection H as ->. apply nth_error_In in Hnth. autorewrite with lists in Hnth. rewrite Nat.add_0_r.
  apply in_app_or in Hnth as [(x & Hx & _)%in_map_iff|(x & [= ->] & Hin)%in_map_iff]; [discriminate Hx|auto].
Qed.

Theorem proving_run_sound known length run u : proving_run m p w origin start known length run = Ok u ->
  truthful known ->
  (forall i, i < N.to_nat length -> safe_at (first + i) /\ facts_at (facts w) (first + i)) /\
  forall e, In e (inductive_equalities w) -> equal_at (first + N.to_nat length) e.
Proof.
  unfold proving_run. intros H Hknown. passed H as r Hrun. required H as Hlength. apply N.eqb_eq in Hlength as <-.
  apply within_ok in H.
  apply (run_free_sound first _ _ (fun t => safe_at t /\ facts_at (facts w) t)) in Hrun as [v Hcourse];
    [|exact Hknown| |exact Hstart].
  - split; [apply Hcourse|]. intros e Hin.
    exact (check_equality_sound _ _ _ _ _ (check_all_ok _ _ _ H e Hin) (now_tracked _ _ _ _ Hcourse)).
  - unfold check_cycle. intros time v now checked Hcycle Htracks Hfinished. passed Hcycle as safe Hbad.
    split; [exact (check_bad_sound Hp _ _ _ Hbad Htracks Hfinished)|]. intros e Hin.
    apply (check_all_ok _ _ _ Hcycle) in Hin. rewrite Haligned, N.eqb_refl in Hin. eauto using check_equality_sound.
Qed.

Lemma facts_truthful :
  (forall t, facts_at (all_facts w) t) -> truthful (known_fact w origin (by_position (all_facts w))).
Proof.
  unfold known_fact. intros Hfacts time i e Hfact. rewrite lookup_by_position in Hfact.
  destruct (nth_error _ _) as [[here found]|] eqn:Hnth; [|discriminate]. required Hfact as Hslot.
  injection Hfact as ->. apply Hfacts. apply N.eqb_eq in Hslot. rewrite <- Haligned, <- Hslot.
  exact (nth_error_In _ _ Hnth).
Qed.

Theorem twin_run_sound known run g frames : twin_run m p start known run = Ok (g, frames) -> truthful known ->
  exists v, models v g /\ frames_from v first frames.
Proof.
  unfold twin_run. intros H Hknown. passed H as r Hrun. injection H as <- <-.
  apply (run_free_sound first _ _ (fun _ => True)) in Hrun as [v Hcourse]; [|exact Hknown|easy|exact Hstart].
  exists v. exact (twin_covered _ _ _ _ Hcourse).
Qed.

End Uses.
End Scenario.
