(* An inductive invariant that the checker accepts proves its problem safe. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence
  Checker.WellFormedProof Checker.Program Checker.ProgramProof Checker.Evaluation Checker.Schedule Checker.Graph
  Checker.GraphProof Checker.Lrat Checker.LratProof Checker.Symbolic Checker.SymbolicProof Checker.Clauses.
Import ListNotations.
Local Open Scope N_scope.

Lemma below_eq n : below n = map N.of_nat (seq 0 (N.to_nat n)).
Proof.
  unfold below. set (push := fun '(i, l) => _).
  enough (Hany : forall k from, Nat.iter k push (N.of_nat (from + k), []) = (N.of_nat from, map N.of_nat (seq from k))).
  { rewrite N2Nat.inj_iter. rewrite <- (N2Nat.id n) at 2. exact (f_equal snd (Hany (N.to_nat n) O)). }
  induction k as [|k IH]; intros from; [now rewrite Nat.add_0_r|].
  change (Nat.iter (S k) push ?x) with (push (Nat.iter k push x)). rewrite <- Nat.add_succ_comm, IH. unfold push.
  now rewrite Nat2N.inj_succ, N.pred_succ.
Qed.

(** * Clauses *)

Definition exceeds (wait j : N) : bool := j <? wait.

(* The truth values of the state variables. *)
Definition truths (p : program) (levels : list N) (q : state) (wait : N) : list bool :=
  false :: map (cell_bit q) (cells p) ++ map (exceeds wait) levels.

Definition true_of (bits : list bool) (clause : list N) : Prop :=
  exists x, In x clause /\ nth_error bits (N.to_nat (N.div2 x)) = Some (negb (N.odd x)).

Definition represents (v : valuation) (bits : list bool) (vars : number_map int) : Prop :=
  forall n x, lookup vars n = Some x -> exists b, nth_error bits (N.to_nat n) = Some b /\ v x = Some b.

Lemma variables_represent {v g} p levels q wait state waits : models v g ->
  denote v (cell_bit q) (cells p) state -> denote v (exceeds wait) levels waits ->
  represents v (truths p levels q wait) (variables state waits).
Proof.
  intros Hg Hstate Hwaits n x. unfold variables. rewrite lookup_by_position, tail_app_eq.
  apply (Forall2_nth_error (fun b x => v x = Some b)). constructor; [apply Hg|].
  apply Forall2_app; now apply Forall2_map_left.
Qed.

Lemma instantiate_sound {v g} bits vars clause literals : instantiate vars clause = Ok literals -> models v g ->
  represents v bits vars -> satisfies v literals <-> true_of bits clause.
Proof.
  unfold instantiate, satisfies, true_of. intros H Hg Hvars. passed H as [[] found] Hfound. injection H as ->.
  apply (traverse_pure (fun x y => v y = Some true <->
      nth_error bits (N.to_nat (N.div2 x)) = Some (negb (N.odd x)))) in Hfound as [_ Hall].
  - rewrite <- !Exists_exists. induction Hall as [|x y ? ? Hhead _ IH]; [now rewrite !Exists_nil|].
    now rewrite !Exists_cons, Hhead, IH.
  - intros x [] y _ Hx. destruct (lookup vars _) as [z|] eqn:Hz; [|discriminate]. injection Hx as <-.
    split; [reflexivity|]. destruct (Hvars _ _ Hz) as (b & -> & Hb).
    destruct (N.odd x); [rewrite (negation Hg _ _ Hb)|rewrite Hb]; now destruct b.
Qed.

Lemma check_initially_sound f c p levels all u :
  compiled (fault_model f) c p -> check_initially f p levels all = Ok u ->
  forall x, In x all -> true_of (truths p levels (initial_state c) (quiet f)) (snd x).
Proof.
  unfold check_initially. rewrite !tail_map_eq. intros Hp H [line clause] Hclause%(check_all_ok _ _ _ H)%within_ok.
  passed Hclause as literals Hliterals. required Hclause as Hone. destruct (empty_graph_model 0) as [v Hg].
  apply (instantiate_sound _ _ _ _ Hliterals Hg).
  - apply (variables_represent _ _ _ _ _ _ Hg); apply Forall2_map_right; intros x Hin;
      [unfold cell_bit; rewrite (cell_initial Hp x Hin)|];
      exact (literal_of_bool_sound _ Hg).
  - apply existsb_exists in Hone as (x & Hin & <-%eqb_correct). exists 1%uint63. split; [exact Hin|exact (one_true Hg)].
Qed.

(** * One cycle *)

Lemma strike_if_sound m v g hit value h x g' value' : strike_if m g hit value = Ok (g', value') -> models v g ->
  v hit = Some h -> covers v value x -> grows v g' (fun w => covers w value' (if h then strike m x else x)).
Proof.
  intros H Hg Hhit Hcovers. pose proof (negation Hg _ _ Hhit) as Hspared. destruct m; cbn [strike_if] in H.
  1: { destruct Hcovers as (a & b & Ha & Hb & Hbounds). passed H as [g1 y] Hlow. passed H as [g2 z] Hhigh.
       injection H as <- <-.
       grow make_and_sound as v1 Hv1 Hg1 Hy. grow make_or_sound as v2 Hv2 Hg2 Hz.
       apply (grows_here _ _ _ Hg2), (covers_pack _ _ _ _ _ Hg2 (Hv2 _ _ Hy) Hz). now destruct a, b, h, x. }
  all: passed H as y Hexact; destruct (exact_literal_sound _ _ _ _ Hexact Hcovers) as (a & Ha & ->).
  all: pose proof (negation Hg _ _ Ha) as Hnot; passed H as [g1 kept] Hkeep; passed H as [g2 flipped] Hflip.
  all: passed H as [g3 z] Heither; injection H as <- <-.
  all: grow (make_and_sound v g) as v1 Hv1 Hg1 Hkept; grow (make_and_sound v1 g1) as v2 Hv2 Hg2 Hflipped.
  all: grow make_or_sound as v3 Hv3 Hg3 Hz; apply (grows_here _ _ _ Hg3), (covers_pack _ _ _ _ _ Hg3 Hz Hz);
    now destruct a, h.
Qed.

Lemma wait_bit {v g} longest wait waits j :
  models v g -> denote v (exceeds wait) (below longest) waits -> wait <= longest ->
  v (nth (N.to_nat j) waits 0%uint63) = Some (j <? wait).
Proof.
  rewrite below_eq. intros Hg Hwaits Hwait. rewrite <- nth_default_eq. unfold nth_default.
  pose proof (proj1 (proj1 (Forall2_combine _ _ _) Hwaits)) as Hlength. rewrite map_length, seq_length in Hlength.
  destruct (nth_error waits _) as [x|] eqn:Hnth.
  - assert (Hinside : (N.to_nat j < N.to_nat longest)%nat) by (rewrite Hlength; apply nth_error_Some; congruence).
    destruct (Forall2_nth_error _ _ _ _ _ Hwaits Hnth) as (i & Hi & ->).
    rewrite nth_error_map, (nth_error_nth' _ O), seq_nth in Hi by now rewrite ?seq_length. injection Hi as <-.
    now rewrite N2Nat.id.
  - apply nth_error_None in Hnth. rewrite (proj2 (N.ltb_ge _ _)) by lia. apply Hg.
Qed.

Section Cycle.
Variables (f : faults) (c : circuit) (p : program) (q : state) (wait : N) (e : event).
Notation m := (fault_model f).
Notation levels := (below (longest_wait f)).
Hypotheses (Hp : compiled m c p) (Hwait : wait <= longest_wait f) (Hallowed : allowed (struck_by m c) e wait).

Definition struck_before (n : N) : bool := match fault e with Some hit => hit <? n | None => false end.
Definition struck_at (n : N) : bool := match fault e with Some hit => hit =? n | None => false end.
Definition idle_at (v : valuation) (n : N) (idle : int) : Prop :=
  v idle = Some (negb (0 <? wait) && negb (struck_before n)).

Lemma struck_before_next n : struck_before (n + 1) = struck_before n || struck_at n.
Proof.
  unfold struck_before, struck_at. destruct (fault e) as [hit|]; [|reflexivity]. apply eq_true_iff_eq.
  rewrite orb_true_iff, !N.ltb_lt, N.eqb_eq. lia.
Qed.

Lemma struck_when_idle n : negb (0 <? wait) && negb (struck_before n) && struck_at n = struck_at n.
Proof.
  unfold struck_before, struck_at. destruct (fault e) as [hit|] eqn:Hfault; [|apply andb_false_r].
  destruct (Hallowed _ Hfault) as [_ ->], (N.eqb_spec hit n) as [->|]; [now rewrite !N.ltb_irrefl|apply andb_false_r].
Qed.

Lemma maybe_strike_sound v g n idle value g' idle' value' : maybe_strike m g idle value = Ok (g', (idle', value')) ->
  n < size c -> models v g -> idle_at v n idle -> covers v value (unstruck m c q e n) ->
  grows v g' (fun w => idle_at w (n + 1) idle' /\ covers w value' (values m c q e n)).
Proof.
  unfold maybe_strike, idle_at. intros H Hinside Hg Hidle Hcovers.
  passed H as [g1 chosen] Hfresh. passed H as [g2 hit] Hhits. passed H as [g3 still] Hmisses.
  passed H as [g4 struck] Hstrike. injection H as <- <- <-. grow (fresh_sound (struck_at n)) as v1 Hv1 Hg1 Hchosen.
  pose proof (negation Hg1 _ _ Hchosen) as Hother. grow (make_and_sound v1 g1) as v2 Hv2 Hg2 Hhit.
  grow (make_and_sound v2 g2) as v3 Hv3 Hg3 Hstill.
  apply (covers_extends _ _ _ _ Hv1), (covers_extends _ _ _ _ Hv2), (covers_extends _ _ _ _ Hv3) in Hcovers.
  grow strike_if_sound as v4 Hv4 Hg4 Hstruck. apply (grows_here _ _ _ Hg4). split.
  - rewrite struck_before_next, negb_orb, andb_assoc. auto.
  - rewrite struck_when_idle in Hstruck. rewrite (struck_value Hp) by assumption. unfold after_fault, struck_at in *.
    now destruct (fault e).
Qed.

Lemma next_waits_sound v g waits struck g' later : next_waits f levels waits struck g = Ok (g', later) -> models v g ->
  denote v (exceeds wait) levels waits -> v struck = Some (has_fault e) ->
  grows v g' (fun w => denote w (exceeds (next_wait f (has_fault e) wait)) levels later).
Proof.
  intros H Hg Hwaits Hstruck. apply (traverse_sound _ _ _ _ _ _ _ H Hg). intros w g1 j g2 x _ Hx Hw Hg1.
  cbn beta zeta in Hx. rewrite lookup_or_by_position in Hx.
  pose proof (wait_bit _ _ _ (N.succ j) Hg Hwaits Hwait) as Hlater.
  replace (exceeds _ j) with ((N.succ j <? wait) || has_fault e && (j <? N.pred (spacing f))).
  - destruct (j <? N.pred (spacing f)).
    + rewrite andb_true_r. eapply make_or_sound; eauto.
    + injection Hx as <- <-. rewrite andb_false_r, orb_false_r. apply grows_here; auto.
  - unfold exceeds, next_wait, has_fault. apply eq_true_iff_eq. rewrite orb_true_iff, andb_true_iff, !N.ltb_lt.
    destruct (fault e) as [hit|] eqn:Hfault; [destruct (Hallowed _ Hfault) as [_ Hnow]|];
      intuition (discriminate || lia).
Qed.

Lemma transition_sound v g state waits g' value next : transition f p levels g state waits = Ok (g', (value, next)) ->
  models v g -> denote v (cell_bit q) (cells p) state -> denote v (exceeds wait) levels waits ->
  grows v g' (fun w => covers w value (values m c q e (bad c)) /\
                       represents w
                         (truths p levels (next_state c e (values m c q e)) (next_wait f (has_fault e) wait)) next).
Proof.
  unfold transition. intros H Hg Hstate Hwaits. passed H as [g1 ins] Hfresh. passed H as [done idle] Hadvance.
  passed H as [g3 latched] Hlatch. passed H as [g4 struck] Hand. passed H as [g5 later] Hcount. injection H as <- <- <-.
  assert (Hmay : v (neg (hd 0%uint63 waits)) = Some (negb (0 <? wait))).
  { apply (negation Hg). rewrite <- (wait_bit _ _ _ 0 Hg Hwaits Hwait). now destruct waits. }
  grow (fresh_values_sound (input_bit e)) as v1 Hv1 Hg1 Hinputs.
  eapply grows_then; [eapply (advance_sound Hp (q := q) (e := e) idle_at) with (v := v1); [| | |exact Hadvance| |]|].
  - unfold idle_at. auto.
  - intros w n x Hunmarked. unfold idle_at. rewrite struck_before_next.
    assert (Hspared : fault e <> Some (num n)).
    { intros [Hsite%(in_sites Hp)%(in_site_table Hp) _]%Hallowed. congruence. }
    replace (struck_at (num n)) with false; [now rewrite orb_false_r|].
    unfold struck_at. destruct (fault e) as [hit|]; [destruct (N.eqb_spec hit (num n))|]; congruence.
  - eauto using maybe_strike_sound.
  - apply (enter_tracks Hp); eauto using cover_bits_extends, cover_bits_exactly.
  - unfold idle_at, struck_before. cbn [enter cursor]. rewrite num_0, (Hv1 _ _ Hmay).
    destruct (fault e) as [[|hit]|]; now rewrite andb_true_r.
  - intros v2 Hv2 Hg2 (Htracks & Hidle%(negation Hg2) & Hfinished). specialize (Hfinished eq_refl).
    grow (latch_cells_sound Hp) as v3 Hv3 Hg3 Hlatched. grow make_and_sound as v4 Hv4 Hg4 Hstruck.
    assert (Hv : extends v v4) by (intros x b Hx; auto).
    eapply grows_then; [apply (next_waits_sound _ _ _ _ _ _ Hcount Hg4 (denote_extends _ _ _ _ _ Hv Hwaits))|].
    { rewrite Hstruck, Hfinished. unfold struck_before, has_fault.
      destruct (fault e) as [hit|] eqn:Hfault; [|now destruct (0 <? wait)].
      now destruct (Hallowed _ Hfault) as [[->%site_inside%N.ltb_lt _] ->]. }
    intros v5 Hv5 Hg5 Hlater. apply (grows_here _ _ _ Hg5). split.
    + rewrite <- (bad_node_eq Hp). apply (covers_extends v2); [intros x b Hx; auto|].
      exact (finished_value _ _ _ Htracks Hfinished (bad_node_inside Hp)).
    + apply (variables_represent _ _ _ _ _ _ Hg5); eauto using denote_extends.
Qed.

End Cycle.

Theorem check_invariant_sound f c p i u :
  compiled (fault_model f) c p -> check_invariant f p i = Ok u -> safe (Problem f c).
Proof.
  unfold check_invariant. intros Hp H. required H as Hshort. set (levels := below (longest_wait f)) in *.
  passed H as initially Hinitially. passed H as [g1 state] Hcells. passed H as [g2 waits] Hlevels.
  passed H as g3 Hassumed. passed H as [g4 [value next]] Htransition. passed H as g5 Hlemmas. passed H as proved Hsafe.
  required H as Hcount.
  apply (safe_by_invariant _ (fun q wait => wait <= longest_wait f /\ forall x, In x (clauses i) ->
      true_of (truths p levels q wait) (snd x)));
    cbn [problem_faults netlist]; [split; [apply N.le_max_r|eauto using check_initially_sound]|].
  intros q wait e [Hwait Hclauses] Hallowed. destruct (empty_graph_model (node_count p)) as [v0 Hg0].
  destruct (fresh_for_sound (cell_bit q) _ _ _ _ _ Hcells Hg0) as (v1 & _ & Hg1 & Hstate).
  destruct (fresh_for_sound (exceeds wait) _ _ _ _ _ Hlevels Hg1) as (v2 & Hv2 & Hg2 & Hwaits).
  apply (denote_extends _ _ _ _ _ Hv2) in Hstate.
  pose proof (variables_represent _ _ _ _ _ _ Hg2 Hstate Hwaits) as Hvars.
  assert (Hg3 : models v2 g3).
  { revert Hassumed. apply (fold_checked_keeps (models v2)); [|exact Hg2]. intros g [line clause] g' Hin Hg Hclause.
    passed Hclause as literals Hliterals. injection Hclause as <-.
    apply (add_lemma_sound _ _ _ Hg), (instantiate_sound _ _ _ _ Hliterals Hg Hvars), (Hclauses _ Hin). }
  destruct (transition_sound f c p q wait e Hp Hwait Hallowed _ _ _ _ _ _ _ Htransition Hg3 Hstate Hwaits)
    as (v & _ & Hg4 & (a & b & _ & Hb & Hbounds) & Hnext).
  assert (Hg5 : models v g5).
  { revert Hlemmas. apply (fold_checked_keeps (models v)); [|exact Hg4].
    intros g [line [clause proof]] g' _ Hg Hlemma%within_ok. exact (derive_sound Hg _ _ _ Hlemma). }
  split; [|split].
  - apply (prove_sound Hg5) in Hsafe as (x & [<-|[]] & Hx). rewrite (negation Hg5 _ _ Hb) in Hx.
    now destruct a, b, (values _ c q e (bad c)).
  - unfold next_wait, longest_wait in *. destruct (has_fault e); lia.
  - intros [line clause] Hin. apply N.eqb_eq in Hcount. autorewrite with lists in H, Hcount.
    destruct (Forall2_in_left (fun _ _ => True) (clauses i) (keeps_proofs i) (line, clause))
      as ([proof_line proof] & Hkeeps & _);
      [apply Forall2_combine; split; [lia|easy]|exact Hin|].
    apply (check_all_ok _ _ _ H), within_ok in Hkeeps. passed Hkeeps as literals Hliterals.
    apply (instantiate_sound _ _ _ _ Hliterals Hg5 Hnext), (prove_sound Hg5 _ _ _ Hkeeps).
Qed.
