(* The counters on a graph follow the counts that they stand for. *)
From Coq Require Import Bool List NArith Arith Uint63 Lia.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Program Checker.Schedule
  Checker.Graph Checker.GraphProof Checker.Symbolic Checker.SymbolicProof Checker.Limits Checker.LimitsProof
  Checker.Counters.
Import ListNotations.
Local Open Scope N_scope.

(** * Numbers in unary *)

Lemma below_eq n : below n = map N.of_nat (seq 0 (N.to_nat n)).
Proof.
  unfold below. set (push := fun '(i, l) => _).
  enough (Hany : forall k from, Nat.iter k push (N.of_nat (from + k), []) = (N.of_nat from, map N.of_nat (seq from k))).
  { rewrite N2Nat.inj_iter. rewrite <- (N2Nat.id n) at 2. exact (f_equal snd (Hany (N.to_nat n) O)). }
  induction k as [|k IH]; intros from; [now rewrite Nat.add_0_r|].
  change (Nat.iter (S k) push ?x) with (push (Nat.iter k push x)). rewrite <- Nat.add_succ_comm, IH. unfold push.
  now rewrite Nat2N.inj_succ, N.pred_succ.
Qed.

Definition exceeds (n j : N) : bool := j <? n.

Lemma unary_bit {v g} longest n bits j :
  models v g -> denote v (exceeds n) (below longest) bits -> n <= longest ->
  v (nth (N.to_nat j) bits 0%uint63) = Some (j <? n).
Proof.
  rewrite below_eq. intros Hg Hbits Hn. rewrite <- nth_default_eq. unfold nth_default.
  pose proof (proj1 (proj1 (Forall2_combine _ _ _) Hbits)) as Hlength. rewrite map_length, seq_length in Hlength.
  destruct (nth_error bits _) as [x|] eqn:Hnth.
  - assert (Hinside : (N.to_nat j < N.to_nat longest)%nat) by (rewrite Hlength; apply nth_error_Some; congruence).
    destruct (Forall2_nth_error _ _ _ _ _ Hbits Hnth) as (i & Hi & ->).
    rewrite nth_error_map, (nth_error_nth' _ O), seq_nth in Hi by now rewrite ?seq_length. injection Hi as <-.
    now rewrite N2Nat.id.
  - apply nth_error_None in Hnth. rewrite (proj2 (N.ltb_ge _ _)) by lia. apply Hg.
Qed.

Lemma count_down_sound v g longest n bits enable b g' next :
  count_down (below longest) bits enable g = Ok (g', next) -> models v g -> denote v (exceeds n) (below longest) bits ->
  n <= longest -> v enable = Some b ->
  grows v g' (fun w => denote w (exceeds (if b then N.pred n else n)) (below longest) next).
Proof.
  intros H Hg Hbits Hn Henable%(negation Hg). apply (traverse_sound _ _ _ _ _ _ _ H Hg). intros w g1 j g2 x _ Hx Hw Hg1.
  rewrite !lookup_or_by_position in Hx. passed Hx as [g3 kept] Hkept.
  pose proof (unary_bit _ _ _ j Hg Hbits Hn) as Hhere. pose proof (unary_bit _ _ _ (N.succ j) Hg Hbits Hn) as Habove.
  grow make_and_sound as u Hu Hg3 Hstays. replace (exceeds _ j) with ((N.succ j <? n) || (j <? n) && negb b).
  - eapply make_or_sound; eauto.
  - apply eq_true_iff_eq. unfold exceeds. rewrite orb_true_iff, andb_true_iff, !N.ltb_lt. destruct b; cbn [negb]; lia.
Qed.

Lemma fill_sound v g longest n bits enable b g' next :
  fill (below longest) bits enable g = Ok (g', next) -> models v g -> denote v (exceeds n) (below longest) bits ->
  n <= longest -> v enable = Some b ->
  grows v g' (fun w => denote w (exceeds (if b then longest else n)) (below longest) next).
Proof.
  intros H Hg Hbits Hn Henable. apply (traverse_sound _ _ _ _ _ _ _ H Hg). intros w g1 j g2 x Hj Hx Hw Hg1.
  rewrite lookup_or_by_position in Hx. pose proof (unary_bit _ _ _ j Hg Hbits Hn) as Hhere.
  replace (exceeds _ j) with ((j <? n) || b); [eapply make_or_sound; eauto|].
  rewrite below_eq in Hj. apply in_map_iff in Hj as (i & <- & Hi%in_seq).
  destruct b; [rewrite orb_true_r; symmetry; apply N.ltb_lt; lia|apply orb_false_r].
Qed.

(** * Counters *)

Lemma live_limits_incl p limits : incl (live_limits p limits) limits.
Proof.
  intros x. unfold live_limits. autorewrite with lists.
  intros [[Hin _]%filter_In|(n & <- & [_ Htick]%filter_In)%in_map_iff]%in_app_or; [exact Hin|now apply is_tick_in].
Qed.

Lemma count_small k struck y x t : count_at k struck y x t <= width k x.
Proof.
  induction t; destruct x as [|tick]; cbn [count_at first_count next_count width] in *; try lia;
    destruct (0 <? _), (y t tick); lia.
Qed.

Lemma first_bits_sound {v g} k x : models v g ->
  denote v (exceeds (first_count x)) (below (width k x)) (first_bits k x).
Proof.
  intros Hg. unfold first_bits. rewrite tail_map_eq. apply Forall2_map_right. intros j _.
  exact (literal_of_bool_sound _ Hg).
Qed.

Definition counter_bits (k : N) (counts : limit -> N) : list limit -> list bool :=
  flat_map (fun x => map (exceeds (counts x)) (below (width k x))).

Definition counting (k : N) (counts : limit -> N) (v : valuation) : list limit -> list (list int) -> Prop :=
  Forall2 (fun x => denote v (exceeds (counts x)) (below (width k x))).

Definition all_permitted (counts : limit -> N) : list limit -> bool := forallb (fun x => permits 1 x (counts x)).

Lemma counting_extends k counts v w limits counters :
  extends v w -> counting k counts v limits counters -> counting k counts w limits counters.
Proof. intros Hw Hall. apply (Forall2_weaken _ _ _ _ Hall). eauto using denote_extends. Qed.

Lemma counting_bits k counts v limits counters : counting k counts v limits counters ->
  Forall2 (fun b x => v x = Some b) (counter_bits k counts limits) (flat_map (fun bits => bits) counters).
Proof. induction 1; [constructor|]. apply Forall2_app; [now apply Forall2_map_left|assumption]. Qed.

Lemma fresh_counters_sound k counts limits v g g' counters : fresh_counters k limits g = Ok (g', counters) ->
  models v g -> grows v g' (fun w => counting k counts w limits counters).
Proof.
  intros H Hg. apply (traverse_grows (fun w x => denote w (exceeds (counts x)) (below (width k x))) _ _ _ _ _ _ H Hg);
    eauto using denote_extends, fresh_for_sound.
Qed.

Section Cycle.
Variables (k : N) (counts : limit -> N).
Hypothesis Hcounts : forall x, counts x <= width k x.

Lemma all_permit_sound limits : forall counters v g allowed a g' permitted,
  all_permit limits counters g allowed = Ok (g', permitted) -> models v g -> counting k counts v limits counters ->
  v allowed = Some a -> grows v g' (fun w => w permitted = Some (a && all_permitted counts limits)).
Proof.
  induction limits as [|x limits IH]; intros counters v g allowed a g' permitted H Hg Hcounters Ha;
    inversion Hcounters as [|? bits ? rest Hbits Hrest]; subst; cbn [all_permit all_permitted forallb] in *.
  { injection H as <- <-. rewrite andb_true_r. now apply grows_here. }
  set (literal := match x with AtMost _ => _ | _ => _ end) in H. passed H as [g1 both] Hand.
  assert (Hliteral : v literal = Some (permits 1 x (counts x))).
  { pose proof (unary_bit _ _ _ 0 Hg Hbits (Hcounts x)) as Hpositive.
    destruct x; [|apply (negation Hg)]; now destruct bits. }
  grow make_and_sound as w Hw Hg1 Hboth. rewrite andb_assoc. eauto using counting_extends.
Qed.

Lemma next_counters_sound e nodes ins struck limits counters v g g' next :
  next_counters k (tail_combine nodes ins) struck limits counters g = Ok (g', next) -> models v g ->
  counting k counts v limits counters -> cover_bits v (input_bit e) nodes ins -> v struck = Some (has_fault e) ->
  grows v g' (fun w => counting k (fun x => next_count k (N.b2n (has_fault e)) (inputs e) x (counts x)) w limits next).
Proof.
  unfold next_counters. rewrite !tail_combine_eq. intros H Hg Hcounters Hinputs Hstruck.
  set (later x := next_count k (N.b2n (has_fault e)) (inputs e) x (counts x)).
  eapply grows_then.
  - apply (traverse_grows (fun w x => denote w (exceeds (later (fst x))) (below (width k (fst x)))) _ _ _ _ _ _ H Hg);
      [eauto using denote_extends|]. intros w g1 [x bits] g2 new Hin Hnew Hw Hg1.
    apply (proj1 (Forall2_combine _ _ _) Hcounters), (denote_extends _ _ _ _ _ Hw) in Hin. specialize (Hcounts x).
    unfold later. destruct x as [most|tick]; cbn [next_counter next_count fst] in *.
    { replace (_ - _) with (if has_fault e then N.pred (counts (AtMost most)) else counts (AtMost most))
        by (destruct (has_fault e); cbn [N.b2n]; lia).
      eapply count_down_sound; eauto. }
    replace (0 <? _) with (has_fault e) by now destruct (has_fault e).
    passed Hnew as ticked Hticked. passed Hnew as [g3 filled] Hfill. unfold tick_literal in Hticked.
    destruct (find _ _) as [[n value]|] eqn:Hfound; [|discriminate]. apply find_some in Hfound as [Hvalue <-%N.eqb_eq].
    apply (proj1 (Forall2_combine _ _ _) Hinputs) in Hvalue.
    destruct (exact_literal_sound _ _ _ _ Hticked Hvalue) as (b & Hb & Hsame).
    replace b with (input_bit e n) in Hb by now destruct b, (input_bit e n).
    grow fill_sound as u Hu Hg3 Hfilled.
    apply (count_down_sound _ _ _ _ _ _ (input_bit e n) _ _ Hnew Hg3 Hfilled); [destruct (has_fault e); lia|auto].
  - intros w _ Hg' Hall. apply (grows_here _ _ _ Hg'). clear H. revert next Hall.
    induction Hcounters; intros next Hall; inversion Hall; subst; constructor; [assumption|now apply IHHcounters].
Qed.

End Cycle.
