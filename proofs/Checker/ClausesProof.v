(* An inductive invariant that the checker accepts proves its problem safe within the limits. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.WellFormedProof
  Checker.Program Checker.ProgramProof Checker.Evaluation Checker.Schedule Checker.Graph Checker.GraphProof Checker.Lrat
  Checker.LratProof Checker.Symbolic Checker.SymbolicProof Checker.Limits Checker.LimitsProof Checker.Counters
  Checker.CountersProof Checker.Clauses Checker.Bursts.
Import ListNotations.
Local Open Scope N_scope.

(** * Clauses *)

(* The truth values of the state variables. *)
Definition truths (p : program) (levels : list N) (q : state) (wait : N) (counted : list bool) : list bool :=
  false :: map (cell_bit q) (cells p) ++ map (exceeds wait) levels ++ counted.

Definition true_of (bits : list bool) (clause : list N) : Prop :=
  exists x, In x clause /\ nth_error bits (N.to_nat (N.div2 x)) = Some (negb (N.odd x)).

Definition represents (v : valuation) (bits : list bool) (vars : number_map int) : Prop :=
  forall n x, lookup vars n = Some x -> exists b, nth_error bits (N.to_nat n) = Some b /\ v x = Some b.

Lemma variables_represent {v g} p levels q wait k limits counts state waits counters : models v g ->
  denote v (cell_bit q) (cells p) state -> denote v (exceeds wait) levels waits ->
  counting k counts v limits counters ->
  represents v (truths p levels q wait (counter_bits k counts limits)) (variables state waits counters).
Proof.
  intros Hg Hstate Hwaits Hcounters n x. unfold variables. rewrite lookup_by_position, !tail_app_eq, tail_flat_map_eq.
  apply (Forall2_nth_error (fun b x => v x = Some b)). constructor; [apply Hg|].
  repeat apply Forall2_app; [now apply Forall2_map_left..|now apply counting_bits].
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

Lemma check_initially_sound f limits c p levels all u :
  compiled (fault_model f) c p -> check_initially f limits p levels all = Ok u -> forall x, In x all ->
  true_of (truths p levels (initial_state c) (quiet f) (counter_bits (spacing f) first_count limits)) (snd x).
Proof.
  unfold check_initially. rewrite !tail_map_eq. intros Hp H [line clause] Hclause%(check_all_ok _ _ _ H)%within_ok.
  passed Hclause as literals Hliterals. required Hclause as Hone. destruct (empty_graph_model 0) as [v Hg].
  apply (instantiate_sound _ _ _ _ Hliterals Hg).
  - apply (variables_represent _ _ _ _ _ _ _ _ _ _ Hg); apply Forall2_map_right; intros x Hin.
    + unfold cell_bit. rewrite (cell_initial Hp x Hin). exact (literal_of_bool_sound _ Hg).
    + exact (literal_of_bool_sound _ Hg).
    + exact (first_bits_sound _ _ Hg).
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

Section Cycle.
Variables (f : faults) (c : circuit) (p : program) (q : state) (wait : N) (e : event).
Variables (limits : list limit) (counts : limit -> N).
Notation m := (fault_model f).
Notation levels := (below (longest_wait f)).
Hypotheses (Hp : compiled m c p) (Hwait : wait <= longest_wait f) (Hallowed : allowed (struck_by m c) e wait).
Hypothesis Hcounts : forall x, counts x <= width (spacing f) x.
Hypothesis Hpermitted : has_fault e = true -> all_permitted counts limits = true.

Definition may_strike : bool := negb (0 <? wait) && all_permitted counts limits.

Lemma struck_when_allowed n : fault e = Some n -> may_strike = true.
Proof.
  intros Hfault. unfold may_strike, has_fault in *. rewrite Hfault in Hpermitted.
  destruct (Hallowed _ Hfault) as [_ ->]. now apply Hpermitted.
Qed.

Definition struck_before (n : N) : bool := match fault e with Some hit => hit <? n | None => false end.
Definition struck_at (n : N) : bool := match fault e with Some hit => hit =? n | None => false end.
Definition idle_at (v : valuation) (n : N) (idle : int) : Prop :=
  v idle = Some (may_strike && negb (struck_before n)).

Lemma struck_before_next n : struck_before (n + 1) = struck_before n || struck_at n.
Proof.
  unfold struck_before, struck_at. destruct (fault e) as [hit|]; [|reflexivity]. apply eq_true_iff_eq.
  rewrite orb_true_iff, !N.ltb_lt, N.eqb_eq. lia.
Qed.

Lemma struck_when_idle n : may_strike && negb (struck_before n) && struck_at n = struck_at n.
Proof.
  unfold struck_before, struck_at. destruct (fault e) as [hit|] eqn:Hfault; [|apply andb_false_r].
  rewrite (struck_when_allowed _ Hfault).
  destruct (N.eqb_spec hit n) as [->|]; [now rewrite N.ltb_irrefl|apply andb_false_r].
Qed.

Lemma maybe_strike_sound v g n idle value g' idle' value' : maybe_strike m g idle value = Ok (g', (idle', value')) ->
  n < size c -> models v g -> idle_at v n idle -> covers v value (unstruck m c q (single e) n) ->
  grows v g' (fun w => idle_at w (n + 1) idle' /\ covers w value' (signals m c q (single e) n)).
Proof.
  unfold maybe_strike, idle_at. intros H Hinside Hg Hidle Hcovers.
  passed H as [g1 chosen] Hfresh. passed H as [g2 hit] Hhits. passed H as [g3 still] Hmisses.
  passed H as [g4 struck] Hstrike. injection H as <- <- <-. grow (fresh_sound (struck_at n)) as v1 Hv1 Hg1 Hchosen.
  pose proof (negation Hg1 _ _ Hchosen) as Hother. grow (make_and_sound v1 g1) as v2 Hv2 Hg2 Hhit.
  grow (make_and_sound v2 g2) as v3 Hv3 Hg3 Hstill.
  apply (covers_extends _ _ _ _ Hv1), (covers_extends _ _ _ _ Hv2), (covers_extends _ _ _ _ Hv3) in Hcovers.
  grow strike_if_sound as v4 Hv4 Hg4 Hstruck. apply (grows_here _ _ _ Hg4). split.
  - rewrite struck_before_next, negb_orb, andb_assoc. auto.
  - rewrite struck_when_idle in Hstruck. rewrite signals_equation by (assumption || apply Hp).
    unfold after_hits, struck_at in *. cbn [single hits]. destruct (fault e); [|exact Hstruck].
    cbn [Masking2.listed existsb]. now rewrite orb_false_r, N.eqb_sym.
Qed.

Lemma next_waits_sound v g waits struck g' later : next_waits f levels waits struck g = Ok (g', later) -> models v g ->
  denote v (exceeds wait) levels waits -> v struck = Some (has_fault e) ->
  grows v g' (fun w => denote w (exceeds (next_wait f (has_fault e) wait)) levels later).
Proof.
  intros H Hg Hwaits Hstruck. apply (traverse_sound _ _ _ _ _ _ _ H Hg). intros w g1 j g2 x _ Hx Hw Hg1.
  cbn beta zeta in Hx. rewrite lookup_or_by_position in Hx.
  pose proof (unary_bit _ _ _ (N.succ j) Hg Hwaits Hwait) as Hlater.
  replace (exceeds _ j) with ((N.succ j <? wait) || has_fault e && (j <? N.pred (spacing f))).
  - destruct (j <? N.pred (spacing f)).
    + rewrite andb_true_r. eapply make_or_sound; eauto.
    + injection Hx as <- <-. rewrite andb_false_r, orb_false_r. apply grows_here; auto.
  - unfold exceeds, next_wait, has_fault. apply eq_true_iff_eq. rewrite orb_true_iff, andb_true_iff, !N.ltb_lt.
    destruct (fault e) as [hit|] eqn:Hfault; [destruct (Hallowed _ Hfault) as [_ Hnow]|];
      intuition (discriminate || lia).
Qed.

Lemma transition_sound v g state waits counters g' value next :
  transition f limits p levels g state waits counters = Ok (g', (value, next)) -> models v g ->
  denote v (cell_bit q) (cells p) state -> denote v (exceeds wait) levels waits ->
  counting (spacing f) counts v limits counters ->
  let counted :=
    counter_bits (spacing f) (fun x => next_count (spacing f) (N.b2n (has_fault e)) (inputs e) x (counts x)) limits in
  grows v g' (fun w => covers w value (signals m c q (single e) (bad c)) /\
    represents w
      (truths p levels (next_state c e (signals m c q (single e))) (next_wait f (has_fault e) wait) counted) next).
Proof.
  unfold transition. intros H Hg Hstate Hwaits Hcounters. passed H as [g0 ins] Hfresh. passed H as [g1 may] Hpermit.
  passed H as [done idle] Hadvance. passed H as [g3 latched] Hlatch. passed H as [g4 struck] Hand.
  passed H as [g5 later] Hcount. passed H as [g6 counted] Hcounted. injection H as <- <- <-.
  assert (Hwaited : v (neg (hd 0%uint63 waits)) = Some (negb (0 <? wait))).
  { apply (negation Hg). rewrite <- (unary_bit _ _ _ 0 Hg Hwaits Hwait). now destruct waits. }
  grow (fresh_values_sound (input_bit e)) as v0 Hv0 Hg0 Hinputs.
  eapply grows_then; [exact (all_permit_sound _ _ Hcounts _ _ _ _ _ _ _ _ Hpermit Hg0
    (counting_extends _ _ _ _ _ _ Hv0 Hcounters) (Hv0 _ _ Hwaited))|]. fold may_strike. cbv beta.
  intros v1 Hv01 Hg1 Hmay.
  pose proof (extends_trans _ _ _ Hv0 Hv01) as Hv1. apply (cover_bits_extends _ _ _ _ _ Hv01) in Hinputs.
  eapply grows_then; [eapply (advance_sound Hp (q := q) (e := single e) idle_at) with (v := v1);
    [| | |exact Hadvance| |]|].
  - unfold idle_at. auto.
  - intros w n x Hunmarked. unfold idle_at. rewrite struck_before_next, in_single.
    assert (Hspared : fault e <> Some (num n)).
    { intros [Hsite%(in_sites Hp)%(in_site_table Hp) _]%Hallowed. congruence. }
    replace (struck_at (num n)) with false; [now rewrite orb_false_r|].
    unfold struck_at. destruct (fault e) as [hit|]; [destruct (N.eqb_spec hit (num n))|]; congruence.
  - eauto using maybe_strike_sound.
  - apply (enter_tracks Hp); eauto using cover_bits_extends, cover_bits_exactly.
  - unfold idle_at, struck_before. cbn [enter cursor]. rewrite num_0, Hmay.
    destruct (fault e) as [[|hit]|]; now rewrite andb_true_r.
  - intros v2 Hv2 Hg2 (Htracks & Hidle%(negation Hg2) & Hfinished). specialize (Hfinished eq_refl).
    grow (latch_cells_sound Hp) as v3 Hv3 Hg3 Hlatched. pose proof (Hv3 _ _ (Hv2 _ _ Hmay)) as Hstill.
    apply Hv3 in Hidle. grow make_and_sound as v4 Hv4 Hg4 Hstruck. assert (Hv : extends v v4) by (intros x b Hx; auto).
    assert (Hfaulty : v4 struck = Some (has_fault e)).
    { rewrite Hstruck, Hfinished. unfold struck_before, has_fault.
      destruct (fault e) as [hit|] eqn:Hfault; [|now destruct may_strike]. rewrite (struck_when_allowed _ Hfault).
      now destruct (Hallowed _ Hfault) as [[->%site_inside%N.ltb_lt _] _]. }
    eapply grows_then; [exact (next_waits_sound _ _ _ _ _ _ Hcount Hg4 (denote_extends _ _ _ _ _ Hv Hwaits) Hfaulty)|].
    intros v5 Hv5 Hg5 Hlater. eapply grows_then.
    { apply (next_counters_sound _ _ Hcounts e _ _ _ _ _ _ _ _ _ Hcounted Hg5).
      - apply (counting_extends _ _ v); [intros x b Hx; auto|exact Hcounters].
      - apply (cover_bits_extends v1); [intros x b Hx; auto|exact Hinputs].
      - auto. }
    intros v6 Hv6 Hg6 Hnext. apply (grows_here _ _ _ Hg6). split.
    + rewrite <- (bad_node_eq Hp). apply (covers_extends v2); [intros x b Hx; auto|].
      exact (finished_value _ _ _ Htracks Hfinished (bad_node_inside Hp)).
    + apply (variables_represent _ _ _ _ _ _ _ _ _ _ Hg6); eauto using denote_extends.
Qed.

End Cycle.

Theorem check_invariant_sound f all c p i u :
  compiled (fault_model f) c p -> check_invariant f all p i = Ok u -> safe_singly all (Problem f c).
Proof.
  unfold check_invariant. intros Hp H. set (limits := if with_counters i then _ else _) in H. required H as Hshort.
  set (levels := below (longest_wait f)) in *. passed H as initially Hinitially. passed H as [g0 state] Hcells.
  passed H as [g1 waits] Hlevels. passed H as [g2 counters] Hfresh. passed H as g3 Hassumed.
  passed H as [g4 [value next]] Htransition. passed H as g5 Hlemmas. passed H as proved Hsafe. required H as Hcount.
  intros s Hlegal Hlimits. cbn [problem_faults netlist] in *.
  set (holds t := wait_at f s t <= longest_wait f /\ forall x, In x (clauses i) ->
    true_of (truths p levels (state_at (fault_model f) c s t) (wait_at f s t)
               (counter_bits (spacing f) (fun x => count_at (spacing f) (struck_in s) (fun t => inputs (s t)) x t)
                  limits)) (snd x)).
  enough (Hstep : forall t, holds t -> signal_at (fault_model f) c s t (bad c) = Zero /\ holds (S t)).
  { intros t. apply Hstep. induction t as [|t IH]; [|now apply Hstep].
    split; [apply N.le_max_r|exact (check_initially_sound _ _ _ _ _ _ _ Hp Hinitially)]. }
  intros t [Hwait Hclauses]. unfold holds, signal_at. cbn [state_at wait_at count_at].
  set (q := state_at _ c s t) in *. set (wait := wait_at f s t) in *.
  set (counts x := count_at (spacing f) (struck_in s) (fun t => inputs (s t)) x t) in *.
  assert (Hnumber : N.of_nat (length (struck_in s t)) = N.b2n (has_fault (s t))).
  { unfold struck_in, has_fault. now destruct (fault _). }
  rewrite Hnumber, <- (signals_single _ _ _ (s t) (single (s t))) by reflexivity.
  assert (Hpermitted : has_fault (s t) = true -> all_permitted counts limits = true).
  { intros Hfault. apply forallb_forall. intros x Hx. rewrite Hfault in Hnumber. cbn [N.b2n] in Hnumber.
    rewrite <- Hnumber.
    apply respects_permitted; [|unfold struck_in, has_fault in *; now destruct (fault _)].
    apply (proj1 (Forall_forall _ _) Hlimits). unfold limits in Hx.
    destruct (with_counters i); [exact (live_limits_incl _ _ _ Hx)|easy]. }
  destruct (empty_graph_model (node_count p)) as [v Hg].
  destruct (fresh_for_sound (cell_bit q) _ _ _ _ _ Hcells Hg) as (v0 & _ & Hg0 & Hstate). clear v Hg.
  destruct (fresh_for_sound (exceeds wait) _ _ _ _ _ Hlevels Hg0) as (v1 & Hv1 & Hg1 & Hwaits).
  destruct (fresh_counters_sound _ counts _ _ _ _ _ Hfresh Hg1) as (v2 & Hv2 & Hg2 & Hcounters).
  apply (denote_extends _ _ _ _ _ Hv1), (denote_extends _ _ _ _ _ Hv2) in Hstate.
  apply (denote_extends _ _ _ _ _ Hv2) in Hwaits.
  pose proof (variables_represent _ _ _ _ _ _ _ _ _ _ Hg2 Hstate Hwaits Hcounters) as Hvars.
  assert (Hg3 : models v2 g3).
  { revert Hassumed. apply (fold_checked_keeps (models v2)); [|exact Hg2]. intros g [line clause] g' Hin Hg Hclause.
    passed Hclause as literals Hliterals. injection Hclause as <-.
    apply (add_lemma_sound _ _ _ Hg), (instantiate_sound _ _ _ _ Hliterals Hg Hvars), (Hclauses _ Hin). }
  destruct (transition_sound f c p q wait (s t) limits counts Hp Hwait (legal_allowed _ _ _ Hlegal t)
              (fun x => count_small _ _ _ x _) Hpermitted _ _ _ _ _ _ _ _ Htransition Hg3 Hstate Hwaits Hcounters)
    as (v & _ & Hg4 & (a & b & _ & Hb & Hbounds) & Hnext).
  assert (Hg5 : models v g5).
  { revert Hlemmas. apply (fold_checked_keeps (models v)); [|exact Hg4].
    intros g [line [clause proof]] g' _ Hg Hlemma%within_ok. exact (derive_sound Hg _ _ _ Hlemma). }
  split; [|split].
  - apply (prove_sound Hg5) in Hsafe as (x & [<-|[]] & Hx). rewrite (negation Hg5 _ _ Hb) in Hx.
    now destruct a, b, (signals _ c q _ (bad c)).
  - unfold next_wait, longest_wait in *. destruct (has_fault _); lia.
  - intros [line clause] Hin. apply N.eqb_eq in Hcount. autorewrite with lists in H, Hcount.
    destruct (Forall2_in_left (fun _ _ => True) (clauses i) (keeps_proofs i) (line, clause))
      as ([proof_line proof] & Hkeeps & _);
      [apply Forall2_combine; split; [lia|easy]|exact Hin|].
    apply (check_all_ok _ _ _ H), within_ok in Hkeeps. passed Hkeeps as literals Hliterals.
    apply (instantiate_sound _ _ _ _ Hliterals Hg5 Hnext), (prove_sound Hg5 _ _ _ Hkeeps).
Qed.
